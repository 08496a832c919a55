// What logic within a program may read. A frozen place holds a prophecy, so a snapshot of it would see the future.
import { nth } from "../../../shared/src/util";
import { capturePlace, isStep, variablePath, type VariablePath } from "../mir/environment";
import type { Mir, Place } from "../mir/mir";
import { localPlace } from "../mir/place";
import type { Diagnostic } from "../syntax/diagnostic";
import { spanText, type Span } from "../syntax/span";
import type { Expr } from "../types/tree";
import { children } from "../types/body/walk";
import type { Point } from "./flow";
import type { Loans } from "./loans";
import type { Initialisation } from "./moves";
import type { MovePaths } from "./paths";
import { error, quote } from "./report";

/** `steps` lead on from `place`. They may go where no program could, such as into a `Snapshot`. */
interface Read {
  readonly place: Place;
  readonly steps: VariablePath["steps"];
  readonly span: Span;
}

export function checkLogic(
  mir: Mir,
  points: readonly Point[],
  paths: MovePaths,
  init: Initialisation,
  loans: Loans,
): Diagnostic[] {
  const errors: Diagnostic[] = [];
  const check = (expr: Expr, at: number, snapshot: boolean): void => {
    for (const read of readsOf(mir, expr)) {
      const bit = paths.root(read.place.local)?.bit ?? 0n;
      const name = `\`${spanText(read.span)}\``;
      const loan = snapshot && nth(loans.live, at).find((it) => it.kind === "mutable" && mayRead(read, it.place));
      if ((nth(init.maybeUnassigned, at) & bit) !== 0n) {
        errors.push(error(read.span, "E0381", `${name} may not have a value here; assign it on every path first`));
      } else if (snapshot && (nth(init.maybeUninit, at) & bit) !== 0n) {
        errors.push(error(read.span, "E0382", `${name} has been moved; take the snapshot before the move`));
      } else if (loan) {
        const message = `a snapshot cannot read ${name} while it is mutably borrowed; read it through the borrow`;
        errors.push(
          error(read.span, "frozen", message, { span: loan.span, message: `${quote(loan.place)} is borrowed here` }),
        );
      }
    }
  };
  for (const { statement, block, index } of points) {
    if (block.loop && points[index - 1]?.block !== block) {
      const { invariants, variant } = block.loop;
      for (const { expr } of variant ? [...invariants, variant] : invariants) check(expr, index, false);
    }
    if (statement?.kind === "proofAssert") check(statement.body, index, false);
    if (statement?.kind === "assign" && statement.value.kind === "snapshot") check(statement.value.body, index, true);
  }
  return errors;
}

function readsOf(mir: Mir, expr: Expr): Read[] {
  if (expr.kind === "old") return [];
  const path = variablePath(expr);
  if (!path) return children(expr).flatMap((child) => readsOf(mir, child));
  const { span } = expr;
  const local = mir.variables.get(path.binding);
  if (local) return [{ place: localPlace(local), steps: path.steps, span }];
  const { closure } = mir;
  if (!closure) return [];
  return closure.captures.flatMap((capture, index) => {
    const captured = variablePath(capture.place);
    if (captured?.binding !== path.binding) return [];
    if (captured.steps.some((step, i) => i < path.steps.length && step !== path.steps[i])) return [];
    const place = capturePlace(closure, nth(mir.params, 0), index);
    return [{ place, steps: path.steps.slice(captured.steps.length), span }];
  });
}

/** False only when the two part ways at different fields. */
function mayRead({ place, steps }: Read, lent: Place): boolean {
  if (place.local !== lent.local) return false;
  const all = [...place.projections.map((step) => (step.kind === "field" ? step.index : "deref")), ...steps] as const;
  const fork = all.findIndex((step, i) => !isStep(lent.projections[i], step));
  return !(typeof all[fork] === "number" && lent.projections[fork]?.kind === "field");
}
