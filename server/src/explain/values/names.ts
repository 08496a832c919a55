// The names of the values that calls, loops and joins leave. They hold line numbers, so they are made for one text.
import { memo } from "../../../../shared/src/util";
import type { Step } from "../../goals/theory/goal";
import type { Term } from "../../logic/term";
import type { Local } from "../../mir/mir";
import { operandsOf } from "../../mir/visit";
import type { LineIndex } from "../lines";
import { givenUp } from "./equations";
import { calleeOf, isLending, isNamed, type Label } from "./labels";
import { mayBorrow } from "./parts";
import { lineOfStep, startLine, type Trace } from "./trace";

/** A longer place gives way to the function that it is lent to. */
const MAX_PLACE = 28;
const MAX_LINE_STEPS = 100;

export class Names {
  /** The values that would have each name, in the order of execution. */
  private readonly rivals = new Map<string, Term[]>();
  private readonly plain = new Map<string, Set<Term | string>>();
  /** The names of several variables, which alone would not say which one is meant. */
  private readonly shadowed = new Set<string>();

  /** `inContract`: arguments stand for their values on entry, and need no `old`. */
  constructor(
    private readonly trace: Trace,
    private readonly lines: LineIndex,
    private readonly inContract: boolean,
  ) {
    for (const [term, label] of trace.terms.labels) {
      // Each return has its own `^result`, but no execution has two.
      const isResult = label.kind === "final" && !label.step;
      if (label.kind !== "obscure" && label.kind !== "lent" && label.kind !== "result")
        memo(this.plain, label.place, () => new Set<Term | string>()).add(isResult ? label.place : term);
    }
    const variables = new Set<string>();
    for (const { binding } of [...new Set(trace.steps.map(({ mir }) => mir))].flatMap(({ locals }) =>
      locals.filter(isNamed),
    )) {
      if (variables.has(binding.name)) this.shadowed.add(binding.name);
      variables.add(binding.name);
    }
    const labels = [...trace.terms.labels];
    const order = (label: Label): number =>
      label.kind === "obscure" ? -1 : "step" in label && label.step ? trace.position(label.step) : 0;
    for (const [term, label] of labels.sort(([, a], [, b]) => order(a) - order(b))) {
      if (this.short(label) === undefined) memo(this.rivals, this.long(term, label, ""), () => []).push(term);
    }
  }

  /** Of several values on one line, the last is the one after that line, and the others are numbered. */
  of(term: Term): string | undefined {
    const label = this.trace.terms.labels.get(term);
    if (!label) return undefined;
    const short = this.short(label);
    if (short !== undefined) return short;
    const rivals = this.rivals.get(this.long(term, label, "")) ?? [];
    const isLast = rivals.at(-1) === term && !this.isOverwritten(term, label);
    return this.long(term, label, isLast ? "" : `.${rivals.indexOf(term) + 1}`);
  }

  /** Counting from 1. */
  lineOf(label: Label & { step: Step }): number {
    return 1 + (label.kind === "join" ? startLine(label.step.span, this.lines) : lineOfStep(label.step, this.lines));
  }

  /** Whether the borrow with this final value may still be there after the line of the call that takes it. */
  lendsOn(call: Step, final: Term): boolean {
    if (givenUp(call).some((other) => other !== final && mayBorrow(other.sort))) return true;
    if (call.statement?.kind !== "assign") return false;
    const { sort } = call.after.get(call.statement.place.local) ?? {};
    if (!sort || !mayBorrow(sort)) return false;
    const holders = new Set<Local>([call.statement.place.local]);
    for (const { statement, after } of this.restOfLine(call)) {
      if (statement?.kind === "resolve") holders.delete(statement.place.local);
      if (statement?.kind !== "assign") continue;
      const { place, value } = statement;
      const moved = operandsOf(value).flatMap((operand) => (operand.kind === "move" ? [operand.place.local] : []));
      const isTaken =
        moved.filter((local) => holders.delete(local)).length > 0 ||
        (value.kind === "borrow" && holders.has(value.place.local));
      const held = after.get(place.local);
      if (isTaken && held && mayBorrow(held.sort)) holders.add(place.local);
    }
    return holders.size > 0;
  }

  private short(label: Label): string | undefined {
    const { place } = label;
    const isOnly = this.plain.get(place)?.size === 1 && !this.shadowed.has(place);
    if (label.kind === "input") {
      const isStill =
        (!label.changes && !this.shadowed.has(place)) || this.inContract || (place.startsWith("^") && isOnly);
      return isStill ? place : `old(${place})`;
    }
    if (label.kind === "final") return isOnly || !label.step ? place : undefined;
    return (label.kind === "alias" || label.kind === "held") && !label.changes && isOnly ? place : undefined;
  }

  private long(term: Term, label: Label, part: string): string {
    if (label.kind === "input" || !label.step) return label.place;
    const { step } = label;
    const place =
      label.place.length > MAX_PLACE || label.place.includes("..") ? (calleeOf(step)?.name ?? "..") : label.place;
    return `${this.word(term, label, step)}(${this.lineOf({ ...label, step })}${part}, ${place})`;
  }

  private word(term: Term, { kind }: Label, step: Step): string {
    if (kind === "loop" || kind === "join" || kind === "result") return kind;
    if (kind === "obscure") return isLending(step) ? "back" : "value";
    return kind === "lent" && this.lendsOn(step, term) ? "back" : "after";
  }

  /** Whether the line goes on to assign to the place, as `*x = f(x)` does. */
  private isOverwritten(term: Term, label: Label): boolean {
    if (label.kind !== "lent" && label.kind !== "alias" && label.kind !== "held") return false;
    const { step, place, kind } = label;
    if (kind === "lent" && this.lendsOn(step, term)) return false;
    const root = /\w+/.exec(place)?.[0];
    return [...(kind === "lent" ? [step] : []), ...this.restOfLine(step)].some(
      ({ statement }) => statement?.kind === "assign" && statement.place.local.binding?.name === root,
    );
  }

  private restOfLine(step: Step): readonly Step[] {
    const { steps } = this.trace;
    const [start, line] = [this.trace.position(step) + 1, lineOfStep(step, this.lines)];
    let end = start;
    // An unrolled loop comes back to earlier lines, round after round.
    const isOnLine = (next: Step | undefined): boolean =>
      next?.statement !== undefined && end - start < MAX_LINE_STEPS && lineOfStep(next, this.lines) <= line;
    while (isOnLine(steps[end])) end++;
    return steps.slice(start, end);
  }
}
