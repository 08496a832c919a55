// Answers questions about a position from the analysis of the function there, without waiting for any proof.
import type { Location, Position, ProofState, Range } from "../../../shared/src/results";
import { calleesOf, contractHover } from "../explain/contracts";
import { valueHints } from "../explain/views/hints";
import { typeHover, variableHover, type View } from "../explain/views/hover";
import { Panel } from "../explain/views/panel";
import { resolveHints } from "../explain/views/resolve-hints";
import { timelineOf } from "../explain/views/timeline";
import { Printer } from "../explain/values/printer";
import type { Term } from "../logic/term";
import { type Target, targetAt } from "../explain/target";
import { startLine, traceOf } from "../explain/values/trace";
import { Refusal } from "../syntax/diagnostic";
import type { Binding } from "../types/tree";
import type { Check } from "../verify/check";
import { extentOf, hasGoals, isDerived } from "../verify/items";
import type { Session } from "../verify/session";
import type { Hover, InlayHint } from "./api";
import { runOf } from "./drafts";
import { inferredHover, summaryHover } from "./inferred";
import { presumedHover } from "./presumed";
import { type Subject, Subjects } from "./subjects";

const RANK = { refuted: 0, unknown: 1, pending: 2, proved: 3 } as const;

export class Inspector {
  private readonly subjects: Subjects;

  constructor(private readonly session: Session) {
    this.subjects = new Subjects(session);
  }

  hover(file: string, position: Position): Hover | undefined {
    const at = this.session.files.lines(file).offset(position);
    const build = this.session.shownProject(file)?.build;
    const check = build?.checkAt(file, at);
    const inferred = check && [
      presumedHover(build?.byFile.get(file) ?? [], file, at),
      inferredHover(check, at, build?.begun ?? []),
    ];
    const span = inferred?.find((each) => each)?.span;
    const markdown = inferred?.flatMap((each) => each?.markdown ?? []).join("\n\n") ?? "";
    if (span) return { markdown, range: this.session.presenter.range(span) };
    return this.valueHover(file, position, check);
  }

  private valueHover(file: string, position: Position, check: Check | undefined): Hover | undefined {
    const found = this.targetAt(file, position);
    if (!found) return undefined;
    const { subject, target, offset } = found;
    let markdown: string | undefined;
    try {
      if (target.kind === "item") {
        const summary = check && summaryHover(check, target.instance.def);
        markdown = summary ?? contractHover(calleesOf(subject.types, subject.def, target.instance));
      }
      if (target.kind === "variable") markdown = this.variableHover(subject, target.binding, offset);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    return markdown === undefined ? undefined : { markdown, range: this.session.files.lines(file).range(target.range) };
  }

  definition(file: string, position: Position): Location | undefined {
    const found = this.targetAt(file, position);
    if (!found) return undefined;
    const { subject, target } = found;
    const span =
      target.kind === "item"
        ? calleesOf(subject.types, subject.def, target.instance)[0]?.span
        : target.kind === "variable"
          ? target.binding.span
          : target.span;
    return span && this.session.presenter.location(span);
  }

  /** Only functions whose verification has begun have hints, so that asking for them never holds up a verdict. */
  inlayHints(file: string, range?: Range): readonly InlayHint[] {
    const lines = this.session.files.lines(file);
    return (this.session.shownProject(file)?.build.byFile.get(file) ?? []).flatMap((check) => {
      const { start, end } = extentOf(check.def);
      if (range && (end < lines.offset(range.start) || start > lines.offset(range.end))) return [];
      const view = (check.phase === "running" || check.phase === "done") && !isDerived(check.def) && this.view(check);
      if (!view) return [];
      const body = view.trace.mir && (check.inference?.body ?? check.analyser.types.body(view.trace.mir.owner));
      const hints = [...(body ? resolveHints(new Printer(view.trace, lines), body.value) : []), ...valueHints(view)];
      return hints.map(({ offset, ...hint }) => ({ ...hint, position: lines.position(offset) }));
    });
  }

  proofState(file: string, position: Position): ProofState | undefined {
    const { files, presenter } = this.session;
    const build = this.session.shownProject(file)?.build;
    const offset = files.lines(file).offset(position);
    const check = build?.checkAt(file, offset);
    if (!build || !check || !hasGoals(check.def)) return undefined;
    const result = presenter.function(check, build);
    const view = this.view(check);
    const base = { file, function: result, line: position.line };
    const printer = view && new Printer(view.trace, view.lines);
    const moment = view?.trace.momentAt(offset, view.lines);
    const panel = printer && new Panel(printer, moment, offset, (span) => presenter.location(span));
    const goals = result.goals.map((goal, index) => {
      const own = result.stale ? undefined : view?.trace.obligations.goals[index];
      return { ...goal, claim: panel && own ? panel.claim(own) : "" };
    });
    goals.sort((a, b) => RANK[a.status] - RANK[b.status]);
    if (!panel) return { ...base, goals, variables: [], facts: [], names: [], timeline: { lines: [], borrows: [] } };
    const mentioned = new Set<Term>();
    return {
      ...base,
      goals,
      variables: panel.variables(view.witnesses),
      facts: panel.facts(),
      timeline: timelineOf(printer, view.witnesses[0], extentOf(check.def), mentioned),
      names: panel.names(mentioned),
    };
  }

  private targetAt(file: string, position: Position): { subject: Subject; target: Target; offset: number } | undefined {
    const lines = this.session.files.lines(file);
    const offset = lines.offset(position);
    const subject = this.subjects.at(file, offset);
    const target = subject && targetAt(subject.types, subject.def, lines.text, offset);
    return subject && target && { subject, target, offset };
  }

  private variableHover({ check, types, def, draft }: Subject, binding: Binding, offset: number): string | undefined {
    if (!draft) {
      const view = this.view(check);
      return view && variableHover(view, types.contract(def), binding, offset);
    }
    const lines = this.session.files.lines(def.span.anchor.file);
    const run = runOf(draft);
    const view = run && { trace: traceOf(def, run), lines, witnesses: [] };
    const gaps = draft.gaps.map((gap) => startLine(gap, lines));
    return (view && variableHover(view, types.contract(def), binding, offset, gaps)) ?? typeHover(binding);
  }

  private view({ def, attempts, obligations }: Check): View | undefined {
    if (!obligations) return undefined;
    const witnesses = attempts.flatMap(({ failure }) => failure?.witness ?? []);
    return { trace: traceOf(def, obligations), lines: this.session.files.lines(def.span.anchor.file), witnesses };
  }
}
