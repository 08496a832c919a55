// A pledge is treated as the type invariant of one borrow. The callee shows that it holds of the value that it lends,
// and then assumes it of the final value. The caller proves it of the current value just before it resolves the borrow.
// The caller assumes the lender's invariant all along, so a proof about the final value itself would be circular.
import { must } from "../../../../shared/src/util";
import { and, implies } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Local, Place, Statement } from "../../mir/mir";
import { derefOf, printPlace, project } from "../../mir/place";
import { operandsOf } from "../../mir/visit";
import { unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { specificationOf } from "../contracts/contracts";
import { type Pledge, pledgesOf } from "../contracts/pledges";
import type { Demand } from "../theory/ledger";
import { type Point, read, write } from "../theory/places";
import { current, final } from "../theory/values";
import { lend, resolvePlace } from "./prophecies";
import type { Run } from "./run";

type Assignment = Statement & { readonly kind: "assign" };

function demand({ clause }: Pledge, message: string, span: Span): Demand {
  return { kind: "pledge", message, span, related: [{ span: clause, message: "the pledge" }] };
}

/** Just before `value` is written. `args` gives the values of the operands. */
export function followPledges(
  run: Run,
  point: Point,
  statement: Assignment,
  value: Term,
  args: () => readonly Term[],
): void {
  const { cursor, span } = point;
  const { place } = statement;
  const owed = owedBy(run, point, statement, value, args);
  const isResult = place.local === run.mir.result && place.projections.length === 0;
  if (isResult) {
    // The borrow ends in a caller, which has pledged only what this function asks for.
    for (const pledge of owed) {
      const last = cursor.fresh("^result", current(value).sort, span);
      const own = and(...(run.pledges ?? []).map((each) => each.holds(value, last)));
      const message = `this returns a borrow with a pledge to \`${pledge.of}\`; ask for the same pledge`;
      cursor.demand(demand(pledge, message, span), implies(own, pledge.holds(value, last)));
    }
    for (const pledge of run.pledges ?? []) {
      cursor.check(
        demand(pledge, "the value that is lent may not meet the pledge", span),
        pledge.holds(value, current(value)),
      );
    }
    for (const pledge of run.pledges ?? [])
      cursor.assume(pledge.holds(value, final(value)), { kind: "requires" }, pledge.clause);
  } else if (owed.length > 0) {
    if (place.projections.length > 0 || !isSetOnce(run, place.local)) escapes(owed, span);
    run.owed.set(place.local, owed);
  }
}

/** A borrow with a pledge is only lent to a call that it is moved into, and ends after it. */
export function lendingPledged(run: Run, point: Point, { value }: Assignment, work: () => Term): Term {
  if (run.owed.size === 0 || value.kind !== "call") return work();
  const kept = value.args.flatMap((operand) => {
    if (operand.kind !== "move" || operand.place.projections.length > 0 || !run.owed.has(operand.place.local))
      return [];
    const { place } = operand;
    const target = project(place, must(derefOf(place.local.ty)));
    const lent = lend(point, run.lenders, { kind: "borrow", place: target, mutable: true }, printPlace(place));
    const own = read(point, place);
    write(point, place, lent);
    return { place, own };
  });
  const result = work();
  for (const { place, own } of kept) {
    write(point, place, own);
    provePledges(run, point, place);
    resolvePlace(point, run.lenders, place);
  }
  return result;
}

/** The pledges that come with the value of an assignment. */
function owedBy(
  run: Run,
  point: Point,
  { value: source, span }: Assignment,
  value: Term,
  args: () => readonly Term[],
): readonly Pledge[] {
  const { at } = point;
  const owedOf = ({ local, projections }: Place): readonly Pledge[] =>
    projections.length === 0 ? (run.owed.get(local) ?? []) : [];
  if (run.owed.size > 0 && source.kind !== "call") {
    if (source.kind === "use") return source.operand.kind === "constant" ? [] : owedOf(source.operand.place);
    const given = operandsOf(source).flatMap((operand) => (operand.kind === "constant" ? [] : owedOf(operand.place)));
    const lent = source.kind === "borrow" && source.mutable ? owedOf(source.place) : [];
    if (given.length + lent.length > 0) escapes([...given, ...lent], span);
  }
  if (source.kind !== "call") return [];
  const { instance } = at.theory.env.resolve(at.instance(source.callee));
  if (!instance.def.spec.ensures.some(({ pledged }) => pledged)) return [];
  // `*result` is the value that was lent, whatever is written later.
  return pledgesOf(specificationOf(at.theory, instance, span), args(), span).map((pledge) => ({
    ...pledge,
    holds: (_, last) => pledge.holds(value, last),
  }));
}

function isSetOnce({ mir }: Run, local: Local): boolean {
  const sets = (statement: Statement): boolean =>
    statement.kind === "assign" && statement.place.local === local && statement.place.projections.length === 0;
  return !mir.params.includes(local) && mir.blocks.flatMap(({ statements }) => statements.filter(sets)).length === 1;
}

function escapes([pledge]: readonly Pledge[], span: Span): never {
  const advice = "keep it in one variable, and lend it with `&mut *`";
  return unsupported(
    span,
    `this borrow comes with a pledge to \`${pledge?.of}\`, which is not followed here; ${advice}`,
  );
}

/** Just before the value in a place is given up. */
export function provePledges(run: Run, point: Point, place: Place): void {
  for (const pledge of place.projections.length === 0 ? (run.owed.get(place.local) ?? []) : []) {
    const value = read(point, place);
    const what = place.local.binding ? `the borrow \`${printPlace(place)}\`` : "this borrow";
    const message = `${what} ends here, and may break the pledge to \`${pledge.of}\``;
    point.cursor.check(demand(pledge, message, point.span), pledge.holds(value, current(value)));
  }
}
