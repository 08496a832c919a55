// Generates straight-line programs over cells, guards, counted pointers and locks. `SEE(e)` marks a number to observe.
export const PRELUDE = `#![allow(warnings)]
use std::{cell::{Cell, RefCell}, rc::Rc, sync::Mutex};
pub struct Bump(Rc<Cell<u8>>);
impl Drop for Bump { fn drop(&mut self) { self.0.set(self.0.get() ^ 1); } }
pub trait Hook { fn run(&self); }
impl Hook for Rc<Cell<u8>> { fn run(&self) { self.set(77); } }
pub fn leak(cell: &RefCell<u8>) { if let Ok(guard) = cell.try_borrow() { std::mem::forget(guard); } }
`;

const START = [
  "let (c0, c1) = (Rc::new(Cell::new(0u8)), Rc::new(Cell::new(1u8)));",
  "let (r0, r1, m) = (RefCell::new(2u8), Rc::new(RefCell::new(3u8)), Mutex::new(4u8));",
  "let (slot, mut kept) = (Cell::new(None::<Bump>), Vec::new()); kept.push(c0.clone());",
];

type Kind = "handle" | "weak" | "reader" | "writer" | "other";

/** One statement on each line. `below(n)` gives a random number under `n`. */
export function cellProgram(below: (n: number) => number, length: number): string[] {
  const pick = <T>(items: readonly T[]): T | undefined => items[below(Math.max(items.length, 1))];
  let live: { readonly name: string; readonly kind: Kind }[] = [];
  let count = 0;
  const named = (kind: Kind): string | undefined => pick(live.filter((each) => each.kind === kind))?.name;
  const bind = (kind: Kind, value: string): string => {
    live.push({ name: `v${count}`, kind });
    return `let mut v${count++} = ${value};`;
  };
  const consume = (how: string): string | undefined => {
    const gone = pick(live);
    live = live.filter((each) => each !== gone);
    return gone && `${how}(${gone.name});`;
  };
  const using = (kind: Kind, text: (name: string) => string): string | undefined => {
    const name = named(kind);
    return name && text(name);
  };
  const handle = (): string => (below(3) > 0 ? named("handle") : undefined) ?? `c${below(2)}`;
  const refcell = (): string => `r${below(2)}`;
  const value = (): string => `${below(9)}u8`;
  const steps: readonly (() => string | undefined)[] = [
    () => bind("handle", `${handle()}.clone()`),
    () => bind("handle", `Rc::new(Cell::new(${value()}))`),
    () => bind("weak", `Rc::downgrade(&${handle()})`),
    () => using("weak", (weak) => bind("other", `${weak}.upgrade()`)),
    () => using("weak", (weak) => `SEE(${weak}.strong_count() + 10 * ${weak}.weak_count());`),
    () => using("handle", (it) => `Rc::make_mut(&mut ${it}).set(${value()});`),
    () => using("handle", (it) => `SEE(Rc::get_mut(&mut ${it}).is_some());`),
    () => using("handle", (it) => `${it} = ${handle()}.clone();`),
    () => `SEE(Rc::strong_count(&${handle()}));`,
    () => `SEE(Rc::ptr_eq(&${handle()}, &${handle()}));`,
    () => `${handle()}.set(${value()});`,
    () => `${handle()}.swap(&${handle()});`,
    () => `SEE(${handle()}.get());`,
    () => `SEE(${handle()}.replace(${value()}));`,
    () => bind("other", `Bump(${handle()}.clone())`),
    () => `slot.set(${below(2) ? "None" : `Some(Bump(${handle()}.clone()))`});`,
    () => `{ let _pair = (${handle()}.clone(), Some(Bump(${handle()}.clone()))); ${handle()}.set(${value()}); }`,
    () => (below(2) ? `kept.push(${handle()}.clone());` : "kept.truncate(1);"),
    () => `{ let hook: Box<dyn Hook> = Box::new(${handle()}.clone()); hook.run(); }`,
    () => `{ let write = |n| ${handle()}.set(n); ${below(2) ? "write(6)" : "Some(7).map(write)"}; }`,
    () => bind("reader", `${refcell()}.borrow()`),
    () => bind("writer", `${refcell()}.borrow_mut()`),
    () => bind("other", `${refcell()}.${below(2) ? "try_borrow" : "try_borrow_mut"}()`),
    () => bind("writer", "m.try_lock().unwrap()"),
    () => using("writer", (guard) => `*${guard} = ${value()};`),
    () => using("reader", (guard) => `SEE(*${guard});`),
    () => `SEE(${refcell()}.try_borrow().map_or(99, |guard| *guard));`,
    () => `SEE(${refcell()}.try_borrow_mut().is_ok());`,
    () => `SEE(${refcell()}.replace(${value()}));`,
    () => "SEE(match m.try_lock() { Ok(guard) => *guard, Err(_) => 99 });",
    () => (below(3) ? undefined : `leak(&${refcell()});`),
    () => consume("drop"),
    () => consume("drop"),
    () => consume("drop"),
    () => consume("std::mem::forget"),
  ];
  const lines: string[] = [];
  while (lines.length < length) {
    const line = pick(steps)?.();
    if (line) lines.push(line);
  }
  return [...START, ...lines, "SEE(c0.get());", "SEE(Rc::strong_count(&c1));"];
}
