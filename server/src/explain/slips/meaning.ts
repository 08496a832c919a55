// Slips in a contract that is well formed and says something else than was meant. Such a contract may as well be right,
// so the evidence has to be a goal that fails as written and is proved once the slip is mended.
import { generateGoals } from "../../goals/generate";
import type { Goal } from "../../goals/theory/goal";
import type { FnDef } from "../../names/defs";
import type { Query } from "../../solver/solver";
import { spanText } from "../../syntax/span";
import type { Types } from "../../types/types";
import type { Edit } from "../fixes/context";
import { scan, type Term, termAt } from "../pearlite-text";
import { queryOf } from "../queries";
import { redraft } from "../redraft";
import type { SlipFix } from "./fixes";
import { isolated, Judge } from "./judge";
import { atom, baseOf, COMPARISONS, nameOf, type Node, nodesOf, textOf } from "./nodes";
import { edited, holds, quoted, replace, type Slip } from "./slip";
import { ARITHMETIC, viewed } from "./views";

const MOST_GUESSES = 5;

export interface Guess {
  /** True once all the queries are proved. */
  readonly note: string;
  readonly fix: SlipFix;
  /** Throws a `Refusal` when the mended function cannot be read. */
  queries(): readonly Query[] | undefined;
}

function ancestors(node: Node): Node[] {
  return node.parent ? [node, ...ancestors(node.parent)] : [node];
}

function isOld({ expr }: Node): boolean {
  return expr.kind === "call" && nameOf(expr.callee) === "old" && expr.args.length === 1;
}

/** What makes a mention of a borrow speak of its final value. */
function toFinal(text: string, { expr, parent }: Node): Edit | undefined {
  const outer = parent?.expr;
  if (outer && baseOf(outer) === expr) return replace(expr.span, `(^${textOf(expr)})`);
  const at = text.lastIndexOf("*", expr.span.start);
  return outer?.kind === "unary" && outer.op === "*" ? replace({ start: at, end: at + 1 }, "^") : undefined;
}

/** A condition is about the state before the call more often than not. */
function isCondition({ expr, parent }: Node): boolean {
  const outer = parent?.expr;
  return (
    (outer?.kind === "binary" && outer.op === "==>" && outer.left === expr) ||
    (outer?.kind === "if" && outer.condition === expr)
  );
}

function isOnSide(node: Node, side: "left" | "right"): boolean {
  const operand = ancestors(node).find(
    ({ parent }) => parent?.expr.kind === "binary" && COMPARISONS.includes(parent.expr.op),
  );
  return operand?.parent?.expr.kind === "binary" && operand.parent.expr[side] === operand.expr;
}

function finalValueSlips(types: Types, def: FnDef, text: string, term: Term, isRefuted: boolean): Slip[] {
  const { params } = types.signature(def);
  const borrows = def.ast.params.flatMap(({ pattern }, index) => {
    const ty = params[index];
    return pattern.kind === "ident" && ty?.kind === "ref" && ty.mutable ? pattern.ident.name : [];
  });
  const nodes = borrows.length > 0 ? (nodesOf(text, term) ?? []) : [];
  const olds = nodes.filter(isOld);
  const speaksOf = (name: string): boolean => nodes.some(({ expr }) => nameOf(expr) === name);
  const hasFinal = nodes.some(({ expr }) => expr.kind === "unary" && expr.op === "^");
  // `result == *x` says something as it stands. A contract that has `^` elsewhere was written by one who knows it.
  const mayBeMeant = speaksOf("result") && (!isRefuted || spanText(def.ast.span).includes("^"));
  if (olds.length === 0 && (hasFinal || mayBeMeant)) return [];
  const mentions = nodes.filter((node) => borrows.includes(nameOf(node.expr) ?? "") && toFinal(text, node));
  const outsideOld = mentions.filter((node) => !ancestors(node).some(isOld));
  const claimed = mentions.filter((node) => !ancestors(node).some(isCondition));
  const choices =
    olds.length > 0 && outsideOld.length > 0
      ? [outsideOld]
      : [
          claimed.filter((node) => isOnSide(node, "left")),
          claimed,
          claimed.filter((node) => isOnSide(node, "right")),
          ...claimed.map((node) => [node]),
        ];
  // `old(..)` changes nothing in the contract of a function.
  const unwrapped = olds.flatMap(({ expr, parent }) => {
    const [inner] = expr.kind === "call" ? expr.args : [];
    if (!inner) return [];
    const isTight =
      atom(inner) === textOf(inner) || (inner.kind === "unary" && !(parent && baseOf(parent.expr) === expr));
    const [open, close] = isTight ? ["", ""] : ["(", ")"];
    return [
      replace({ ...expr.span, end: inner.span.start }, open),
      replace({ ...expr.span, start: inner.span.end }, close),
    ];
  });
  return choices.flatMap((chosen) => {
    const name = chosen[0] && nameOf(chosen[0].expr);
    if (name === undefined) return [];
    const entry = olds.length > 0 ? `\`*${name}\` and \`old(*${name})\` are both` : `\`*${name}\` is`;
    const message = `in a postcondition, ${entry} the value on entry, and the final value is \`^${name}\``;
    return { message, edits: [...unwrapped, ...chosen.flatMap((node) => toFinal(text, node) ?? [])] };
  });
}

