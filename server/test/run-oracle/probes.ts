// Writes a counterexample as a test, and puts probes into its function that print the variables which it shows.
import { must } from "../../../shared/src/util";
import type { Edit } from "../../src/explain/fixes";
import { headerOf } from "../../src/explain/replay/shown";
import { contains } from "../../src/explain/replay/watch";
import { callFor, placed } from "../../src/explain/test-case";
import { elaborate } from "../../src/goals/theory/bodies";
import { locate, type Span, spanText } from "../../src/syntax/span";
import { someTy } from "../../src/types/subst";
import type { Expr } from "../../src/types/tree";
import type { Ty } from "../../src/types/ty";
import { walk } from "../../src/types/body/walk";
import type { Bug } from "./bugs";

/** `show!` prints `?` for a type that is not `Debug`. */
export const HARNESS = `
pub struct Shown<'a, T: ?Sized>(pub &'a T);
pub trait Debugged { fn text(&self) -> String; }
impl<T: std::fmt::Debug + ?Sized> Debugged for Shown<'_, T> { fn text(&self) -> String { format!("{:?}", self.0) } }
pub trait Plain { fn text(&self) -> String { "?".into() } }
impl<T: ?Sized> Plain for &Shown<'_, T> {}
macro_rules! show { ($tag:expr $(, $value:expr)*) => {{
    use $crate::{Debugged as _, Plain as _};
    let values: ::std::vec::Vec<::std::string::String> = ::std::vec![$((&$crate::Shown(&$value)).text()),*];
    ::std::println!("\\n@{}\\t{}", $tag, values.join("\\t"));
}} }
pub fn attempt<T>(run: impl FnOnce() -> T) -> Option<T> {
    std::panic::set_hook(Box::new(|info| { let at = info.location().unwrap(); show!("panic", at.file() == file!(), at.line(), info.to_string().ends_with("not yet implemented")) }));
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).ok()
}
`;

