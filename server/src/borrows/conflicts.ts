// Each access against the loans that are live at its point, with rustc's codes.
import { nth } from "../../../shared/src/util";
import type { Mir, Place } from "../mir/mir";
import type { Ownership } from "../mir/ownership";
import { baseTy, isReferenceDeref, localPlace, placePrefix } from "../mir/place";
import type { Diagnostic, Related } from "../syntax/diagnostic";
import { borrowAt, isReturn, type Access, type Point } from "./flow";
import type { Loan, Loans } from "./loans";
import { overlaps } from "./overlap";
import type { MovePaths } from "./paths";
import { causesTo } from "./regions";
import { error, quote } from "./report";
import type { Typing } from "./typing";

export interface Conflicts {
  readonly errors: readonly Diagnostic[];
  /** The two-phase loans whose place is read while they are reserved. */
  readonly delayed: ReadonlySet<Loan>;
}

interface Context {
  readonly ownership: Ownership;
  readonly mir: Mir;
  readonly points: readonly Point[];
  readonly paths: MovePaths;
  readonly typing: Typing;
}

const READS: ReadonlySet<Access["kind"]> = new Set(["copy", "variant", "length", "borrow"]);

export function checkConflicts(context: Context, loans: Loans): Conflicts {
  const errors: Diagnostic[] = [];
  const delayed = new Set<Loan>();
  const outlived = new Set<Loan>();
  const activations = new Map(loans.all.map((loan) => [loan.activation, loan]));
  for (const point of context.points) {
    const live = nth(loans.live, point.index);
    if (live.length === 0) continue;
    const activated = activations.get(point.index);
    const accesses = point.accesses.flatMap((access): Access[] => {
      if (access.kind !== "activate") return access.kind === "mention" ? [] : [access];
      return activated && !activated.redirected
        ? [{ kind: "borrowMut", place: activated.place, span: activated.span }]
        : [];
    });
    if (isReturn(point)) {
      const locals = new Set(live.map((loan) => loan.place.local));
      for (const local of locals) accesses.push({ kind: "dead", place: localPlace(local), span: point.span });
    }
    // rustc also follows the path on which a call panics, where a destructor may meet a borrow of its contents.
    if (point.statement?.kind === "assign" && point.statement.value.kind === "call") {
      for (const loan of live) {
        const reference = loan.outlastsLender ? loan.place.projections.findIndex(isReferenceDeref) : -1;
        if (reference < 0 || !passesDestructor(context.ownership, loan.place, 0, reference)) continue;
        errors.push(tooShort(context, point, loan));
      }
    }
    let reported = false;
    for (const access of accesses) {
      for (const loan of live) {
        if (loan === activated || !touches(context.ownership, access, loan)) continue;
        const reads = READS.has(access.kind);
        if (loan.kind !== "mutable" && (reads || access.kind === "reserve")) continue;
        if (reads && loan.reserved.has(point.index)) {
          delayed.add(loan);
        } else if (!endsScope(point, access)) {
          if (!reported) errors.push(conflict(context, point, access, loan));
          reported = true;
        } else if (loan.kind !== "fake" && !outlived.has(loan)) {
          outlived.add(loan);
          errors.push(tooShort(context, point, loan));
        }
      }
    }
  }
  return { errors, delayed };
}

function endsScope({ statement }: Point, { kind }: Access): boolean {
  return kind === "dead" || (statement?.kind === "drop" && !statement.overwritten);
}

function touches(ownership: Ownership, { kind, place }: Access, loan: Loan): boolean {
  if (!overlaps(place, loan.place)) return false;
  const depth = place.projections.length;
  const deeper = loan.place.projections.slice(depth);
  if (loan.kind === "fake") return depth <= loan.place.projections.length;
  if (kind === "length") return deeper.length === 0;
  // Overwriting a pointer leaves what it pointed to alone.
  if (kind === "write" || kind === "variant") return !deeper.some((step) => step.kind === "deref");
  if (kind !== "drop" && kind !== "dead") return true;
  const reference = deeper.findIndex(isReferenceDeref);
  return reference < 0 || passesDestructor(ownership, loan.place, depth, depth + reference);
}

/** A destructor can reach through the references that its value holds. */
function passesDestructor(ownership: Ownership, place: Place, from: number, to: number): boolean {
  const steps = place.projections.slice(from, to);
  return steps.some((step, i) => step.kind === "field" && ownership.hasImpl(baseTy(place, from + i), "Drop"));
}

