// Executes one statement of MIR.
import { nth, unreachable } from "../../../../shared/src/util";
import { construct, is, lt, unwrap, wrap } from "../../logic/build";
import type { Sort, Term } from "../../logic/term";
import type { Operand, Statement } from "../../mir/mir";
import { placeTy, printPlace } from "../../mir/place";
import { operandsOf } from "../../mir/visit";
import { unsupported } from "../../syntax/diagnostic";
import { langTrait } from "../../types/lang";
import { printTy } from "../../types/print";
import type { Ty } from "../../types/ty";
import { CellCall } from "../cells/calls";
import { anyValid, withNewCells } from "../cells/constants";
import { holdsCellInPlace } from "../cells/kinds";
import { call } from "./calls/calls";
import { keepContract } from "./calls/indirect";
import { proveAssertion } from "../contracts/clauses";
import type { Cursor } from "../theory/ledger";
import { binaryOperation, cast, unaryOperation, type Check } from "../theory/operators";
import { discarded, evaluate, unsized } from "../contracts/pearlite/pearlite";
import { read, variableValue, write, type Point } from "../theory/places";
import { invariant } from "../contracts/pearlite/predicates";
import { lend, resolvePlace } from "./prophecies";
import { logicScope, type Run } from "./run";
import { newScope } from "../theory/scope";
import { ownedContent, sortOf, USIZE_SORT } from "../theory/sorts";
import { arrayOf, constructorOf, lengthOf, repeated } from "../theory/values";
import { followPledges, lendingPledged, provePledges } from "./pledges";
import { checkStep } from "./panics";
import { demandDestructor } from "./calls/callbacks";

export function executeStatement(run: Run, cursor: Cursor, statement: Statement): void {
  const { span } = statement;
  const point = { at: run.at, cursor, span };
  switch (statement.kind) {
    case "assign": {
      const value = lendingPledged(run, point, statement, () => rvalue(run, point, statement));
      run.cells?.tracker.assign(point, statement);
      followPledges(run, point, statement, value, () =>
        operandsOf(statement.value).map((it) => operandValue(point, it)),
      );
      write(point, statement.place, value);
      return;
    }
    case "boundsCheck": {
      const inRange = lt(unwrap(variableValue(point, statement.index)), lengthOf(read(point, statement.sequence)));
      checkStep(run, cursor, { kind: "bounds", message: "this index may be out of bounds", span }, inRange);
      return;
    }
    case "proofAssert":
      if (!run.skipsAssertions) proveAssertion(logicScope(run, point), statement);
      return;
    case "resolve":
      provePledges(run, point, statement.place);
      resolvePlace(point, run.lenders, statement.place);
      return;
    case "storageDead":
      run.cells?.tracker.end(point, statement);
      return;
    case "fakeRead":
    case "drop":
      return;
    default:
      unreachable(statement);
  }
}

export function operandValue(point: Point, operand: Operand): Term {
  if (operand.kind !== "constant") return read(point, operand.place);
  const { at } = point;
  const value = evaluate(newScope(at), operand.value);
  const isConstant = operand.value.kind === "const" && operand.value.instance.def.ast.kind !== "static";
  const ty = at.ty(operand.value.ty);
  return isConstant && holdsCellInPlace(at.theory, ty) ? withNewCells(point, ty, value) : value;
}

function operandType({ at }: Point, operand: Operand): Ty {
  return at.ty(operand.kind === "constant" ? operand.value.ty : placeTy(operand.place));
}

/** The content of an `Rc` is taken to be valid, and nothing shows that of an object's own invariant. */
function refuseObjectInvariant({ at: { theory }, span }: Point, pointer: Ty): void {
  const [content] = pointer.kind === "adt" && !ownedContent(pointer) ? pointer.args : [];
  const trait = langTrait(theory.types.program, "Invariant");
  if (content?.kind !== "dyn" || theory.env.select({ trait, args: [content] })?.kind !== "impl") return;
  unsupported(span, `nothing shows that this value meets the invariant of \`${printTy(content)}\``);
}

function rvalue(run: Run, point: Point, statement: Statement & { kind: "assign" }): Term {
  const { value: source, place: target } = statement;
  const { at, cursor, span } = point;
  const { theory } = at;
  const value = (operand: Operand): Term => operandValue(point, operand);
  const ty = (): Ty => at.ty(placeTy(target));
  const sort = (): Sort => sortOf(theory, ty(), span);
  const check: Check = (kind, claim, message) => {
    checkStep(run, cursor, { kind, message, span }, claim);
  };
  switch (source.kind) {
    case "use":
      return value(source.operand);
    case "borrow": {
      if (!source.mutable) return read(point, source.place);
      const name = target.local.binding ? printPlace(target) : `(&mut ${printPlace(source.place)})`;
      return lend(point, run.lenders, source, name);
    }
    case "aggregate": {
      const fields = source.fields.map(value);
      demandDestructor(point, ty());
      if (ty().kind === "array") return arrayOf(theory, sort(), fields);
      return construct(constructorOf(sort(), source.variant, span), fields);
    }
    case "repeat":
      if (holdsCellInPlace(theory, ty())) return anyValid(point, ty());
      return repeated(theory, sort(), value(source.value));
    case "unary":
      return unaryOperation(source.op, value(source.operand), check);
    case "binary":
      return binaryOperation(theory, source.op, [value(source.left), value(source.right)], span, check);
    case "cast": {
      const [operand, from] = [value(source.operand), operandType(point, source.operand)];
      if (source.how === "ghost") return operand;
      const converted = source.how === "as" ? cast(theory, operand, from, ty(), span) : unsized(operand, sort());
      if (converted) return converted;
      refuseObjectInvariant(point, ty());
      // The value is forgotten, but a lender, and the methods behind a `dyn`, still rely on its invariant.
      const message = `this value may break the invariant of \`${printTy(from)}\``;
      check("type-invariant", invariant(theory, from, operand, span), message);
      const hidden = cursor.fresh(printPlace(target), sort(), span);
      keepContract(point, { ty: from, value: operand }, { ty: ty(), value: hidden });
      return hidden;
    }
    case "isVariant": {
      const whole = read(point, source.place);
      return is(constructorOf(whole.sort, source.variant, span), whole);
    }
    case "length":
      return wrap(USIZE_SORT, lengthOf(read(point, source.place)));
    case "call":
      return call(run, point, {
        callee: at.instance(source.callee),
        args: source.args.map(value),
        argumentSpan: (index) => nth(source.args, index).span,
        name: printPlace(target),
        ty: ty(),
        cells: run.cells && new CellCall(run.cells.tracker, point, statement),
      });
    case "snapshot":
      return discarded(logicScope(run, point), source.body);
    default:
      return unreachable(source);
  }
}
