// Where the final value of each borrow is settled.
import { memo } from "../../../../shared/src/util";
import type { Obligations, Step } from "../../goals/theory/goal";
import { TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Span } from "../../syntax/span";
import { givenUp } from "./equations";
import type { Flow } from "./flow";
import { calleeOf } from "./labels";
import { bare, borrowsIn, finalsOf } from "./parts";
import type { Terms } from "./terms";

/** `final` is the borrow's final value as it is known there, which differs after a join. */
export type Fate = { readonly final: Term; readonly path: Term; readonly span: Span } &
  /** `carried`: its variable enters a loop that assigns to it, so only the invariants tell more. */
  (
    | { readonly kind: "resolved" | "passed" | "carried"; readonly step: Step }
    /** `name` is the part of the result that it became. */
    | { readonly kind: "returned"; readonly name: string; readonly step?: Step }
  );

export class Fates {
  private readonly byFinal = new Map<Term, Fate[]>();

  constructor(
    { steps, returns }: Obligations,
    private readonly terms: Terms,
    private readonly flow: Flow,
  ) {
    const add = (fate: Fate): void => {
      const fates = memo(this.byFinal, fate.final, () => []);
      // A callee may hand the borrow back in its result, and then what comes later settles it.
      const handed = fates.findIndex(({ kind, path }) => kind === "passed" && terms.paths.entails(fate.path, path));
      fates.splice(handed < 0 ? fates.length : handed, 1, fate);
    };
    for (const step of steps) {
      const { span, path } = step;
      const kind = !step.statement ? "carried" : calleeOf(step) ? "passed" : "resolved";
      for (const final of step.statement ? givenUp(step) : forgottenAt(step)) add({ kind, final, step, span, path });
    }
    const last = (path: Term): Step | undefined => steps.findLast((step) => !step.mir.closure && step.path === path);
    for (const { value, span, path } of returns) {
      for (const { name, final } of borrowsIn("result", value))
        add({ kind: "returned", name, final: bare(final), span, path, step: last(path) });
    }
  }

  /** Each way in which a borrow ends on an execution through `at`, in this round of the loops around it. */
  of(final: Term, at?: Step): readonly Fate[] {
    const { paths, equations } = this.terms;
    const isPossible = (path: Term): boolean => paths.compatible(path, at?.path ?? TRUE);
    const finals = new Set([bare(final)]);
    for (const each of finals) {
      for (const { value, condition } of equations.successors.get(each) ?? [])
        if (isPossible(condition)) finals.add(bare(value));
    }
    const isRelated = (step: Step | undefined): boolean =>
      !at || !step || this.flow.leadsTo(at, step) || this.flow.leadsTo(step, at);
    return [...finals]
      .flatMap((each) => this.byFinal.get(each) ?? [])
      .filter(({ path, step }) => isPossible(path) && isRelated(step));
  }
}

function forgottenAt({ mir, before, after }: Step): readonly Term[] {
  return mir.locals.flatMap((local) => {
    if (before.get(local) === after.get(local)) return [];
    const left = finalsOf(after, local);
    return finalsOf(before, local).filter((final) => !left.includes(final));
  });
}