/** The closure writes through a `&mut` in a variable that is not itself mutable. */
function isUniqueCapture(capture: boolean | undefined, mutable: boolean, place: Place): boolean {
  return capture === true && mutable && place.local.binding?.mutable === false;
}

function conflict(context: Context, point: Point, { kind, place, span }: Access, loan: Loan): Diagnostic {
  const what = quote(place);
  const notes = [
    { span: loan.span, message: `${quote(loan.place)} is borrowed here` },
    ...laterUse(context, point, loan),
  ];
  const fail = (code: string, message: string): Diagnostic =>
    error(span, code, `${message}; finish using the earlier borrow first`, ...notes);
  if (loan.kind === "fake") {
    const message = `cannot change ${what} in a guard or an index, after it was tested; change it before or after`;
    return error(span, kind === "move" ? "E0505" : "E0510", message);
  }
  if (kind === "move") return fail("E0505", `cannot move out of ${what} while it is borrowed`);
  if (kind === "write" || kind === "drop") return fail("E0506", `cannot assign to ${what} while it is borrowed`);
  if (kind !== "borrow" && kind !== "borrowMut" && kind !== "reserve") {
    return fail("E0503", `cannot use ${what} while it is mutably borrowed`);
  }
  const [mutable, wasMutable] = [kind !== "borrow", loan.kind === "mutable"];
  const unique = isUniqueCapture(borrowAt(point)?.capture, mutable, place);
  if (isUniqueCapture(loan.capture, wasMutable, loan.place)) {
    return fail(unique ? "E0524" : "E0501", `cannot borrow ${what} while a closure needs it for itself`);
  }
  if (unique) return fail("E0500", `this closure needs ${what} for itself, but it is already borrowed`);
  if (mutable && wasMutable) return fail("E0499", `cannot borrow ${what} as mutable more than once at a time`);
  const [now, before] = mutable ? ["mutable", "immutable"] : ["immutable", "mutable"];
  return fail("E0502", `cannot borrow ${what} as ${now} while it is borrowed as ${before}`);
}

function tooShort(context: Context, point: Point, loan: Loan): Diagnostic {
  const { regions, universals } = context.typing;
  const { local } = loan.place;
  const owner = quote(local === context.mir.params[0] && context.mir.closure ? loan.place : placePrefix(loan.place, 0));
  const notes = [{ span: point.span, message: `${owner} is dropped here` }, ...laterUse(context, point, loan)];
  if (loan.place.projections.some(isReferenceDeref)) {
    return error(loan.span, "E0713", `the destructor of ${owner} runs while this borrow may be in use`, ...notes);
  }
  const reached = regions.reach(loan.region);
  const outside = [...reached.keys()].find((region) => region < universals);
  const causes = outside === undefined ? [] : causesTo(reached, outside);
  const returned = causes.findLast((cause) => cause.kind === "return");
  if (loan.capture && (returned || causes.at(-1)?.kind === "argument")) {
    return error(loan.span, "E0373", `this closure may outlive ${owner}, which it borrows; make it a \`move\` closure`);
  }
  if (returned) {
    const message = `cannot return a borrow of ${owner}, which this function owns; return the value itself`;
    return error(returned.span, "E0515", message, { span: loan.span, message: `${owner} is borrowed here` });
  }
  if (!local.binding) {
    return error(
      local.span,
      "E0716",
      "this temporary is dropped while it is borrowed; give it a name with `let`",
      ...notes,
    );
  }
  return error(loan.span, "E0597", `${owner} does not live long enough; declare it before what borrows it`, ...notes);
}

/** The nearest use that keeps the loan live. */
function laterUse({ points, paths }: Context, from: Point, loan: Loan): Related[] {
  const reached = new Set(from.next);
  for (const index of reached) {
    const point = nth(points, index);
    const use = point.accesses.find(({ kind, place }) => {
      const defines = kind === "dead" || (kind === "write" && place.projections.length === 0);
      return !defines && ((paths.root(place.local)?.bit ?? 0n) & loan.keepers) !== 0n;
    });
    if (use)
      return [{ span: use.span, message: `the borrow is ${use.kind === "drop" ? "dropped" : "used"} later, here` }];
    for (const next of point.next) reached.add(next);
  }
  return [];
}