/** `#[requires(a + b <= u32::MAX)]` is always true. */
function wrappingSlips(judge: Judge, text: string, term: Term): Slip[] {
  const scene = judge.sceneOf(text, term);
  const edits = (nodesOf(text, term) ?? []).flatMap(({ expr }) => {
    if (expr.kind !== "binary" || !COMPARISONS.includes(expr.op)) return [];
    const sum = [expr.left, expr.right].find((side) => side.kind === "binary" && ARITHMETIC.includes(side.op));
    return sum && scene.typeOf(sum)?.kind === "int" ? [...viewed(scene, expr.left), ...viewed(scene, expr.right)] : [];
  });
  const message = "in a contract, arithmetic on machine integers wraps around, and on their views it does not";
  return edits.length > 0 ? [{ message, edits }] : [];
}

/** The likeliest come first. */
export function guessesAt(types: Types, def: FnDef, goal: Goal, isRefuted: boolean): Guess[] {
  const { span: header, body } = def.ast;
  if (!body || (goal.kind !== "postcondition" && goal.kind !== "overflow")) return [];
  // A recursive call would be taken at the word of the contract as it is written.
  if (new RegExp(`\\b${def.name}\\b`).test(spanText(body.span))) return [];
  const text = `${spanText(header)} ${spanText(body.span)}`;
  const terms = scan(spanText(header)).terms;
  const own =
    goal.span.anchor === header.anchor && holds(header, goal.span)
      ? termAt(terms, goal.span.start - header.start)
      : undefined;
  const slipsIn = (term: Term): Slip[] => {
    if (goal.kind === "overflow")
      return term.kind === "requires" ? wrappingSlips(new Judge(types, def), text, term) : [];
    return term === own && term.kind === "ensures" ? finalValueSlips(types, def, text, term, isRefuted) : [];
  };
  const guesses = terms.flatMap((term) =>
    slipsIn(term).map(({ message, edits }): Guess => {
      const newText = edited(text, edits, term);
      const queries = (): Query[] | undefined => {
        const draft = redraft(def, isolated(edited(text, edits), term, ["ensures"]));
        const obligations = draft && generateGoals(types, draft);
        const isWanted = ({ kind, span }: Goal): boolean =>
          kind === goal.kind && (kind === "postcondition" || spanText(span) === spanText(goal.span));
        return obligations?.goals.filter(isWanted).map((each) => queryOf(each, obligations));
      };
      const span = { ...header, start: header.start + term.start, end: header.start + term.end };
      return {
        note: `${message}: with ${quoted(newText)} this is proved`,
        fix: { title: `Write ${quoted(newText)}`, span, newText },
        queries,
      };
    }),
  );
  return [...new Map(guesses.map((guess) => [guess.fix.newText, guess])).values()].slice(0, MOST_GUESSES);
}
