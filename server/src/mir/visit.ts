// The operands and places within statements, to read them or to rewrite them.
import { unreachable } from "../../../shared/src/util";
import type { Ty } from "../types/ty";
import type { Operand, Place, Rvalue, Statement, Terminator } from "./mir";
import { placeTy } from "./place";

export function operandsOf(value: Rvalue): readonly Operand[] {
  switch (value.kind) {
    case "use":
    case "unary":
    case "cast":
      return [value.operand];
    case "repeat":
      return [value.value];
    case "binary":
      return [value.left, value.right];
    case "aggregate":
      return value.fields;
    case "call":
      return value.args;
    case "borrow":
    case "isVariant":
    case "length":
    case "snapshot":
      return [];
    default:
      return unreachable(value);
  }
}

export function operandTy(operand: Operand): Ty {
  return operand.kind === "constant" ? operand.value.ty : placeTy(operand.place);
}

type Rewrite = (place: Place) => Place;

function mapOperand(operand: Operand, f: Rewrite): Operand {
  return operand.kind === "constant" ? operand : { ...operand, place: f(operand.place) };
}

function mapRvalue(value: Rvalue, f: Rewrite): Rvalue {
  switch (value.kind) {
    case "use":
    case "unary":
    case "cast":
      return { ...value, operand: mapOperand(value.operand, f) };
    case "repeat":
      return { ...value, value: mapOperand(value.value, f) };
    case "binary":
      return { ...value, left: mapOperand(value.left, f), right: mapOperand(value.right, f) };
    case "aggregate":
      return { ...value, fields: value.fields.map((field) => mapOperand(field, f)) };
    case "call":
      return { ...value, args: value.args.map((arg) => mapOperand(arg, f)) };
    case "borrow":
    case "isVariant":
    case "length":
      return { ...value, place: f(value.place) };
    case "snapshot":
      return value;
    default:
      return unreachable(value);
  }
}

export function mapStatementPlaces(statement: Statement, f: Rewrite): Statement {
  switch (statement.kind) {
    case "assign":
      return { ...statement, place: f(statement.place), value: mapRvalue(statement.value, f) };
    case "boundsCheck":
      return { ...statement, sequence: f(statement.sequence) };
    case "fakeRead":
    case "drop":
    case "resolve":
      return { ...statement, place: f(statement.place) };
    case "proofAssert":
    case "storageDead":
      return statement;
    default:
      return unreachable(statement);
  }
}

export function mapTerminatorPlaces(terminator: Terminator, f: Rewrite): Terminator {
  return terminator.kind === "branch" ? { ...terminator, condition: mapOperand(terminator.condition, f) } : terminator;
}
