// The variables and the steps of Portent's MIR, after drop elaboration: the MIR that goals are made from.
import { must } from "../../../shared/src/util";
import type { BasicBlock, Local, Mir, Operand, Place, Rvalue, Statement } from "../../src/mir/mir";
import type { Ownership } from "../../src/mir/ownership";
import { placeTy } from "../../src/mir/place";
import type { Span } from "../../src/syntax/span";
import type { Ty } from "../../src/types/ty";
import type { Speller } from "./spelling";
import { callLabel, castLabel, dropStep, operationLabel, type Root, rootKey, type Summary } from "./summary";
import { type Block, graphOf, type Node, type Step } from "./traces";

/** What the library's macros expand to, in place of std's own plumbing. */
const PLUMBING = /^std::(fmt::(arguments|format|line)|io::print|vec::from_array|rt::build_constant)(<|$)/;
const PANIC = /^std::rt::(panic|unreachable|unfinished|assertion_failed)(<|$)/;
const ARITHMETIC = new Set("+ - * / % << >> & | ^".split(" "));

export interface Context {
  readonly speller: Speller;
  readonly ownership: Ownership;
  /** How many locals the body had before drop flags were added. */
  readonly written: number;
  lineOf(span: Span): number;
}

function operandTy(operand: Operand): Ty {
  return operand.kind === "constant" ? operand.value.ty : placeTy(operand.place);
}

function labelOf(speller: Speller, place: Place, value: Rvalue): string | undefined {
  const ty = placeTy(place);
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

/** The locals with an enum that a field is moved out of, or that is dropped field by field. */
function openedEnums(mir: Mir, ownership: Ownership): Local[] {
  return mir.blocks.flatMap((block) => block.statements).flatMap((statement) => {
    const operand = statement.kind === "assign" && statement.value.kind === "use" ? statement.value.operand : undefined;
    const isDrop = statement.kind === "resolve" && ownership.hasDestructor(placeTy(statement.place));
    const place = isDrop ? statement.place : operand?.kind === "move" ? operand.place : undefined;
    return place?.projections.some((step) => step.kind === "field" && step.variant?.adt.ast.kind === "enum") ? [place.local] : [];
  });
}

function truthOf(operand: Operand): boolean | undefined {
  const literal = operand.kind === "constant" && operand.value.kind === "literal" ? operand.value.literal : undefined;
  return literal?.kind === "bool" ? literal.value : undefined;
}

export function summarisePortent(mir: Mir, context: Context): Summary {
  const { speller, ownership } = context;
  const rootOf = (local: Local): Root => {
    const isNamed = local.binding?.hidden === false && !(mir.closure && local === mir.params[0]);
    return { name: isNamed ? local.binding?.name : undefined, type: speller.ty(local.ty) };
  };
  const flagOf = ({ local }: Place): string | undefined => (local.id < context.written ? undefined : `_${local.id}`);

  const stepOf = (statement: Statement): Step | undefined => {
    const line = context.lineOf(statement.span);
    if (statement.kind === "resolve" && ownership.hasDestructor(placeTy(statement.place))) {
      const { local, projections } = statement.place;
      const owned = !projections.some(({ kind }) => kind === "deref");
      return dropStep(speller.ty(placeTy(statement.place)), rootOf(local), owned, line);
    }
    const label = statement.kind === "assign" ? labelOf(speller, statement.place, statement.value) : undefined;
    return label === undefined ? undefined : { label, line };
  };

  const actionOf = (statement: Statement): Omit<Node, "next"> => {
    if (statement.kind === "assign" && statement.value.kind === "use") {
      const [flag, value] = [flagOf(statement.place), truthOf(statement.value.operand)];
      if (flag && value !== undefined) return { sets: { flag, value } };
    }
    return { step: stepOf(statement) };
  };

  const blockOf = ({ statements, terminator }: BasicBlock): Block => {
    const actions = statements.map(actionOf).filter(({ step, sets }) => step ?? sets);
    if (terminator.kind === "return") actions.push({ step: { label: "return", line: context.lineOf(terminator.span) } });
    if (terminator.kind !== "branch") return { actions, targets: terminator.kind === "goto" ? [terminator.target] : [] };
    const { condition } = terminator;
    const known = truthOf(condition);
    if (known !== undefined) return { actions, targets: [known ? terminator.then : terminator.else] };
    const last = statements.at(-1);
    const tested = condition.kind === "constant" ? undefined : condition.place;
    const isFresh = last?.kind === "assign" && last.value.kind === "isVariant" && last.place.local === tested?.local;
    const tests = tested && !isFresh ? flagOf(tested) : undefined;
    return { actions: tests ? [...actions, { tests }] : actions, targets: [terminator.then, terminator.else] };
  };

  const variables = [...mir.variables.keys()].filter(({ name, hidden }) => name !== "" && !hidden);
  return {
    signature: `(${mir.params.map(({ ty }) => speller.ty(ty)).join(", ")}) -> ${speller.ty(mir.result.ty)}`,
    variables: new Set(variables.map(({ name, ty }) => `${name}: ${speller.ty(ty)}`)),
    captures: new Map(
      mir.closure?.captures.filter(({ mode }) => mode !== "snapshot").map(({ ty }, i) => [i, speller.ty(must(ty))]),
    ),
    opened: new Set(openedEnums(mir, ownership).map((local) => rootKey(rootOf(local)))),
    graph: graphOf(mir.blocks.map(blockOf)),
  };
}
