// The proof panel's lists: the variables at one line, what the names in their values stand for, and the known facts.
import type { Location, PanelFact, PanelName, PanelVariable } from "../../../../shared/src/results";
import { unreachable } from "../../../../shared/src/util";
import type { Fact, Goal } from "../../goals/theory/goal";
import { and, implies, TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import { printPlace } from "../../mir/place";
import { locate, type Span } from "../../syntax/span";
import { printTy } from "../../types/print";
import { pendingAt } from "../values/borrows";
import { isNamed } from "../values/labels";
import { bare, shownParts } from "../values/parts";
import type { Printer, Style } from "../values/printer";
import { endLine, type Moment } from "../values/trace";
import type { Witness } from "../witness";
import { endingsOf } from "./endings";
import { entryOf } from "./legend";
import { permissionRows } from "./permissions";

const MAX_FACTS = 200;
const VALUE_WIDTH = 300;
const FORMULA_WIDTH = 600;

export class Panel {
  /** The names that have been shown so far. */
  private readonly mentioned = new Set<Term>();
  private readonly path: Term;

  constructor(
    private readonly printer: Printer,
    private readonly moment: Moment | undefined,
    private readonly offset: number,
    private readonly locationOf: (span: Span) => Location,
  ) {
    this.path = moment?.last.path ?? TRUE;
  }

  variables(witnesses: readonly Witness[]): readonly PanelVariable[] {
    const { printer, moment, path } = this;
    const { trace, lines } = printer;
    const witness = witnesses.find((each) => !moment || each.steps().has(moment.last) || each.reaches(moment.first));
    const when = moment?.between ? "before" : "after";
    const kept = moment && pendingAt(trace, moment.last, when);
    const entries = moment
      ? trace
          .visible(moment.last.mir, lines.line(lines.lineAt(this.offset)).end, (local) => moment.last[when].get(local))
          .map(([{ binding }, term]) => ({ ...binding, term }))
      : trace.obligations.inputs.map((input) => ({ ...input, span: trace.def.span }));
    return entries.flatMap(({ name: whole, ty, term, span }) => {
      const range = lines.range(locate(span));
      return [
        ...shownParts(whole, term).map(([name, part]) => ({
          name,
          type: printTy(name !== whole && ty.kind === "ref" ? ty.to : ty),
          value:
            moment && name.startsWith("^")
              ? this.final(name.slice(1), part)
              : this.show(part, path, { width: VALUE_WIDTH, kept }),
          concrete: witness?.value(trace.terms.expand(part, path)),
          range,
        })),
        ...permissionRows(printer, ty, term, { path, from: moment?.first }).map(({ label, text }) => ({
          name: `${whole} (${label})`,
          type: "",
          value: text,
          range,
        })),
      ];
    });
  }

  /** The conditions of the branches taken, and the facts from the lines up to this one that may bear on it. */
  facts(): readonly PanelFact[] {
    const { path, locationOf } = this;
    const { trace, lines } = this.printer;
    const { terms, def, obligations } = trace;
    const known = terms.paths.known(path);
    const line = lines.lineAt(this.offset);
    const show = (term: Term): string => this.show(term, TRUE, { width: FORMULA_WIDTH, pearlite: true, terse: true });
    const isEarlier = ({ reason, span }: Fact): boolean =>
      reason.kind === "requires" || span.anchor.file !== def.span.anchor.file || endLine(span, lines) <= line;
    const postconditions = obligations.goals.flatMap(({ kind, clause }) =>
      kind === "postcondition" && clause ? [locate(clause)] : [],
    );
    const isPostcondition = ({ reason, span }: Fact): boolean =>
      reason.kind === "checked" &&
      postconditions.some(({ start, end }) => start <= locate(span).start && locate(span).end <= end);
    const relevant = obligations.facts.flatMap((fact) => {
      const origin = originText(fact);
      const open = origin && isEarlier(fact) && !isPostcondition(fact) ? terms.paths.open(fact.path, known) : undefined;
      return origin && open ? [{ term: implies(and(...open), fact.term), origin, span: fact.span }] : [];
    });
    const span = this.moment?.last.span ?? def.span;
    const branches = terms.paths.condition(path).map((term) => ({ term, origin: "branch taken", span }));
    return [...relevant.slice(-MAX_FACTS), ...branches]
      .map((fact) => ({ text: show(fact.term), origin: fact.origin, location: locationOf(fact.span) }))
      .filter(({ text }) => text !== "true");
  }

  /** With its guard, since a proved `v[k] <= 0` would look false without the `k < 0` that it is under. */
  claim({ claim, path, guard = TRUE }: Goal): string {
    const style = { width: FORMULA_WIDTH, pearlite: true, kept: this.printer.trace.terms.inputs };
    return this.show(implies(guard, claim), path, style);
  }

  /** What the names that have been shown stand for, in the order of their lines. So it is asked for last. */
  names(others: Iterable<Term>): readonly PanelName[] {
    const { printer, mentioned } = this;
    for (const term of others) mentioned.add(term);
    const names: PanelName[] = [];
    for (const term of mentioned) {
      const label = printer.trace.terms.labels.get(term);
      const step = label?.kind === "input" ? undefined : label?.step;
      const entry = step && entryOf(printer, term, step.path, FORMULA_WIDTH / 2);
      if (!entry) continue;
      for (const name of entry.names) mentioned.add(name);
      const { name, meaning, facts } = entry;
      names.push({ name, meaning, facts: facts.map(({ text }) => text), location: this.locationOf(step.span) });
    }
    return names.sort((a, b) => a.location.range.start.line - b.location.range.start.line);
  }

  private final(name: string, final: Term): string {
    const endings = endingsOf(
      this.printer,
      name,
      bare(final),
      this.moment?.between && !this.moment.last.statement ? undefined : this.moment?.last,
      { width: VALUE_WIDTH },
    );
    for (const { value } of endings) for (const term of value?.names ?? []) this.mentioned.add(term);
    return endings.map(({ value, words }) => (value ? `${value.text}, ${words}` : words)).join("\nor ");
  }

  private show(term: Term, path: Term, style: Style): string {
    const { text, names } = this.printer.show(term, path, style);
    for (const name of names) this.mentioned.add(name);
    return text;
  }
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
      return isNamed(reason.place.local) ? `end of ${printPlace(reason.place)}` : "end of a temporary borrow";
    case "checked":
      return "earlier goal";
    default:
      return unreachable(reason);
  }
}
