// Closures: what they capture and how, which kind they get, and when what they hold is dropped.
import { binding, type Grammar, hiding, mixed, type Owner, type Place, type Writer } from "./context";
import { declareOwner, moveOwner, readOwner, updateOwner } from "./destructors";

/** Ways from a bound to a closure, of which only some let the bound decide its kind. */
const ROUTES = [
  "#",
  "#",
  "#",
  "if true { # } else { loop {} }",
  "match 0 { _ => # }",
  "pass(#)",
  "(#,).0",
  "{ let it = #; it }",
];

function insideOf(at: Place, owners: readonly Owner[], movable: readonly Owner[]): Place {
  return { ...at, owners, movable, exits: [(value) => `return ${value}`], inClosure: true };
}

/** A closure that counts. Whether a call changes it or a copy of it depends on its kind. */
function counter(w: Writer, at: Place): string | undefined {
  const name = w.maybe(at.writes);
  if (!name) return undefined;
  const inside = insideOf(at, [], []);
  const closure = `move || { ${name} = mix(${name}, ${w.int(inside)}); ${name} }`;
  const bound = w.pick(["as_once", "as_mut", "", ""]);
  const uses = ["k()", "k()", "call_once(k)", "({ let mut copy = k; copy() })"];
  const calls = w.some(2, 3, () => w.pick(bound === "as_once" ? uses : [...uses, "call_twice(k)"]));
  return `({ let mut k = ${bound}(${w.pick(ROUTES).replace("#", () => closure)}); ${mixed([...calls, name])} })`;
}

/** A closure over some of the variables, with other code between where it is made and where it is used. */
function borrower(w: Writer, at: Place): string {
  const lent = at.reads.filter(() => w.random.chance(0.5));
  const inside = insideOf(
    hiding(
      at,
      at.reads.filter((name) => !lent.includes(name)),
    ),
    [],
    [],
  );
  const [name, outside] = [`k${w.fresh()}`, hiding(at, lent)];
  const closure = `${w.pick(["", "move "])}|q: u32| -> u32 { ${w.body(binding(inside, ["q"]))} }`;
  const calls = (end: Place): string => mixed(w.some(0, 2, () => `({ let q = ${w.int(end)}; ${name}(q) })`));
  return `({ let mut ${name} = ${closure}; ${w.body(outside, calls)} })`;
}

/** A closure that holds all or part of an owner, and is then called, dropped or forgotten. */
function holder(w: Writer, at: Place): string {
  const [declaration, { owners }] = declareOwner(w, { ...at, owners: [] });
  const inside = insideOf(at, owners, owners);
  const use = (): string =>
    w.oneOf(
      () => readOwner(w, inside),
      () => moveOwner(w, inside),
      () => updateOwner(w, inside),
      () => "0u32",
    );
  const body = mixed(w.some(1, 2, use));
  const moves = (): string => w.pick(["", "move ", "move "]);
  const closure = w.random.chance(0.2) ? `${moves()}|| (${moves()}|| ${body})()` : `${moves()}|| ${body}`;
  const end = w.pick(["k()", "k()", "call_once(k)", "({ drop(k); 0u32 })", "({ std::mem::forget(k); 0u32 })", "0u32"]);
  const inner = `{ let mut k = ${closure}; ${w.point(at)}; mix(${end}, ${w.point(at)}) }`;
  return `mix({ ${declaration} let n = ${inner}; mix(n, ${w.point(at)}) }, ${w.point(at)})`;
}

export const CLOSURES: Grammar = {
  expressions: (w, at) => [
    [3, () => counter(w, at)],
    [3, () => borrower(w, at)],
    [5, () => holder(w, at)],
    [1, () => `(|| -> u32 { ${w.body(insideOf(at, [], []))} })()`],
    [1, () => `${w.pick(["call_once", "call_twice"])}(|| ${w.int(insideOf(at, [], []))})`],
    [
      1,
      () =>
        `mix((|${w.pick(["_", "_d", "(_d, _)"])}: (D, D)| ${w.loud()}.get())((${w.loud()}, ${w.loud()})), ${w.point(at)})`,
    ],
    [1, () => `Some(${w.int(at)}).map_or(0, |q| ${w.int(binding(insideOf(at, [], []), ["q"]))})`],
  ],
};
