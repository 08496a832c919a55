// The requests that try edits before they answer: quick fixes, and the search for clauses that no proof needs.
import type { Range } from "../../../shared/src/results";
import { memo } from "../../../shared/src/util";
import { isBug } from "../explain/failure";
import { type Edit, type FixContext, type Problem, problemOf, suggestFixes } from "../explain/fixes";
import { testFor } from "../explain/test-case";
import type { Goal } from "../goals/theory/goal";
import { clausesOf } from "../inference/source";
import { type FileRange, locate, type Span, spanText } from "../syntax/span";
import type { Fix } from "./api";
import { slipOffers } from "./authoring/slips";
import { buildable, buildFixes } from "./buildable";
import { withInference, writingOf } from "./inferred";
import { presumedWriting } from "./presumed";
import { type Check, goalKey } from "../verify/check";
import { type Finding, isError, lacksOnlyVariants } from "../verify/faults";
import { extentOf } from "../verify/items";
import { outcomeOf } from "../verify/results/outcome";
import type { Project } from "../verify/project";
import type { Session } from "../verify/session";
import { outOfReach } from "../verify/inferring/strengthen";
import { Trial } from "../verify/trial";

const OPTIONAL = /^(#\s*\[\s*invariant|proof_assert)\b/;
const PROBING = { effort: "brief", counterexample: true } as const;

interface Offer extends Omit<Fix, "edits" | "problems"> {
  readonly problems: readonly Problem[];
  readonly edits: readonly Edit[];
}

export class Repairs {
  private readonly answers = new WeakMap<AbortSignal, Map<string, readonly Offer[]>>();

  constructor(private readonly session: Session) {}

  async fixes(file: string, range: Range, signal?: AbortSignal): Promise<readonly Fix[]> {
    const { session } = this;
    const project = session.shownProject(file);
    const lines = session.files.lines(file);
    const asked = { file, start: lines.offset(range.start), end: lines.offset(range.end) };
    const stop = untilEdited(session, signal);
    const isStopped = (): boolean => stop.aborted;
    const found: Offer[] = [];
    for (const check of project?.build.byFile.get(file) ?? []) {
      const { def, analyser } = check;
      if (!project || def.kind !== "fn" || !touches(extentOf(def), asked)) continue;
      await session.searchForBugs(check);
      if (isStopped()) return [];
      const failing = check.attempts.filter(
        ({ goal, verdict, stillTrying }) =>
          (verdict ? verdict.status !== "proved" : stillTrying) && touches(locate(goal.span), asked),
      );
      const diagnostics = check.findings.flatMap((finding) =>
        isError(finding) && touches(locate(finding.span), asked) ? [{ ...finding, severity: "error" as const }] : [],
      );
      const clauses = check.inference ? clausesOf(def, check.inference) : [];
      const atClause = clauses.some(({ span, of }) => touches(locate(of ? def.span : span), asked));
      // No invariant mends a bug, and after a false assertion or invariant, which is assumed, false ones can be proved.
      const lacksProof = failing.length > 0 && !check.attempts.some(({ failure }) => isBug(failure));
      if (lacksProof || lacksOnlyVariants(diagnostics) || (atClause && check.status === "verified"))
        found.push(...(await this.invariants(project, check, stop)));
      if (check.presumed && touches(locate(def.span), asked)) {
        const writing = await presumedWriting(session, project, file, check, stop);
        if (writing) found.push({ title: writing.title, edits: writing.edits, kind: "repair", problems: [] });
      }
      if (isStopped()) return [];
      if (failing.length + diagnostics.length === 0) continue;
      found.push(...slipOffers(diagnostics, failing));
      const { types } = analyser;
      const { obligations } = check;
      const context = {
        types,
        def,
        text: lines.text,
        diagnostics,
        failing: failing.map(({ goal }) => goal),
        broken: check.attempts.flatMap(({ goal, failure }) => (isBug(failure) ? goal : [])),
        obligations,
      };
      found.push(...(await this.suggestions(project, check, context, stop)));
      if (isStopped()) return [];
      const [test] = failing.flatMap(({ goal, failure }): Offer[] => {
        const edit = failure && testFor(types, def, obligations?.inputs ?? [], failure, lines.text);
        const title = "Add a #[test] for this counterexample";
        return edit ? [{ title, kind: "test", problems: [problemOf(goal)], edits: [edit] }] : [];
      });
      if (test) found.push(test);
    }
    if (!project) return [];
    const offers = found.map((offer) => ({
      ...offer,
      problems: offer.problems.map((problem) => ({ code: problem.code, range: lines.range(problem) })),
      edits: buildable(session, project, file, offer.edits).map((edit) => ({
        range: lines.range(edit),
        newText: edit.newText,
      })),
    }));
    return [...offers, ...buildFixes(session, project, asked)];
  }

  /** Where inference is off, it is run for this alone. */
  private async invariants(project: Project, check: Check, signal: AbortSignal): Promise<readonly Offer[]> {
    const { session } = this;
    const answers = memo(this.answers, session.unchanged, () => new Map<string, readonly Offer[]>());
    const known = answers.get(check.key);
    if (known) return known;
    const isOff = !session.options.infer || check.analyser.strict;
    if (!isOff && check.phase !== "done") return [];
    const { obligations, findings } = check.analyser.analyse(check.def);
    const mayHelp =
      obligations && check.def.kind === "fn"
        ? outOfReach(check.analyser.types, check.def, obligations)
        : lacksOnlyVariants(findings);
    const source = isOff && mayHelp ? await withInference(session, check, signal) : check;
    const trial = new Trial(session, project, check.def.span.anchor.file);
    const writing = await writingOf(session, trial, check.key, source, signal);
    const open = ({ attempts }: Check): Goal[] =>
      attempts.flatMap((it) => (it.verdict?.status === "proved" ? [] : it.goal));
    const left = new Set(open(source).map(goalKey));
    const problems = [
      ...check.findings.flatMap(({ code, span, lacksVariant }) => (lacksVariant ? { code, ...locate(span) } : [])),
      ...open(check).flatMap((goal) => (left.has(goalKey(goal)) ? [] : problemOf(goal))),
    ];
    const offers = writing ? [{ ...writing, kind: "repair" as const, problems }] : [];
    if (!signal.aborted) answers.set(check.key, offers);
    return offers;
  }

  /** Editors ask again at each move of the cursor, so an answer is kept for as long as the text stands. */
  private async suggestions(
    project: Project,
    check: Check,
    context: Omit<FixContext, "tryEdits">,
    signal: AbortSignal,
  ): Promise<readonly Offer[]> {
    const answers = memo(this.answers, this.session.unchanged, () => new Map<string, readonly Offer[]>());
    const key = JSON.stringify([
      check.key,
      context.broken.length,
      ...[...context.failing, ...context.diagnostics].map(({ span }) => locate(span)),
    ]);
    const known = answers.get(key);
    if (known) return known;
    const trial = new Trial(this.session, project, check.def.span.anchor.file);
    const tryEdits: FixContext["tryEdits"] = (edits, effort = "quick") =>
      trial.run(check.key, edits, { ...(effort === "probing" ? PROBING : { effort }), signal }, (tried) => {
        signal.throwIfAborted();
        return trialOutcome(tried);
      });
    try {
      const offers = await suggestFixes({ ...context, tryEdits });
      answers.set(key, offers);
      return offers;
    } catch (error) {
      if (signal.aborted) return [];
      throw error;
    }
  }

  async unneeded(file: string, signal?: AbortSignal): Promise<readonly Range[]> {
    const { session } = this;
    const project = session.shownProject(file);
    if (!project) return [];
    const checks = project.build.byFile.get(file) ?? [];
    await session.scheduler.finished(checks);
    const trial = new Trial(session, project, file);
    const stop = untilEdited(session, signal);
    const found: Span[] = [];
    for (const check of checks) {
      if (check.phase !== "done" || check.status !== "verified") continue;
      const spans = await unneededIn(check, trial, stop);
      if (stop.aborted) return [];
      check.advise(spans.map(hintAt));
      found.push(...spans);
    }
    session.announce([file], 0);
    return found.map((span) => session.presenter.range(span));
  }
}

function touches(a: FileRange, b: FileRange): boolean {
  return a.file === b.file && a.start <= b.end && b.start <= a.end;
}

function trialOutcome(tried: Check | undefined): Awaited<ReturnType<FixContext["tryEdits"]>> {
  if (!tried)
    return { diagnostics: [{ code: "syntax", message: "the function is gone", start: 0, end: 0 }], goals: [] };
  return {
    diagnostics: tried.findings.filter(isError).map(({ code, message, span }) => ({ code, message, ...locate(span) })),
    goals: tried.attempts.map(({ goal, verdict, failure }) => ({
      kind: goal.kind,
      status: verdict?.status ?? "unknown",
      broken: isBug(failure),
      ...locate(goal.span),
    })),
  };
}

function untilEdited(session: Session, signal: AbortSignal | undefined): AbortSignal {
  return signal ? AbortSignal.any([session.unchanged, signal]) : session.unchanged;
}

/** Each clause is tried without those that were found before it, so all of them can be deleted together. */
async function unneededIn(check: Check, trial: Trial, signal: AbortSignal): Promise<readonly Span[]> {
  const clauses = new Map<number, Span>();
  for (const { clause } of outcomeOf(check).goals) {
    const isOwn = clause?.anchor.file === check.def.span.anchor.file;
    if (isOwn && OPTIONAL.test(spanText(clause))) clauses.set(locate(clause).start, clause);
  }
  const spare: Span[] = [];
  for (const clause of [...clauses.values()].reverse()) {
    const edits = [...spare, clause].map((span): Edit => ({ ...locate(span), newText: "" }));
    const options = { effort: "brief", signal } as const;
    if (await trial.run(check.key, edits, options, (tried) => tried?.status === "verified")) spare.unshift(clause);
  }
  return spare;
}

function hintAt(span: Span): Finding {
  const what = spanText(span).startsWith("#") ? "invariant" : "assertion";
  return { severity: "hint", code: "unneeded", message: `no proof needs this ${what}`, span };
}
