// The proof panel's data: the variables and the facts at one line, and the life of each borrow.
import type { Location, PanelFact, PanelVariable, Timeline, TimelineBorrow } from "../../../../shared/src/results";
import { unreachable } from "../../../../shared/src/util";
import type { Fact, Goal, Step } from "../../goals/theory/goal";
import { and, implies, TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Local } from "../../mir/mir";
import { printPlace } from "../../mir/place";
import { operandsOf } from "../../mir/visit";
import { locate, type Span } from "../../syntax/span";
import { printTy } from "../../types/print";
import { fatesOf, originOf } from "../values/borrows";
import type { View } from "./hover";
import type { Offsets } from "../lines";
import { asBorrow, beyond, shownParts } from "../values/parts";
import { permissionRows } from "./permissions";
import { endLine, isNamed, lineOfStep, type Moment, type NamedLocal, startLine, type Trace } from "../values/trace";

const MAX_FACTS = 200;

export function variablesAt(
  { trace, lines, witnesses }: View,
  moment: Moment | undefined,
  offset: number,
): readonly PanelVariable[] {
  const witness = witnesses.find((each) => !moment || each.steps().has(moment.last) || each.reaches(moment.first));
  const state = moment && (moment.between ? moment.first.before : moment.last.after);
  const path = moment?.last.path ?? TRUE;
  const entries =
    moment && state
      ? trace
          .visible(moment.last.mir, lines.line(lines.lineAt(offset)).end, (local) => state.get(local))
          .map(([{ binding }, term]) => ({ ...binding, term }))
      : trace.obligations.inputs.map((input) => ({ ...input, span: trace.def.span }));
  return entries.flatMap(({ name: whole, ty, term, span }) => [
    ...shownParts(whole, term).map(([name, part]) => {
      const expanded = trace.terms.expand(part, path);
      const type = printTy(name !== whole && ty.kind === "ref" ? ty.to : ty);
      return {
        name,
        type,
        value: trace.terms.print(expanded),
        concrete: witness?.value(expanded),
        range: lines.range(locate(span)),
      };
    }),
    ...permissionRows(trace, ty, term, path).map(({ label, text }) => ({
      name: `${whole} (${label})`,
      type: "",
      value: text,
      range: lines.range(locate(span)),
    })),
  ]);
}

/** The conditions of the branches taken, and the facts from the lines up to this one that may bear on it. */
export function factsAt(
  { trace, lines }: View,
  moment: Moment | undefined,
  offset: number,
  locationOf: (span: Span) => Location,
): readonly PanelFact[] {
  const { terms, def, obligations } = trace;
  const path = moment?.last.path ?? TRUE;
  const known = new Set(terms.condition(path));
  const line = lines.lineAt(offset);
  const show = (term: Term): string => terms.print(terms.expand(term, TRUE, "none"), false);
  const isEarlier = ({ reason, span }: Fact): boolean =>
    reason.kind === "requires" || span.anchor.file !== def.span.anchor.file || endLine(span, lines) <= line;
  const postconditions = obligations.goals.flatMap(({ kind, clause }) =>
    kind === "postcondition" && clause ? [locate(clause)] : [],
  );
  const isPostcondition = ({ reason, span }: Fact): boolean =>
    reason.kind === "checked" &&
    postconditions.some(({ start, end }) => start <= locate(span).start && locate(span).end <= end);
  const facts = obligations.facts.flatMap((fact) => {
    const origin = originText(fact);
    const open =
      origin && isEarlier(fact) && !isPostcondition(fact) ? beyond(terms.condition(fact.path), known) : undefined;
    return origin && open
      ? [{ text: show(implies(and(...open), fact.term)), origin, location: locationOf(fact.span) }]
      : [];
  });
  const location = locationOf(moment?.last.span ?? def.span);
  const branches = [...known].map((condition) => ({ text: show(condition), origin: "branch taken", location }));
  return [...facts.slice(-MAX_FACTS), ...branches].filter(({ text }) => text !== "true");
}

