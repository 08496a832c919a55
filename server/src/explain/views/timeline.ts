// The borrow timeline's data: the life of each borrow in a variable, from line to line.
import type { Timeline, TimelineBorrow } from "../../../../shared/src/results";
import type { Step } from "../../goals/theory/goal";
import { TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Local } from "../../mir/mir";
import { operandsOf } from "../../mir/visit";
import type { Offsets } from "../lines";
import { originOf, pendingAt } from "../values/borrows";
import { isNamed, type NamedLocal, placeText } from "../values/labels";
import { asBorrow } from "../values/parts";
import type { Printer, Shown } from "../values/printer";
import { endLine, lineOfStep, startLine } from "../values/trace";
import type { Witness } from "../witness";
import { either, endingsOf } from "./endings";

/** A value stands beside a line of the source. */
const WIDTH = 60;

/** One borrow in one variable, from the step that puts it there. */
interface Life {
  readonly local: NamedLocal;
  readonly final: Term;
  readonly start: Step;
  readonly isArgument: boolean;
  readonly writes: Map<number, { readonly step: Step; readonly value: Term }>;
  lastUse: number;
}

/** The names in its values are added to `mentioned`. */
export function timelineOf(
  printer: Printer,
  witness: Witness | undefined,
  extent: Offsets,
  mentioned: Set<Term>,
): Timeline {
  const { trace, lines } = printer;
  const lives = livesOf(printer);
  const first = startLine(trace.def.span, lines);
  const text = Array.from({ length: lines.lineAt(extent.end) - first + 1 }, (_, index) => {
    const { start, end } = lines.line(first + index);
    return { line: first + index, text: lines.text.slice(start, end) };
  });
  return {
    lines: text,
    borrows: lives.map((life) => barOf(printer, witness, life, lives, mentioned)),
  };
}

function livesOf({ trace, lines }: Printer): readonly Life[] {
  const { mir } = trace;
  const locals =
    mir?.locals.filter(isNamed).filter(({ ty, id }) => ty.kind === "ref" && ty.mutable && id !== mir.result.id) ?? [];
  const lives: Life[] = [];
  const record = (local: NamedLocal, term: Term | undefined, step: Step, line: number, isArgument: boolean): void => {
    const borrow = term && asBorrow("", term);
    if (!borrow) return;
    let life = lives.findLast((each) => each.local === local && each.final === borrow.final);
    // A join renames the final value, without starting another borrow.
    const place = step.statement?.kind === "assign" ? step.statement.place : undefined;
    const isWritten = place !== undefined && (place.local !== local || place.projections.length > 0);
    if (!life && isWritten && !isArgument) life = lives.findLast((each) => each.local === local);
    if (!life)
      lives.push((life = { local, final: borrow.final, start: step, isArgument, writes: new Map(), lastUse: line }));
    life.writes.set(line, { step, value: borrow.current });
  };
  const steps = trace.steps.filter((step) => step.mir === mir);
  for (const step of steps) {
    const line = lineOfStep(step, lines);
    const used = localsOf(step);
    for (const local of locals) {
      const [before, after] = [step.before.get(local), step.after.get(local)];
      if (step === steps[0]) record(local, before, step, startLine(trace.def.span, lines), true);
      const life = used.includes(local) ? lives.findLast((each) => each.local === local) : undefined;
      if (life) life.lastUse = Math.max(life.lastUse, line);
      if (before !== after && step.statement?.kind !== "resolve") record(local, after, step, line, false);
    }
  }
  return lives;
}

function localsOf({ statement }: Step): readonly Local[] {
  if (statement?.kind !== "assign") return statement?.kind === "resolve" ? [statement.place.local] : [];
  const { place, value } = statement;
  const read = operandsOf(value).flatMap((operand) => (operand.kind === "constant" ? [] : [operand.place.local]));
  return [
    ...read,
    ...("place" in value ? [value.place.local] : []),
    ...(place.projections.length > 0 ? [place.local] : []),
  ];
}

function barOf(
  printer: Printer,
  witness: Witness | undefined,
  life: Life,
  lives: readonly Life[],
  mentioned: Set<Term>,
): TimelineBorrow {
  const { trace, lines } = printer;
  const { local, final, start, isArgument, writes, lastUse } = life;
  const { name } = local.binding;
  const [earlier, later] = [lives.slice(0, lives.indexOf(life)), lives.slice(lives.indexOf(life) + 1)];
  const at = isArgument ? undefined : start;
  const lenders = isArgument ? [] : (originOf(trace, local, start)?.lenders ?? []);
  const parent = earlier.findLastIndex((other) => lenders.some((place) => place.local === other.local));
  const fates = trace.fates.of(final, at);
  const textOf = ({ text, names }: Shown): string => {
    for (const term of names) mentioned.add(term);
    return text;
  };
  const concrete = (term: Term, path: Term): string | undefined => witness?.value(trace.terms.expand(term, path));
  const values = endingsOf(printer, name, final, at, { width: WIDTH }).map(({ value }) => value && textOf(value));
  const taken = fates.find((fate) => witness?.holds(fate.path));
  // Borrows that have joined in one variable end together, which is marked once.
  const shared = later.flatMap((other) => (other.local === local ? trace.fates.of(other.final, other.start) : []));
  const own = fates.filter((fate) => fate.kind === "resolved" && !shared.includes(fate));
  const resolved = own.length > 0 ? own : fates.filter(({ kind }) => kind === "resolved");
  return {
    name,
    lender: isArgument ? undefined : lenders.map(placeText).join(" or ") || "..",
    parent: parent < 0 ? undefined : parent,
    startLine: Math.min(...writes.keys()),
    endLine: Math.max(lastUse, ...writes.keys(), ...fates.map(({ span }) => endLine(span, lines))),
    writes: [...writes].map(([line, { step, value }]) => {
      const isEntry = isArgument && line === startLine(trace.def.span, lines) && step === start;
      // While it is lent out, a borrow holds the final value of the one that is nested under it.
      const shown = printer.show(value, isEntry ? TRUE : step.path, {
        width: WIDTH,
        kept: pendingAt(trace, lastOnLine(printer, step), "after"),
      });
      return {
        line,
        value: textOf(shown),
        concrete: isEntry || witness?.steps().has(step) ? concrete(value, step.path) : undefined,
      };
    }),
    resolveLines: [...new Set(resolved.map(({ span }) => endLine(span, lines)))],
    resolutions: resolved.map((fate) => ({
      line: endLine(fate.span, lines),
      value: textOf(
        printer.show(trace.terms.valueOf(fate.final, fate.path) ?? fate.final, fate.path, { width: WIDTH }),
      ),
      condition: conditionOf(printer, fate.step),
    })),
    final: values.every((value) => value === undefined)
      ? `^${name}`
      : either(
          values.map((value) => value ?? ".."),
          values.length,
        ),
    concreteFinal: taken && concrete(final, taken.path),
  };
}

/** The borrow that a call returns reaches its variable some steps after it is taken. */
function lastOnLine({ trace, lines }: Printer, step: Step): Step {
  const rest = trace.steps.slice(trace.position(step));
  const end = rest.findIndex((next) => next.path !== step.path || lineOfStep(next, lines) !== lineOfStep(step, lines));
  return rest.at(end < 0 ? -1 : end - 1) ?? step;
}

function conditionOf({ trace }: Printer, step: Step | undefined): string | undefined {
  const turn = step && trace.flow.turnBefore(step);
  if (!turn?.leads) return undefined;
  return turn.exits ? "when the loop ends" : (turn.condition ?? "on one side of this test");
}
