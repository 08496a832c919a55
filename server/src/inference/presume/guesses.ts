// Guesses at a precondition or a struct's invariant: what the goals ask of the arguments, and the usual comparisons.
import { conditions } from "../../explain/fixes/precondition";
import { descendants, isSequence, peel } from "../../explain/fixes/source";
import type { Presumption } from "../../goals/theory/additions";
import type { Obligations } from "../../goals/theory/goal";
import type { FnDef } from "../../names/defs";
import { allowsInvariant } from "../../rules/check";
import { lex } from "../../syntax/lexer";
import { parseAll } from "../../syntax/parse/cursor";
import { parseExpr } from "../../syntax/parse/exprs";
import { locate, spanText } from "../../syntax/span";
import { substitute } from "../../types/subst";
import { attempt } from "../../syntax/diagnostic";
import type { Binding, Expr } from "../../types/tree";
import type { Ty } from "../../types/ty";
import type { Types } from "../../types/types";
import { patternBindings } from "../../types/body/walk";
import { isWantOfPresumption } from "./examine";
import { dutiesOf, type Holder, receiverOf } from "./holders";

const MOST_ASKED = 16;
const MOST_USUAL = 64;
const MOST_CONSTANTS = 4;
const MOST_VARIANTS = 8;

/** Undefined unless it could have been written there, and all that would have to prove it is in sight. */
export function readPresumption(types: Types, holder: Holder, host: FnDef, text: string): Presumption | undefined {
  const { file, start } = locate(holder.span);
  const anchor = { file, offset: start, text };
  const ty = holder.kind === "adt" ? receiverOf(types, host) : undefined;
  const self = ty && { name: "self", ty, mutable: false, span: holder.span, hidden: false };
  const expr = attempt(() => {
    const syntax = parseAll(lex(anchor), "logic", { anchor, start: 0, end: text.length }, parseExpr);
    return types.logic(host, syntax, self ? [self] : parametersOf(types, host));
  });
  if (expr?.ty.kind !== "bool" || !allowsInvariant(types, host, expr)) return undefined;
  const presumption = { holder, host, text, expr, self };
  return descendants(expr).some(({ kind }) => kind === "final") || !dutiesOf(types, presumption)
    ? undefined
    : presumption;
}

function parametersOf(types: Types, def: FnDef): readonly Binding[] {
  return types.contract(def).params.flatMap(patternBindings);
}

/** `self.n@` for `(*self).n@`, and `b <= a` for `0 <= a - b`. */
function plainly(text: string): string {
  return text.replace(/\(\*(\w+)\)(?=[.@])/g, "$1").replace(/^0 <= (\S+) - (\S+)$/, "$2 <= $1");
}

/** The claims of the goals that keep a function from panicking, in terms of its arguments. */
export function askedIn(obligations: Obligations): readonly string[] {
  const texts = obligations.goals.flatMap((goal) =>
    isWantOfPresumption(goal) || goal.added ? conditions(goal, obligations) : [],
  );
  return [...new Set(texts.map(plainly))].slice(0, MOST_ASKED);
}

interface Measure {
  readonly text: string;
  readonly type: string;
  readonly isLength: boolean;
  /** For the length of a sequence of `usize`: that sequence, whose items may be indices. */
  readonly indices?: string | undefined;
}

function measuresOf(types: Types, host: FnDef, place: string, whole: Ty, depth: number): readonly Measure[] {
  const ty = peel(whole);
  if (ty.kind === "int") return [{ text: `${place}@`, type: ty.type.name, isLength: false }];
  if (isSequence(ty)) {
    const item = ty.kind === "adt" ? ty.args[0] : "element" in ty ? ty.element : undefined;
    const indices = item?.kind === "int" && item.type.name === "usize" ? `${place}@` : undefined;
    return [{ text: `${place}@.len()`, type: "usize", isLength: true, indices }];
  }
  if (ty.kind !== "adt" || ty.def.crate.isLibrary || ty.def.ast.kind !== "struct" || depth === 0) return [];
  return (ty.def.variants[0]?.fields ?? []).flatMap((field) => {
    const own = substitute(types.fieldType(field), types.substitution(ty.def, ty.args));
    return measuresOf(types, host, `${place}.${field.name}`, types.env(host).normalize(own), depth - 1);
  });
}

