// The symbolic execution of one function, indexed by what the user can point at: variables and lines.
import { derived } from "../../db/queries";
import type { Obligations, Step } from "../../goals/theory/goal";
import type { Term, Variable } from "../../logic/term";
import { freeVariables } from "../../logic/traverse";
import type { Local, Mir } from "../../mir/mir";
import type { Def } from "../../names/defs";
import { locate, type Span } from "../../syntax/span";
import { Fates } from "./fates";
import { Flow } from "./flow";
import { isNamed, type NamedLocal } from "./labels";
import type { LineIndex } from "../lines";
import { Terms } from "./terms";

/** The first and the last step of one line, along one path. */
export interface Moment {
  readonly first: Step;
  readonly last: Step;
  /** The line has no step, so this is the state before the next one that has. */
  readonly between: boolean;
}

export function endLine(span: Span, lines: LineIndex): number {
  return lines.lineAt(locate(span).end);
}

export function startLine(span: Span, lines: LineIndex): number {
  return lines.lineAt(locate(span).start);
}

/** A loop's head is where the loop starts, and a statement takes effect where it ends. */
export function lineOfStep({ statement, span }: Step, lines: LineIndex): number {
  return statement ? endLine(span, lines) : startLine(span, lines);
}

const slotOf = derived((_: Obligations): { trace?: Trace } => ({}));

export function traceOf(def: Def, obligations: Obligations): Trace {
  return (slotOf(obligations).trace ??= new Trace(def, obligations));
}

export class Trace {
  readonly terms: Terms;
  readonly flow: Flow;
  readonly fates: Fates;
  /** The steps of the function and of its closures, without those of the helpers that it sees through. */
  readonly steps: readonly Step[];
  /** The variables that a loop made up for what it writes, each with the head of that loop. */
  readonly forgotten = new Map<Variable, Step>();
  /** The variables that are values of the program, as opposed to those of a quantifier. */
  readonly executed = new Set<Variable>();
  private readonly positions = new Map<Step, number>();

  constructor(
    readonly def: Def,
    readonly obligations: Obligations,
  ) {
    this.terms = new Terms(obligations);
    this.steps = obligations.steps.filter(({ mir }) => mir.owner === def);
    this.steps.forEach((step, index) => this.positions.set(step, index));
    this.flow = new Flow(this.steps);
    this.fates = new Fates(obligations, this.terms, this.flow);
    for (const { term } of obligations.inputs) for (const variable of freeVariables(term)) this.executed.add(variable);
    for (const step of obligations.steps) {
      for (const variable of step.made) {
        this.executed.add(variable);
        if (!step.statement) this.forgotten.set(variable, step);
      }
    }
  }

  /** The body of the function itself. */
  get mir(): Mir | undefined {
    return this.steps.find(({ mir }) => !mir.closure)?.mir;
  }

  position(step: Step | undefined): number {
    return (step && this.positions.get(step)) ?? -1;
  }

  /** `within` picks the body, when a line holds both a closure and the code around it. */
  momentAt(offset: number, lines: LineIndex, within?: (mir: Mir) => boolean): Moment | undefined {
    const line = lines.lineAt(offset);
    const steps = this.steps.filter(
      ({ mir, span }) => (within?.(mir) ?? true) && span.anchor.file === this.def.span.anchor.file,
    );
    const size = ({ span }: Step): number => span.end - span.start;
    const covers = ({ span, statement }: Step): boolean =>
      statement !== undefined && locate(span).start <= offset && offset <= locate(span).end;
    const onLine = steps.filter((step) => lineOfStep(step, lines) === line);
    // A variable has its first value on the path that gives it one, as after the `?` of `let x = f()?`.
    const declares = ({ statement }: Step): boolean => {
      const name = statement?.kind === "assign" ? statement.place.local.binding?.span : undefined;
      return name !== undefined && locate(name).start <= offset && offset <= locate(name).end;
    };
    const [pivot = onLine.find(declares) ?? onLine[0]] = onLine.filter(covers).sort((a, b) => size(a) - size(b));
    if (!pivot) {
      const [entry] = steps;
      const body = this.def.kind === "fn" ? this.def.ast.body : undefined;
      if (entry && body && offset <= locate(body.span).start) return { first: entry, last: entry, between: true };
      const later = steps.filter((step) => lineOfStep(step, lines) > line);
      const nearest = Math.min(...later.map((step) => lineOfStep(step, lines)));
      const candidates = later.filter((step) => lineOfStep(step, lines) === nearest);
      const next = candidates.find(({ statement }) => !statement) ?? candidates[0];
      const step = next ?? steps.at(-1);
      return step && { first: step, last: step, between: next?.statement !== undefined };
    }
    // An unrolled loop runs a line several times, and the round that is shown is the pivot's.
    const seen = new Set<Step["statement"]>();
    const { paths } = this.terms;
    // Of a line that holds both sides of a later test, only what surely runs is shown.
    const round = onLine.filter(({ mir, path, statement }) => {
      if (mir !== pivot.mir || seen.has(statement) || !paths.entails(pivot.path, path)) return false;
      return seen.add(statement);
    });
    return { first: round[0] ?? pivot, last: round.at(-1) ?? pivot, between: false };
  }

  /** The variables that are declared before `offset` and have a value, without those that a later one shadows. */
  visible(
    mir: Mir,
    offset: number,
    valueOf: (local: Local) => Term | undefined,
  ): readonly (readonly [NamedLocal, Term])[] {
    const byName = new Map<string, readonly [NamedLocal, Term]>();
    for (const local of mir.locals) {
      const value = valueOf(local);
      if (!value || !isNamed(local) || local === mir.result) continue;
      if (mir.params.includes(local) || locate(local.span).start <= offset)
        byName.set(local.binding.name, [local, value]);
    }
    return [...byName.values()];
  }
}
