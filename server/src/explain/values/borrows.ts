// The story of a borrow: what it was taken from, and where its final value is settled.
import type { Step } from "../../goals/theory/goal";
import { arg, isOp, TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import { freeVariables, subterms } from "../../logic/traverse";
import type { Local, Place } from "../../mir/mir";
import { printPlace } from "../../mir/place";
import { operandsOf } from "../../mir/visit";
import type { Span } from "../../syntax/span";
import { someTy } from "../../types/subst";
import { borrowsIn, type BorrowPart } from "./parts";
import { variableOf } from "./equations";
import { isNamed, type Trace } from "./trace";

export interface Origin {
  readonly span: Span;
  /** Several when it depends on the path, or on a call that was given several. */
  readonly lenders: readonly Place[];
}

export type Fate = { readonly path: Term; readonly span: Span } & (
  | { readonly kind: "resolved" }
  | { readonly kind: "passed"; readonly callee: string }
  /** `name` is the part of the result that it became. */
  | { readonly kind: "returned"; readonly name: string }
);

const MAX_HOPS = 12;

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
  if (!last) return undefined;
  const lenders = new Map(
    writes.flatMap((step) => lendersOf(trace, step, 0)).map((place) => [printPlace(place), place]),
  );
  return { span: last.span, lenders: [...lenders.values()] };
}

/** The assignments to a variable whose value it may still hold after `at`. */
function writesTo(trace: Trace, local: Local, at: Step): readonly Step[] {
  const found: Step[] = [];
  const known = new Set(trace.terms.condition(at.path));
  for (let index = trace.position(at); index >= 0; index--) {
    const step = trace.steps[index];
    const statement = step?.statement;
    if (!step || statement?.kind !== "assign" || statement.place.local !== local) continue;
    if (statement.place.projections.length > 0 || !trace.terms.compatible(step.path, at.path)) continue;
    found.unshift(step);
    if (trace.terms.condition(step.path).every((part) => known.has(part))) break;
  }
  return found;
}

function lendersOf(trace: Trace, step: Step, hops: number): readonly Place[] {
  if (step.statement?.kind !== "assign" || hops > MAX_HOPS) return [];
  const { value } = step.statement;
  const previous = trace.steps[trace.position(step) - 1] ?? step;
  const follow = (local: Local): readonly Place[] =>
    writesTo(trace, local, previous).flatMap((write) => lendersOf(trace, write, hops + 1));
  if (value.kind === "borrow")
    return !value.mutable ? [] : isNamed(value.place.local) ? [value.place] : follow(value.place.local);
  return operandsOf(value).flatMap((operand) => {
    if (operand.kind === "constant" || !holdsBorrow(operand.place.local)) return [];
    const inherited = follow(operand.place.local);
    return inherited.length > 0 || !isNamed(operand.place.local) ? inherited : [operand.place];
  });
}

/** Each way in which the borrow with this final value ends, on the paths that go through `path`. */
export function fatesOf(trace: Trace, final: Term, path: Term): readonly Fate[] {
  const holds = (name: string, value: Term | undefined): BorrowPart | undefined =>
    value && borrowsIn(name, value).find((part) => sameProphecy(trace, part.final, final));
  const fates: Fate[] = [];
  for (const step of trace.steps) {
    const { statement, span, before } = step;
    if (statement?.kind === "resolve" && trace.terms.compatible(step.path, path)) {
      if (!resolves(trace, step, final)) continue;
      const name = returnedAs(trace, final, step.path);
      fates.push({
        span,
        path: step.path,
        ...(name === undefined ? { kind: "resolved" } : { kind: "returned", name }),
      });
    } else if (statement?.kind === "assign" && statement.value.kind === "call") {
      const isPassed = statement.value.args.some(
        (given) =>
          given.kind === "move" && given.place.projections.length === 0 && holds("", before.get(given.place.local)),
      );
      if (isPassed && trace.terms.compatible(step.path, path)) {
        fates.push({ kind: "passed", callee: statement.value.callee.def.name, span, path: step.path });
      }
    }
  }
  for (const exit of trace.obligations.returns) {
    const part = trace.terms.compatible(exit.path, path) ? holds("result", exit.value) : undefined;
    if (part) fates.push({ kind: "returned", name: part.name, span: exit.span, path: exit.path });
  }
  // A callee may hand the borrow back in its result, and then what comes later settles it.
  return fates.filter(
    (fate, index) =>
      fate.kind !== "passed" || !fates.slice(index + 1).some((later) => trace.terms.compatible(later.path, fate.path)),
  );
}

/** A borrow is returned by reborrowing it, so it is resolved with a value that only the caller settles. */
export function returnedAs({ terms, obligations }: Trace, final: Term, path: Term): string | undefined {
  const settled = terms.expand(final, path);
  const exits = obligations.returns.filter((exit) => terms.compatible(exit.path, path));
  return exits.flatMap(({ value }) => borrowsIn("result", value)).find((part) => part.final === settled)?.name;
}

/** Where branches join, a borrow gets a new name for its final value, which stands for that of either branch. */
function sameProphecy({ terms }: Trace, held: Term, final: Term): boolean {
  const [variable, wanted] = [variableOf(held), variableOf(final)];
  if (held === final || !variable || !wanted || !terms.isDefined(variable)) return held === final;
  return freeVariables(terms.expand(variable, TRUE, "none")).has(wanted);
}

function resolves(trace: Trace, step: Step, final: Term): boolean {
  const wanted = variableOf(final) ?? final;
  return resolutionsAt(trace, step).some((term) => {
    const sides = subterms(term).flatMap((part) => (isOp(part, "eq") ? [arg(part, 0), arg(part, 1)] : []));
    const own = borrowsIn(
      "",
      step.statement?.kind === "resolve" ? (step.before.get(step.statement.place.local) ?? term) : term,
    );
    // The current value of a lender may be this prophecy too, but it is not the lender's resolution that settles it.
    const isLender = own.some((part) => (variableOf(part.current) ?? part.current) === wanted);
    return !isLender && sides.some((side) => (variableOf(side) ?? side) === wanted || sameProphecy(trace, side, final));
  });
}

/** What became known when a `resolve` statement was executed. */
export function resolutionsAt({ obligations }: Trace, { statement, path }: Step): readonly Term[] {
  if (statement?.kind !== "resolve") return [];
  return obligations.facts
    .filter(
      ({ reason, ...fact }) => reason.kind === "resolve" && reason.place === statement.place && fact.path === path,
    )
    .map(({ term }) => term);
}
