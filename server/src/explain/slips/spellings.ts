// Slips of spelling within a term, such as the operators of other verifiers. They are found among the tokens.
import { quantifierAt } from "./quantifiers";
import { Reader } from "./reader";
import { type Fault, quoted, replace, type Scene, type Slip } from "./slip";

/** What is written, what Pearlite has for it, and what that is. */
const OPERATORS: readonly (readonly [RegExp, string, string])[] = [
  [/(?<![<=])=>|->|\bimplies\b/g, "==>", "an implication"],
  [/=~~?=/g, "==", "an equation"],
  [/\band\b/g, "&&", "a conjunction"],
  [/\bor\b/g, "||", "a disjunction"],
  [/\bint\b/g, "Int", "the type of mathematical integers"],
  [/\bTrue\b/g, "true", "truth"],
  [/\bFalse\b/g, "false", "falsehood"],
];
const RESULTS = /\b(?:ret|res|retval|return|return_value|output|Result)\b(?!\s*::)|\\result\b/g;

function equivalences(r: Reader): Slip[] {
  return r.matches(/<==?>/g).map((match) => {
    const at = r.tokens.findIndex(({ start }) => start === match.start);
    const after = r.tokens.findIndex(({ start }) => start >= match.end);
    const [first, end] = [r.formulaStart(at), r.until(after, [",", ";"])];
    const sides = [r.source(first, at), r.source(after, end)];
    const message = `Pearlite has no ${quoted(match.groups[0] ?? "")}; write an equivalence as \`(a) == (b)\``;
    // Verifiers differ on whether an implication binds more tightly.
    if (after < 0 || r.until(first, ["==>"]) < at - 1 || r.until(after, ["==>"]) < end) return { message, edits: [] };
    const written = sides.map((side) => (/^[\w.]+$/.test(side) ? side : `(${side})`)).join(" == ");
    return { message, edits: [replace(r.between(first, end), written)], isCertain: true };
  });
}

/** `#[requires(a, b)]`. */
function lists(r: Reader): Slip[] {
  const parts: string[] = [];
  for (let at = 0; at < r.tokens.length; at = r.until(at, [",", ";"]) + 1)
    parts.push(r.source(at, r.until(at, [",", ";"])));
  const isList =
    r.until(0, [",", ";"]) < r.tokens.length && !/^(proof_assert|pearlite|logic|variant)$/.test(r.scene.term.kind);
  if (!isList || !r.isAtFault(r.between(r.until(0, [",", ";"]), r.until(0, [",", ";"]) + 2))) return [];
  // After a quantifier, the comma may have been meant as an implication.
  if (parts.slice(0, -1).some((part) => /\b(forall|exists)\b/.test(part))) return [];
  const written = joined(parts, "&&");
  const message = parts.length > 1 ? "a clause is one formula; join its parts with `&&`" : "a clause ends without `;`";
  return [{ message, edits: [replace(r.between(0, r.tokens.length), written)] }];
}

/** Verus's `&&& a &&& b`, which binds less tightly than any other operator. */
function bullets(r: Reader): Slip[] {
  const bullet = r.source(0, 3);
  if (bullet !== "&&&" && bullet !== "|||") return [];
  const starts = [0];
  for (let at = r.until(3, [r.text(0)]); at < r.tokens.length; at = r.until(at + 1, [r.text(0)]))
    if (r.source(at, at + 3) === bullet) starts.push(at);
  const parts = starts.map((start, index) => r.source(start + 3, starts[index + 1] ?? r.tokens.length));
  const operator = bullet.slice(1);
  const message = `\`${bullet}\` is Verus's; join the parts with \`${operator}\``;
  return [{ message, edits: [replace(r.between(0, r.tokens.length), joined(parts, operator))], isCertain: true }];
}

function joined(parts: readonly string[], operator: string): string {
  const isLoose = (part: string): boolean => parts.length > 1 && /==>|\|\||\b(forall|exists)\b/.test(part);
  return parts.map((part) => (isLoose(part) ? `(${part})` : part)).join(` ${operator} `);
}

export function spellingSlips(scene: Scene, fault: Fault): Slip[] {
  const r = new Reader(scene, fault);
  const isPostcondition = scene.term.kind === "ensures";
  // A word is a slip only where it names nothing.
  const isUnread = fault.code === "syntax" || /^cannot find|^`return`/.test(fault.message);
  if (!isUnread) return bullets(r);
  return [
    ...bullets(r),
    ...r.tokens.flatMap(({ text }, at) => (text === "forall" || text === "exists" ? (quantifierAt(r, at) ?? []) : [])),
    ...equivalences(r),
    ...r.matches(/\b(\w+)\^\s*(?=[.@=<>![]|$)/g).map(({ groups: [, name], start }) => ({
      message: `\`^\` goes before the borrow; write \`(^${name})\``,
      edits: [replace({ start, end: start + (name?.length ?? 0) + 1 }, `(^${name})`)],
    })),
    ...OPERATORS.flatMap(([pattern, right, what]) =>
      r.matches(pattern).map((match) => ({
        message: `${what} is written \`${right}\`, not ${quoted(match.groups[0] ?? "")}`,
        edits: [replace(match, right)],
        isCertain: fault.code === "syntax",
      })),
    ),
    ...r.matches(/\*\s*final\(\s*(\w+)\s*\)|\bfinal\(\s*(\w+)\s*\)/g).map(({ groups: [, whole, base], ...match }) => ({
      message: `the final value of a borrow is written \`^${whole ?? base}\``,
      edits: [replace(match, whole ? `^${whole}` : `(^${base})`)],
    })),
    ...r.matches(isPostcondition ? RESULTS : /(?!)/g).map((match) => ({
      message: `the value that a function returns is called \`result\`, not ${quoted(match.groups[0] ?? "")}`,
      edits: [replace(match, "result")],
    })),
    ...r
      .matches(scene.term.kind === "requires" && fault.message.includes("`result`") ? /\bresult\b/g : /(?!)/g)
      .map(() => ({
        message: "there is no `result` yet when a precondition is checked; speak of it in `#[ensures]`",
        edits: [],
      })),
    ...lists(r),
  ];
}