/** Rows of values that the probe with this tag must print, in this order and perhaps among others. */
export interface Expectation {
  readonly tag: string;
  readonly names: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface Probed {
  /** None of them adds a line. */
  readonly edits: readonly Edit[];
  readonly expectations: readonly Expectation[];
}

function insert(at: number, newText: string): Edit {
  return { start: at, end: at, newText };
}

function probe({ tag, names }: Expectation): string {
  return `show!(${[JSON.stringify(tag), ...names].join(", ")});`;
}

function expressions({ types, def }: Bug): Expr[] {
  const found: Expr[] = [];
  walk(must(types.body(def)).value, (expr) => found.push(expr));
  return found;
}

/** Before the innermost statement around the goal, unless that statement may change a variable on the way there. */
function atGoal(bug: Bug, id: string, shown: readonly (readonly [string, string])[]): Probed[] {
  const { span } = bug.failure.witness.goal;
  const all = expressions(bug);
  const [statement] = all
    .flatMap((expr) =>
      expr.kind === "block" && spanText(expr.span).startsWith("{") ? [...expr.statements, expr.tail] : [],
    )
    .flatMap((each): Span[] => (each && contains(each.span, span) ? [each.span] : []))
    .sort((a, b) => a.end - a.start - (b.end - b.start));
  const before = statement && spanText({ ...statement, end: span.start });
  if (!statement || /[{|]|=>|&mut|\b(while|for|loop)\b/.test(before ?? "") || shown.length === 0) return [];
  const expectation = {
    tag: `${id} here`,
    names: shown.map(([name]) => name),
    rows: [shown.map(([, value]) => value)],
  };
  return [{ edits: [insert(locate(statement).start, probe(expectation))], expectations: [expectation] }];
}

/** At the head of each loop, and at the start of a function that calls itself. */
function atRounds(bug: Bug, id: string): Probed[] {
  const { types, def, failure } = bug;
  const { rounds = [] } = failure.counterexample;
  const heads = elaborate(types, must(types.body(def))).blocks.filter(({ loop }) => loop);
  return [...new Set(rounds.flatMap(({ kind, of }) => (kind === "gap" ? [] : of)))].flatMap((of, index): Probed[] => {
    const own = rounds.filter((round) => round.of === of);
    const names = Object.keys(own[0]?.values ?? {}).filter((name) => own.every(({ values }) => name in values));
    const rows = own.map(({ values }) => names.map((name) => must(values[name])));
    const expectation = { tag: `${id} round ${index}`, names, rows };
    const text = probe(expectation);
    if (own[0]?.kind === "call")
      return [{ edits: [insert(locate(must(def.ast.body).span).start + 1, text)], expectations: [expectation] }];
    const edits = heads.flatMap((head) => (head.loop && headerOf(head) === of ? atHead(head.loop.span, of, text) : []));
    return edits.length > 0 ? [{ edits, expectations: [expectation] }] : [];
  });
}

function atHead(span: Span, header: string, text: string): Edit[] {
  const { start, end } = locate(span);
  const source = spanText(span);
  const at = source.indexOf(`${header} {`);
  if (at < 0 || header.startsWith("while let")) return [];
  const brace = start + at + header.length + 1;
  if (header.startsWith("while")) return [insert(start + at + "while".length, ` {${text}`), insert(brace, "} ")];
  // A `for` loop has no place at its head. Each arrival there is followed by a round, or by the end of the loop.
  const last = header.startsWith("for") ? [insert(start, "{"), insert(end, `${text}}`)] : [];
  return [insert(brace + 1, text), ...last];
}

/** Nothing when the call cannot be written. */
export function probed(bug: Bug, id: string, text: string): Probed | undefined {
  const { types, def, inputs, failure } = bug;
  const call = callFor(types, def, inputs, failure);
  const place = placed(def, [], text);
  if (!call || !place) return undefined;
  const { values } = failure.counterexample;
  const { kind } = failure.witness.goal;
  // What becomes of a borrow that is returned is up to the caller.
  const holdsBorrow = (whole: Ty): boolean => someTy(whole, (ty) => ty.kind === "ref" && ty.mutable);
  const lends =
    holdsBorrow(types.signature(def).result) || inputs.some(({ ty }) => ty.kind === "ref" && holdsBorrow(ty.to));
  const expect = (tag: string, pairs: readonly (readonly [key: string, place: string])[]): Expectation => {
    const shown = pairs.filter(([key]) => key in values);
    return {
      tag: `${id} ${tag}`,
      names: shown.map(([, name]) => name),
      rows: [shown.map(([key]) => must(values[key]))],
    };
  };
  const isBorrow = (index: number): boolean => call.args[index]?.startsWith("&mut ") === true;
  const given = expect(
    "given",
    inputs.map(({ name }, i) => [isBorrow(i) ? `*${name}` : name, `a${i}`]),
  );
  const result = expect(
    "result",
    kind === "postcondition"
      ? [
          ["result", "result"],
          ["*result", "result"],
        ]
      : [],
  );
  const final = expect(
    "final",
    lends ? [] : inputs.flatMap(({ name }, i) => (isBorrow(i) ? [[`^${name}`, `a${i}`] as const] : [])),
  );
  const test = [
    `#[test] fn ${id}_() { show!("start");`,
    ...call.args.map((arg, i) => `let a${i} = ${arg};`),
    probe(given),
    `if let ::std::option::Option::Some(result) = crate::attempt(|| ${call.callee}(${call.args.map((_, i) => (isBorrow(i) ? `&mut *a${i}` : `a${i}`)).join(", ")})) { ${probe(result)} }`,
    `${probe(final)} }`,
  ];
  const isVariable = (name: string): boolean =>
    [...elaborate(types, must(types.body(def))).variables.keys()].some(
      (binding) => binding.name === name.replace(/^\*+/, ""),
    );
  const isGiven = (key: string): boolean => inputs.some(({ name }) => name === key.replace(/^\*+/, ""));
  const here = Object.entries(values).flatMap(([key, value]) => {
    const name = key.replace(" (here)", "");
    return isVariable(name) && !isGiven(key) ? [[name, value] as const] : [];
  });
  const isInCode = !["postcondition", "type-invariant"].includes(kind) && !kind.startsWith("invariant");
  const inner = [...(isInCode ? atGoal(bug, id, here) : []), ...atRounds(bug, id)];
  return {
    edits: [...inner.flatMap(({ edits }) => edits), insert(place.start, ` ${test.join(" ")}`)],
    expectations: [given, result, final, ...inner.flatMap(({ expectations }) => expectations)].filter(
      ({ names }) => names.length > 0,
    ),
  };
}
