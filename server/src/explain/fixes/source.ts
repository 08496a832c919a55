// Writes Pearlite by editing the user's own text, so that what a fix adds reads as they would have written it.
import type { FnDef } from "../../names/defs";
import { type Span, locate, spanText } from "../../syntax/span";
import { builtinOf } from "../../types/lang";
import type { Binding, Contract, Expr } from "../../types/tree";
import type { Ty } from "../../types/ty";
import { declaredIn } from "../../types/body/uses";
import { children, patternBindings, walk } from "../../types/body/walk";
import { type Edit, insertion } from "./context";
import { newlineOf } from "../lines";

export { conjuncts, variablesAt } from "../../types/body/visible";

export function descendants(expr: Expr): readonly Expr[] {
  const all: Expr[] = [];
  walk(expr, (each) => all.push(each));
  return all;
}

export function within(inner: Span, outer: Span): boolean {
  return inner.anchor === outer.anchor && outer.start <= inner.start && inner.end <= outer.end;
}

/** Puts a line before what starts at `at`, or a word when that is in the middle of its line. */
export function lineBefore(text: string, at: number, line: string): Edit {
  const lead = text.slice(text.lastIndexOf("\n", at - 1) + 1, at);
  return insertion(at, lead.trim() === "" ? `${line}${newlineOf(text)}${lead}` : `${line} `);
}

/** Adds an attribute before the first `#[ensures]`, or after all the others. */
export function attributeOn(text: string, def: FnDef, attribute: string, first = false): Edit {
  const name = locate(def.span).start;
  const header = /(pub\s*(\([^)]*\))?\s*)?((const|unsafe|default)\s+)*fn\s+$/.exec(
    text.slice(Math.max(0, name - 200), name),
  );
  const ensures = first ? def.spec.ensures[0] : undefined;
  const at =
    ensures && text[locate(ensures.span).start] === "#" ? locate(ensures.span).start : name - (header?.[0].length ?? 0);
  return lineBefore(text, at, attribute);
}

/** Adds a statement at the start of the function's body. */
export function firstStatement(text: string, def: FnDef, statement: string): Edit {
  const open = def.ast.body ? text.indexOf("{", locate(def.ast.body.span).start) + 1 : 0;
  return lineBefore(text, open + text.slice(open).search(/\S/), statement);
}

/** Whether the text needs no parentheses, whatever stands around it. */
function isAtom(text: string): boolean {
  let flat = text;
  for (let before = ""; before !== flat;) [before, flat] = [flat, flat.replace(/\([^()[\]]*\)|\[[^()[\]]*\]/g, "_")];
  return /^[\p{ID_Continue}@.:]+$/u.test(flat);
}

export function atom(text: string): string {
  return isAtom(text) ? text : `(${text})`;
}

/** Drops what substitution leaves behind, as in `(*v)@`. */
function tidy(text: string): string {
  return text.replace(/(?<![\w\])])\(\*(\w+)\)(?=[@.[])/g, "$1").replace(/\s*\n\s*/g, " ");
}

/** Whether `text` can take the place of `span` with no parentheses: all of `whole`, or a sum that is being compared. */
function standsAlone(span: Span, whole: Span, text: string): boolean {
  const [before, after] = [
    span.anchor.text.slice(whole.start, span.start),
    span.anchor.text.slice(span.end, whole.end),
  ];
  if (before === "" && after === "") return true;
  return !/[<>=&|{]/.test(text) && /(^|[<>=(,[]|&&)\s*$/.test(before) && /^\s*($|[<>=),\]]|&&)/.test(after);
}

/** The text of `expr`, with each outermost part for which `replace` gives a text replaced by it. */
export function rewrite(expr: Expr, replace: (part: Expr) => string | undefined): string {
  const splices: { span: Span; text: string }[] = [];
  const visit = (part: Expr): void => {
    const text = within(part.span, expr.span) ? replace(part) : undefined;
    if (text === undefined) children(part).forEach(visit);
    else splices.push({ span: part.span, text: standsAlone(part.span, expr.span, text) ? text : atom(text) });
  };
  visit(expr);
  let [result, at] = ["", expr.span.start];
  for (const { span, text } of splices.sort((a, b) => a.span.start - b.span.start)) {
    if (span.start < at) continue;
    result += span.anchor.text.slice(at, span.start) + text;
    at = span.end;
  }
  return tidy(result + expr.span.anchor.text.slice(at, expr.span.end));
}

export function peel(ty: Ty): Ty {
  return ty.kind === "ref" ? peel(ty.to) : ty;
}

export function isSequence(ty: Ty): boolean {
  const inner = peel(ty);
  return inner.kind === "slice" || inner.kind === "array" || builtinOf(inner) === "vec";
}

/** A variable or a field of one, as logic names it. */
export function placeText(expr: Expr): string | undefined {
  if (expr.kind === "local") return expr.binding.hidden ? undefined : expr.binding.name;
  if (expr.kind === "deref" || expr.kind === "borrow" || expr.kind === "coerce") return placeText(expr.operand);
  if (expr.kind === "call" && expr.overloaded && expr.callee.def.name.startsWith("deref"))
    return expr.args.map(placeText)[0];
  if (expr.kind !== "field") return undefined;
  const { ty } = expr.base;
  const base = placeText(expr.base);
  return (
    base && `${base}.${(ty.kind === "adt" ? ty.def.variants[0]?.fields[expr.index]?.name : undefined) ?? expr.index}`
  );
}

/** An integer expression of a program as an `Int` of logic, where that is simple. */
export function integerText(expr: Expr): string | undefined {
  if (expr.kind === "literal") return expr.literal.kind === "int" ? String(expr.literal.value) : undefined;
  if (expr.kind === "const" || expr.kind === "constParam")
    return expr.ty.kind === "int" ? `${spanText(expr.span)}@` : undefined;
  if (expr.kind === "cast") return integerText(expr.operand);
  if (expr.kind === "binary" && "+-*/".includes(expr.op)) {
    const [left, right] = [integerText(expr.left), integerText(expr.right)];
    return left && right && `${atom(left)} ${expr.op} ${atom(right)}`;
  }
  const receiver = expr.kind === "call" && expr.callee.def.name === "len" ? expr.args[0] : undefined;
  const place = placeText(receiver ?? expr);
  if (place === undefined) return undefined;
  return receiver ? `${place}@.len()` : expr.ty.kind === "int" ? `${place}@` : undefined;
}

/** The variables of `expr` that it does not bind itself. */
export function freeBindings(expr: Expr): ReadonlySet<Binding> {
  const own = declaredIn([expr]);
  return new Set(
    descendants(expr).flatMap((each) => (each.kind === "local" && !own.has(each.binding) ? each.binding : [])),
  );
}

/** Says in the body what a clause of the contract says at the end: `^x` is `*x` there, and `x` what it was at entry. */
export function inBody(
  contract: Contract,
  result: string | undefined,
  atEntry: (param: Binding) => string | undefined,
): (part: Expr) => string | undefined {
  const params = new Set(contract.params.flatMap(patternBindings));
  return (part) => {
    if (part.kind === "final" && part.operand.kind === "local") return `*${part.operand.binding.name}`;
    if (part.kind !== "local") return undefined;
    if (part.binding === contract.result) return result;
    const before = params.has(part.binding) ? atEntry(part.binding) : undefined;
    return before && `*${before}`;
  };
}