/** Nothing for the ranges of integers and the names of joined values, which go without saying. */
function originText({ reason }: Fact): string | undefined {
  switch (reason.kind) {
    case "typing":
    case "definition":
      return undefined;
    case "requires":
      return "requires";
    case "type-invariant":
      return "type invariant";
    case "ensures":
      return `contract of ${reason.callee.name}`;
    case "invariant":
      return "loop invariant";
    case "resolve":
      return `end of ${printPlace(reason.place)}`;
    case "checked":
      return "earlier goal";
    default:
      return unreachable(reason);
  }
}

export function claimText({ terms }: Trace, { claim, path }: Goal): string {
  return terms.print(terms.expand(claim, path, "all but inputs"), false);
}

/** One borrow in one variable, from the step that puts it there. */
interface Life {
  readonly local: NamedLocal;
  readonly final: Term;
  readonly start: Step;
  readonly isArgument: boolean;
  readonly writes: Map<number, { readonly step: Step; readonly value: Term }>;
  lastUse: number;
}

export function timelineOf(view: View, extent: Offsets): Timeline {
  const { trace, lines } = view;
  const lives = livesOf(view);
  const first = startLine(trace.def.span, lines);
  const text = Array.from({ length: lines.lineAt(extent.end) - first + 1 }, (_, index) => {
    const { start, end } = lines.line(first + index);
    return { line: first + index, text: lines.text.slice(start, end) };
  });
  return { lines: text, borrows: lives.map((life, index) => barOf(view, life, lives.slice(0, index))) };
}

function livesOf({ trace, lines }: View): readonly Life[] {
  const { mir } = trace;
  const locals =
    mir?.locals.filter(isNamed).filter(({ ty, id }) => ty.kind === "ref" && ty.mutable && id !== mir.result.id) ?? [];
  const lives: Life[] = [];
  const record = (local: NamedLocal, term: Term | undefined, step: Step, line: number, isArgument: boolean): void => {
    const borrow = term && asBorrow("", term);
    if (!borrow) return;
    let life = lives.findLast((each) => each.local === local && each.final === borrow.final);
    // A join renames the final value, without starting another borrow.
    if (!life && step.statement?.kind === "assign" && step.statement.place.projections.length > 0 && !isArgument) {
      life = lives.findLast((each) => each.local === local);
    }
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

function barOf({ trace, lines, witnesses }: View, life: Life, earlier: readonly Life[]): TimelineBorrow {
  const { local, final, start, isArgument, writes, lastUse } = life;
  const path = isArgument ? TRUE : start.path;
  const [witness] = witnesses;
  const lenders = isArgument ? [] : (originOf(trace, local, start)?.lenders ?? []);
  const parent = earlier.findLastIndex((other) => lenders.some((place) => place.local === other.local));
  const fates = fatesOf(trace, final, path);
  const ends = fates.map(({ span }) => endLine(span, lines));
  const settled = fates.map((fate) =>
    fate.kind === "returned" ? `^${fate.name}` : trace.terms.show(final, fate.path),
  );
  const taken = fates.find((fate) => witness?.holds(fate.path));
  return {
    name: local.binding.name,
    lender: isArgument ? undefined : lenders.map(printPlace).join(" or ") || "..",
    parent: parent < 0 ? undefined : parent,
    startLine: Math.min(...writes.keys()),
    endLine: Math.max(lastUse, ...writes.keys(), ...ends),
    writes: [...writes].map(([line, { step, value }]) => {
      const expanded = trace.terms.expand(value, step.path);
      // While it is lent out, a borrow holds the prophecy of the one that is nested under it.
      const isLent = step.statement?.kind === "assign" && step.statement.value.kind === "borrow" && step !== start;
      const shown = witness && (witness.steps().has(step) || (isArgument && step === start));
      return {
        line,
        value: trace.terms.print(isLent ? trace.terms.expand(value, step.path, "unnamed") : expanded),
        concrete: shown ? witness.value(expanded) : undefined,
      };
    }),
    resolveLines: [...new Set(fates.flatMap((fate) => (fate.kind === "resolved" ? [endLine(fate.span, lines)] : [])))],
    final: [...new Set(settled)].join(" or ") || trace.terms.show(final, path),
    concreteFinal: taken && witness?.value(trace.terms.expand(final, taken.path)),
  };
}