/** Numbers that the code compares with or starts from, as Pearlite. */
function constantsIn(code: readonly Expr[]): readonly string[] {
  const texts = code.flatMap(descendants).flatMap((expr) => {
    if (expr.kind === "const" && expr.ty.kind === "int") return `${spanText(expr.span)}@`;
    return expr.kind === "literal" && expr.literal.kind === "int" && expr.literal.value > 1n
      ? String(expr.literal.value)
      : [];
  });
  return [...new Set(texts)].slice(0, MOST_CONSTANTS);
}

/** The weaker first, as the first that will do is kept. */
function comparisons(measures: readonly Measure[], constants: readonly string[]): readonly string[] {
  const pairs = measures.flatMap((a) => measures.flatMap((b) => (a !== b && a.type === b.type ? { a, b } : [])));
  const ordered = pairs.filter(({ a, b }) => measures.indexOf(a) < measures.indexOf(b));
  const sizes = ordered.filter(({ a, b }) => !a.isLength && !b.isLength && a.type === "usize");
  const lengths = measures.filter(({ isLength }) => isLength);
  return [
    ...ordered.flatMap(({ a, b }) => (a.isLength && b.isLength ? `${a.text} == ${b.text}` : [])),
    ...pairs.map(({ a, b }) => `${a.text} <= ${b.text}`),
    ...pairs.flatMap(({ a, b }) => (a.isLength ? [] : `${a.text} < ${b.text}`)),
    ...measures.flatMap(({ text, type }) => [...(type.startsWith("i") ? [`0 <= ${text}`] : []), `0 < ${text}`]),
    ...lengths.flatMap(({ text }) => sizes.map(({ a, b }) => `${text} == ${a.text} * ${b.text}`)),
    ...lengths.flatMap(({ text, indices }) =>
      indices ? lengths.map((to) => `forall<k> 0 <= k && k < ${text} ==> ${indices}[k]@ < ${to.text}`) : [],
    ),
    ...constants.flatMap((limit) =>
      measures.flatMap(({ text, isLength }) =>
        isLength ? [`${text} == ${limit}`, `${text} <= ${limit}`] : [`${text} <= ${limit}`, `${text} < ${limit}`],
      ),
    ),
  ].slice(0, MOST_USUAL);
}

/** That an argument is one variant of the user's enum, or is not. */
function variantsOf({ name, ty: whole }: Pick<Binding, "name" | "ty">): readonly string[] {
  const ty = peel(whole);
  if (ty.kind !== "adt" || ty.def.crate.isLibrary || ty.def.ast.kind !== "enum") return [];
  const patterns = ty.def.variants.slice(0, MOST_VARIANTS).map((variant) => {
    const rest = { unit: "", tuple: "(..)", named: " { .. }" }[variant.ast.shape];
    return `${ty.def.name}::${variant.name}${rest}`;
  });
  return [false, true].flatMap((is) => patterns.map((it) => `match ${name} { ${it} => ${is}, _ => ${!is} }`));
}

/** `code` is that of the functions which the holder concerns. Only what it names is compared. */
export function usualFor(types: Types, holder: Holder, host: FnDef, code: readonly Expr[]): readonly string[] {
  const receiver = holder.kind === "adt" ? receiverOf(types, host) : undefined;
  const roots = receiver ? [{ name: "self", ty: receiver }] : parametersOf(types, host);
  const measures = roots.flatMap(({ name, ty }) => measuresOf(types, host, name, ty, 1));
  const named = new Set(code.flatMap(({ span }) => spanText(span).split(/\W+/)));
  const isNamed = ({ text }: Measure): boolean => named.has(/(\w+)@/.exec(text)?.[1] ?? "");
  return [
    ...comparisons(receiver ? measures : measures.filter(isNamed), constantsIn(code)),
    ...roots.flatMap(variantsOf),
  ];
}
