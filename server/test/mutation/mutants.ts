// Small mistakes in a function's program code: a changed operator or constant, a dropped statement.
import type { Def, FnDef } from "../../src/names/defs";
import { bodySites } from "../../src/rules/sites";
import { locate, type Span, spanText } from "../../src/syntax/span";
import type { Expr } from "../../src/types/tree";
import type { Types } from "../../src/types/types";

export interface Mutant {
  readonly def: FnDef;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const SWAPS: Readonly<Record<string, string>> = {
  ...{ "+": "-", "-": "+", "*": "+", "/": "*", "%": "/", "<<": ">>", ">>": "<<", "&": "|", "|": "&", "^": "|" },
  ...{ "<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "!=": "==", "&&": "||", "||": "&&" },
};

function changes(expr: Expr): { span: Span; text: string }[] {
  if (expr.kind === "literal") {
    const { literal, span } = expr;
    if (literal.kind === "bool" && spanText(span) === String(literal.value))
      return [{ span, text: String(!literal.value) }];
    const suffix = /^\d+([iu]\w+)?$/.exec(spanText(span));
    return literal.kind === "int" && suffix ? [{ span, text: `${literal.value + 1n}${suffix[1] ?? ""}` }] : [];
  }
  if (expr.kind === "block") {
    const effects = expr.statements.flatMap((each) => (each.kind === "expr" ? each.expr : []));
    const isCheck = (each: Expr) => /^(debug_)?assert/.test(spanText(each.span));
    return effects
      .filter((each) => (each.kind === "assign" || each.kind === "call") && !isCheck(each))
      .map(({ span }) => ({ span, text: "()" }));
  }
  if (expr.kind !== "binary" && expr.kind !== "logical" && expr.kind !== "assign") return [];
  const [left, right] = expr.kind === "assign" ? [expr.target, expr.value] : [expr.left, expr.right];
  const span = { anchor: left.span.anchor, start: left.span.end, end: right.span.start };
  const swapped = SWAPS[expr.op ?? ""];
  const written =
    right.span.anchor === span.anchor &&
    spanText(span).trim() === `${expr.op ?? ""}${expr.kind === "assign" ? "=" : ""}`;
  return swapped && written ? [{ span, text: spanText(span).replace(expr.op ?? "", swapped) }] : [];
}

/** Only a function with a postcondition says enough for a mistake to show. Ghost code is part of the proof. */
export function mutantsOf(types: Types, def: Def): Mutant[] {
  if (def.kind !== "fn" || def.spec.logic || def.spec.trusted || def.spec.ensures.length === 0) return [];
  const anchor = def.ast.body?.span.anchor;
  const found = bodySites(types, def)
    .flatMap(({ expr, context }) => (context.mode === "program" && !context.erased ? changes(expr) : []))
    .filter(({ span }) => span.anchor === anchor)
    .map(({ span, text }) => ({ def, start: locate(span).start, end: locate(span).end, text }));
  return [...new Map(found.map((mutant) => [`${mutant.start} ${mutant.end}`, mutant])).values()];
}
