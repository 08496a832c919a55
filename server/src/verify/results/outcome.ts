// What a check has to show, apart from the terms behind it, so that it can outlive the text that it was found in.
import { lineOf } from "../../../../shared/src/status";
import type { UnknownReason } from "../../../../shared/src/report";
import type { FunctionResult } from "../../../../shared/src/results";
import { memo } from "../../../../shared/src/util";
import { isBug } from "../../explain/failure";
import { asBug, asMissingProof, searchNote } from "../../explain/wording";
import { isWantOfPresumption } from "../../inference/presume/examine";
import { presumedClause } from "../../inference/presume/source";
import { clausesOf, type InferredClause } from "../../inference/source";
import type * as solver from "../../solver/solver";
import { type Anchor, locate, type Span } from "../../syntax/span";
import { type Attempt, type Check, goalKey, type GoalOutcome } from "../check";
import { type Finding, isError } from "../faults";
import { assumptionName } from "../foundations";
import type { Edit } from "../../project/files";
import { offsetMap } from "../../project/edits";

export interface Outcome {
  readonly status: FunctionResult["status"];
  readonly goals: readonly GoalOutcome[];
  readonly findings: readonly Finding[];
  readonly assumes: readonly string[];
  readonly inferred: readonly InferredClause[];
}

const REASONS: Readonly<Record<solver.UnknownReason, readonly [UnknownReason, string]>> = {
  "gave-up": [
    "no-counterexample",
    "no counterexample was found: a contract, an invariant or a `proof_assert!` may be missing",
  ],
  timeout: ["timeout", "the solver ran out of time: add a `proof_assert!` as a step, or raise the limit"],
  error: ["solver-error", "the solver failed"],
};

const OPEN = "not proved, which does not mean that it is wrong: give the function a contract with `extern_spec!`";
const ASSUMABLE = ", or list it under `assume-no-panic` in portent.toml";

const STILL_TRYING = "not proved yet: still trying other strategies";
const STILL_SEARCHING = "still looking for a run that breaks it";

const UNTRIED = { severity: "error", code: "solver-error", message: "not checked, as Z3 does not start" } as const;

function isUntried({ verdict, failure }: Attempt): boolean {
  return verdict?.status === "unknown" && verdict.untried === true && !failure;
}

function withheld(attempt: Attempt): Attempt {
  const { goal, verdict } = attempt;
  return verdict && verdict.status !== "proved" && isWantOfPresumption(goal) ? { goal, stillTrying: true } : attempt;
}

export const UNCHECKED: Outcome = { status: "unchecked", goals: [], findings: [], assumes: [], inferred: [] };

export function outcomeOf(check: Check): Outcome {
  const { phase, attempts, def } = check;
  const status = phase === "done" ? check.status : phase === "unchecked" ? phase : "running";
  if (check.waits) return { ...UNCHECKED, status };
  // A goal may be refuted only because the solver was denied a definition, so an error hides the verdicts.
  const shown = check.findings.some(isError) ? [] : check.withholds ? attempts.map(withheld) : attempts;
  const tried = shown.filter((attempt) => !isUntried(attempt));
  const place = (span: Span): Span => (span.anchor.file === def.span.anchor.file ? span : def.span);
  const own = check.inference && def.kind === "fn" ? clausesOf(def, check.inference) : [];
  const inferred = check.findings.some(isError) ? [] : [...(check.presumed?.all.map(presumedClause) ?? []), ...own];
  const said = (clause: InferredClause): string =>
    clause.of ? `\`${clause.text}\` of \`${clause.of}\`` : `\`${lineOf(clause)}\``;
  const lines = inferred
    .filter(({ kind }) => kind !== "logic")
    .map(said)
    .join(", ");
  const established = (finding: Finding): Finding =>
    lines && finding.severity === "error"
      ? { ...finding, notes: [...(finding.notes ?? []), `inferred and proved, but not enough for this: ${lines}`] }
      : finding;
  return {
    status,
    inferred,
    goals: shown.map((attempt) => goalOutcome(attempt, place)),
    findings: [
      ...check.findings,
      ...(shown.some(isUntried) ? [{ ...UNTRIED, span: def.span }] : []),
      ...distinct(tried.flatMap((attempt) => goalFinding(attempt, place).map((each) => withSlip(each, attempt)))).map(
        established,
      ),
      ...check.advice,
    ],
    assumes: [...check.assumes.map(assumptionName), ...check.takenNotToPanic.map((name) => `no panic in ${name}`)],
  };
}

function goalOutcome(
  { goal, verdict, stillTrying, failure, searched }: Attempt,
  place: (span: Span) => Span,
): GoalOutcome {
  return {
    kind: goal.kind,
    message: isBug(failure) ? asBug(goal.message) : goal.message,
    span: place(goal.span),
    clause: goal.clause && place(goal.clause),
    status: failure ? "refuted" : (verdict?.status ?? "pending"),
    stillTrying,
    ms: Math.round(verdict?.ms ?? 0),
    reason: verdict?.status === "unknown" && !failure ? REASONS[verdict.reason][0] : undefined,
    counterexample: failure?.counterexample,
    searched,
  };
}

