// The story of a borrow: what it was taken from, and whether it is still there.
import { memo } from "../../../../shared/src/util";
import type { Step } from "../../goals/theory/goal";
import type { Term } from "../../logic/term";
import type { Local, Place } from "../../mir/mir";
import { printPlace } from "../../mir/place";
import { operandsOf } from "../../mir/visit";
import type { Span } from "../../syntax/span";
import { someTy } from "../../types/subst";
import { isNamed } from "./labels";
import { bare, borrowsIn, finalsOf } from "./parts";
import type { Trace } from "./trace";

export interface Origin {
  readonly spans: readonly Span[];
  /** It may also still be the borrow that the caller lent. */
  readonly orCaller: boolean;
  /** Several when it depends on the path, or on a call that was given several. */
  readonly lenders: readonly Place[];
}

export function holdsBorrow({ ty }: Pick<Local, "ty">): boolean {
  return someTy(
    ty,
    (part) => (part.kind === "ref" && part.mutable) || (part.kind === "adt" && /Mut$/.test(part.def.name)),
  );
}

/** Where the borrow in a variable was taken, as of the end of `at`. Missing for one that the caller lent. */
export function originOf(trace: Trace, local: Local, at: Step): Origin | undefined {
  const writes = writesTo(trace, local, at);
  const last = writes.at(-1);
  // A loop that came after the last write may have assigned to the variable in an earlier round.
  const looped = trace.steps.filter(
    (step) =>
      assigns(step, local) &&
      trace.flow
        .loopsAround(step)
        .some((head) => trace.position(head) > trace.position(last) && trace.flow.leadsTo(head, at)),
  );
  const all = [...new Set([...writes, ...looped])];
  if (all.length === 0) return undefined;
  const isSure = writes.some((step) => trace.terms.paths.entails(at.path, step.path));
  const found = new Map<Step, readonly Place[]>();
  const lenders = new Map(
    all.flatMap((step) => lendersOf(trace, step, found)).map((place) => [printPlace(place), place]),
  );
  return {
    spans: all.map(({ span }) => span),
    lenders: [...lenders.values()],
    orCaller: !isSure && at.mir.params.includes(local),
  };
}

function assigns({ statement }: Step, local: Local): boolean {
  return statement?.kind === "assign" && statement.place.local === local && statement.place.projections.length === 0;
}

/** The assignments to a variable whose value it may still hold after `at`. */
function writesTo(trace: Trace, local: Local, at: Step): readonly Step[] {
  const found: Step[] = [];
  const { paths } = trace.terms;
  for (let index = trace.position(at); index >= 0; index--) {
    const step = trace.steps[index];
    if (!step || !assigns(step, local) || !paths.compatible(step.path, at.path) || !trace.flow.leadsTo(step, at))
      continue;
    found.unshift(step);
    if (paths.entails(at.path, step.path)) break;
  }
  return found;
}

function lendersOf(trace: Trace, step: Step, found: Map<Step, readonly Place[]>): readonly Place[] {
  return memo(found, step, () => [...new Set(sourcesOf(trace, step, found))]);
}

function sourcesOf(trace: Trace, step: Step, found: Map<Step, readonly Place[]>): readonly Place[] {
  const previous = trace.steps[trace.position(step) - 1];
  if (step.statement?.kind !== "assign") return [];
  const { value } = step.statement;
  const follow = (local: Local): readonly Place[] =>
    (previous ? writesTo(trace, local, previous) : []).flatMap((write) => lendersOf(trace, write, found));
  if (value.kind === "borrow")
    return !value.mutable ? [] : isNamed(value.place.local) ? [value.place] : follow(value.place.local);
  return operandsOf(value).flatMap((operand) => {
    if (operand.kind === "constant" || !holdsBorrow(operand.place.local)) return [];
    const inherited = follow(operand.place.local);
    return inherited.length > 0 || !isNamed(operand.place.local) ? inherited : [operand.place];
  });
}

/** The final values of the borrows in variables that have not ended, before or after a step. */
export function pendingAt(trace: Trace, at: Step, when: "before" | "after"): ReadonlySet<Term> {
  const now = trace.position(at) + (when === "after" ? 1 : 0);
  // A temporary is seen through, unless its final value depends on a branch that is yet to be taken.
  const finals = at.mir.locals.flatMap((local) =>
    (local === at.mir.result ? [] : finalsOf(at[when], local)).filter(
      (final) => isNamed(local) || dependsOnBranch(trace, final, at),
    ),
  );
  const hasEnded = (final: Term): boolean =>
    trace.fates.of(final, at).some(({ kind, step }) => kind !== "returned" && trace.position(step) < now);
  // A statement of several lines takes a borrow before its variable has it.
  const coming = [...trace.terms.labels].flatMap(([final, label]) =>
    label.kind === "final" && trace.position(label.step) >= now ? final : [],
  );
  return new Set([...finals.filter((final) => !hasEnded(final)), ...coming]);
}

function dependsOnBranch({ fates, terms }: Trace, final: Term, at: Step): boolean {
  return fates.of(final, at).filter(({ path }) => !terms.paths.entails(at.path, path)).length > 1;
}

/** A borrow is returned by reborrowing it, so it is resolved with a value that only the caller settles. */
export function returnedAs({ terms, obligations }: Trace, final: Term, path: Term): string | undefined {
  const settled = bare(terms.expand(final, path));
  const exits = obligations.returns.filter((exit) => terms.paths.compatible(exit.path, path));
  return exits.flatMap(({ value }) => borrowsIn("result", value)).find((part) => bare(part.final) === settled)?.name;
}
