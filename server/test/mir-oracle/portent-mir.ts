// The variables and the steps of Portent's MIR, after drop elaboration: the MIR that goals are made from.
import { must } from "../../../shared/src/util";
import type { BasicBlock, Local, Mir, Operand, Place, Rvalue, Statement } from "../../src/mir/mir";
import type { Ownership } from "../../src/mir/ownership";
import { placeTy } from "../../src/mir/place";
import type { Span } from "../../src/syntax/span";
import type { Binding } from "../../src/types/tree";
import type { Ty } from "../../src/types/ty";
import { droppedParts } from "./destructors";
import type { Speller } from "./spelling";
import { callLabel, castLabel, dropSteps, operationLabel, type Root, rootKey, type Summary } from "./summary";
import { type Block, graphOf, type Node, type Step } from "./traces";
import { operandTy } from "../../src/mir/visit";

/** What the library's macros expand to, in place of std's own plumbing. */
const PLUMBING =
  /^std::(fmt::(arguments|count|exponent_precision|format|line)|io::print|vec::from_array|rt::build_constant)(<|$)/;
const PANIC = /^std::rt::(panic|unreachable|unfinished|assertion_failed)(<|$)/;
const ARITHMETIC = new Set("+ - * / % << >> & | ^".split(" "));

export interface Context {
  readonly speller: Speller;
  readonly ownership: Ownership;
  /** How many locals the body had before drop flags were added. */
  readonly written: number;
  /** Whether a hidden variable is one of a user's macro, which rustc has too. The others are Portent's own. */
  isShared(variable: string): boolean;
  lineOf(span: Span): number;
}

function labelOf(speller: Speller, place: Place, value: Rvalue): string | undefined {
  const ty = placeTy(place);
  // One side may have made a negative literal of it.
  if (value.kind === "unary" && value.op === "-" && value.operand.kind === "constant") return undefined;
  if (value.kind === "unary" || (value.kind === "binary" && ARITHMETIC.has(value.op))) {
    return operationLabel(value.op, speller.ty(ty));
  }
  if (value.kind === "cast" && value.how === "as" && value.operand.kind !== "constant") {
    const from = operandTy(value.operand);
    const isScalar = ({ kind }: Ty): boolean => ["int", "float", "bool", "char"].includes(kind);
    return isScalar(from) && isScalar(ty) ? castLabel(speller.ty(from), speller.ty(ty)) : undefined;
  }
  if (value.kind !== "call") return undefined;
  const callee = speller.callee(value.callee);
  return PANIC.test(callee) ? "panic" : PLUMBING.test(callee) ? undefined : callLabel(callee);
}

function isInPiece({ projections }: Place): boolean {
  return projections.some(
    (step) =>
      step.kind === "element" ||
      step.kind === "subslice" ||
      (step.kind === "field" && step.variant?.adt.ast.kind === "enum"),
  );
}

/**
 * The locals with an enum or an array that a part is moved out of, or that is dropped part by part. A variable with a
 * borrowed field is one too: where Portent knows its variant to hold nothing, it leaves the drop out.
 */
function takenApart(statement: Statement, ownership: Ownership): Local[] {
  if (statement.kind === "resolve") {
    const { place } = statement;
    // What the pattern of a `for` leaves of the item, rustc leaves in the `Option` that it came in.
    const isItem = place.local.binding?.hidden && place.local.binding.name === "item";
    return ownership.hasDestructor(placeTy(place)) && (isItem || isInPiece(place)) ? [place.local] : [];
  }
  if (statement.kind !== "assign") return [];
  const { value } = statement;
  if (value.kind === "use" && value.operand.kind === "move")
    return isInPiece(value.operand.place) ? [value.operand.place.local] : [];
  const lent = value.kind === "borrow" && isInPiece(value.place) ? value.place.local : undefined;
  return lent?.binding && lent.ty.kind !== "ref" ? [lent] : [];
}

function truthOf(operand: Operand): boolean | undefined {
  const literal = operand.kind === "constant" && operand.value.kind === "literal" ? operand.value.literal : undefined;
  return literal?.kind === "bool" ? literal.value : undefined;
}

export function summarisePortent(mir: Mir, context: Context): Summary {
  const { speller, ownership } = context;
  const spell = ({ name, ty }: Binding): string => `${name}: ${speller.ty(ty)}`;
  const isWritten = (binding: Binding): boolean =>
    binding.name !== "" && (!binding.hidden || context.isShared(spell(binding)));
  const rootOf = (local: Local): Root => {
    const isNamed = local.binding && isWritten(local.binding) && !(mir.closure && local === mir.params[0]);
    return { name: isNamed ? local.binding.name : undefined, type: speller.ty(local.ty) };
  };
  const flagOf = ({ local }: Place): string | undefined => (local.id < context.written ? undefined : `_${local.id}`);

  const stepsOf = (statement: Statement): Step[] => {
    const line = context.lineOf(statement.span);
    if (statement.kind === "resolve") {
      const parts = droppedParts(ownership, placeTy(statement.place)).map((ty) => speller.ty(ty));
      const owned = !statement.place.projections.some((step) => step.kind === "deref" && step.of !== "box");
      return parts.length > 0 ? dropSteps(parts, rootOf(statement.place.local), owned, line) : [];
    }
    const label = statement.kind === "assign" ? labelOf(speller, statement.place, statement.value) : undefined;
    return label === undefined ? [] : [{ label, line }];
  };

  const actionsOf = (statement: Statement): Omit<Node, "next">[] => {
    if (statement.kind === "assign" && statement.value.kind === "use") {
      const [flag, value] = [flagOf(statement.place), truthOf(statement.value.operand)];
      if (flag && value !== undefined) return [{ sets: { flag, value } }];
    }
    return stepsOf(statement).map((step) => ({ step }));
  };

  const blockOf = ({ statements, terminator }: BasicBlock): Block => {
    const actions = statements.flatMap(actionsOf);
    if (terminator.kind === "return")
      actions.push({ step: { label: "return", line: context.lineOf(terminator.span) } });
    if (terminator.kind !== "branch")
      return { actions, targets: terminator.kind === "goto" ? [terminator.target] : [] };
    const { condition } = terminator;
    const known = truthOf(condition);
    if (known !== undefined) return { actions, targets: [known ? terminator.then : terminator.else] };
    const last = statements.at(-1);
    const tested = condition.kind === "constant" ? undefined : condition.place;
    const isFresh = last?.kind === "assign" && last.value.kind === "isVariant" && last.place.local === tested?.local;
    const tests = tested && !isFresh ? flagOf(tested) : undefined;
    return { actions: tests ? [...actions, { tests }] : actions, targets: [terminator.then, terminator.else] };
  };

  const opened = mir.blocks.flatMap(({ statements }) => statements.flatMap((each) => takenApart(each, ownership)));
  return {
    signature: `(${mir.params.map(({ ty }) => speller.ty(ty)).join(", ")}) -> ${speller.ty(mir.result.ty)}`,
    variables: new Set([...mir.variables.keys()].filter(isWritten).map(spell)),
    captures: new Map(
      mir.closure?.captures.filter(({ mode }) => mode !== "snapshot").map(({ ty }, i) => [i, speller.ty(must(ty))]),
    ),
    opened: new Set(opened.map((local) => rootKey(rootOf(local)))),
    graph: graphOf(mir.blocks.map(blockOf)),
  };
}