function goalFinding(
  { goal, verdict, stillTrying, failure, awaitsSearch, searched }: Attempt,
  place: (span: Span) => Span,
): Finding[] {
  if (verdict ? verdict.status === "proved" : !stillTrying) return [];
  const span = place(goal.span);
  const related = [
    ...(span === goal.span ? [] : [{ span: goal.span, message: "the goal comes from here" }]),
    ...goal.related,
    ...(failure?.related ?? []),
  ];
  if (!verdict) return [{ severity: "info", code: goal.kind, message: STILL_TRYING, span, related }];
  const error = { severity: "error", code: goal.kind, span } as const;
  if (failure && isBug(failure)) {
    // The goal of a helper is reported at its call, and its own message is related to it.
    const stated = related.map((other) => ({ ...other, message: asBug(other.message) }));
    return [{ ...error, message: asBug(goal.message), related: stated, notes: failure.notes }];
  }
  const unknown =
    verdict.status === "unknown"
      ? [
          [
            goal.open
              ? OPEN + (goal.message.includes("whether it panics") ? ASSUMABLE : "")
              : REASONS[verdict.reason][1],
            verdict.detail,
          ].filter(Boolean),
        ]
      : [];
  const tried = awaitsSearch ? STILL_SEARCHING : searched && searchNote(searched);
  const notes = [...(tried ? [tried] : []), ...(failure?.notes ?? []), ...unknown.map((parts) => parts.join(": "))];
  return [{ ...error, message: goal.open ? goal.message : asMissingProof(goal.message), related, notes }];
}

function withSlip(finding: Finding, { slip, idleLemma }: Attempt): Finding {
  const causes = [slip?.note, idleLemma].filter((note) => note !== undefined);
  return causes.length > 0 ? { ...finding, notes: [...causes, ...(finding.notes ?? [])] } : finding;
}

/** Unrolled loops and inlined helpers repeat a goal, which is reported once. */
function distinct(findings: readonly Finding[]): readonly Finding[] {
  const first = new Map<string, Finding>();
  for (const finding of findings) {
    const places = [finding, ...(finding.related ?? []).slice(0, 1)].map(({ span }) => locate(span));
    memo(first, JSON.stringify([finding.message, places]), () => finding);
  }
  return [...first.values()];
}

interface Entry {
  readonly file: string;
  readonly suspects: ReadonlySet<string>;
  outcome: Outcome;
}

/** The results of checks whose text has changed since. They follow the edits, and are only ever shown as stale. */
export class History {
  private readonly entries = new Map<string, Entry>();
  private pruned: Iterable<Check> | undefined;

  outcome(check: Check): Outcome | undefined {
    return this.entries.get(check.key)?.outcome;
  }

  suspects(check: Check): ReadonlySet<string> | undefined {
    return this.entries.get(check.key)?.suspects;
  }

  /** Call it before the check is reset, and then `follow` the edit. */
  remember(check: Check): void {
    if (check.phase !== "done" || isSuspended(check)) return;
    const failed = check.attempts.filter(({ verdict }) => verdict?.status !== "proved");
    const suspects = new Set(failed.map(({ goal }) => goalKey(goal)));
    this.entries.set(check.key, { file: check.def.span.anchor.file, suspects, outcome: outcomeOf(check) });
  }

  forget(key: string): void {
    this.entries.delete(key);
  }

  forgetFiles(files: ReadonlySet<string>): void {
    for (const [key, { file }] of this.entries) if (files.has(file)) this.entries.delete(key);
  }

  /** Forgets the items of these checks' files that are no longer there, as typing a name makes one for each letter. */
  prune(listed: Iterable<Check>): void {
    if (listed === this.pruned || this.entries.size === 0) return;
    this.pruned = listed;
    const checks = [...listed];
    // An unclosed brace hides the items after it for a while.
    if (checks.some(({ def }) => def.kind === "broken")) return;
    const keys = new Set(checks.map(({ key }) => key));
    const files = new Set(checks.map(({ def }) => def.span.anchor.file));
    for (const [key, { file }] of this.entries) if (files.has(file) && !keys.has(key)) this.entries.delete(key);
  }

  follow({ file, before, after }: Edit): void {
    if (this.entries.size === 0) return;
    const offsets = offsetMap(before, after);
    const detached: Anchor = { file, offset: 0, text: "" };
    const live = new Map<Anchor, boolean>();
    const move = (span: Span): Span => {
      const { anchor } = span;
      // The document has already moved the anchors that it kept.
      const isLive = (): boolean =>
        anchor.text !== "" && after.startsWith((anchor.respaced ?? anchor).text, anchor.offset);
      if (anchor.file !== file || memo(live, anchor, isLive)) return span;
      const { start, end } = locate(span);
      return { anchor: detached, start: offsets.map(start), end: offsets.map(end) };
    };
    for (const entry of this.entries.values()) {
      const { goals, findings, inferred } = entry.outcome;
      entry.outcome = {
        ...entry.outcome,
        inferred: inferred.map((clause) => ({ ...clause, span: move(clause.span) })),
        goals: goals.map((goal) => ({ ...goal, span: move(goal.span), clause: goal.clause && move(goal.clause) })),
        findings: findings.map((finding) => ({
          ...finding,
          span: move(finding.span),
          related: finding.related?.map((related) => ({ ...related, span: move(related.span) })),
        })),
      };
    }
  }
}

/** Whether the text is too unfinished for new results to replace the old. */
export function isSuspended({ def, findings, waits }: Check): boolean {
  return waits || def.kind === "broken" || findings.some(({ code }) => code === "syntax");
}
