// Turns checks into the plain results that the editor and the command line show.
import type {
  FileResults,
  FunctionResult,
  Location,
  Position,
  Problem,
  Range,
  Summary,
} from "../../../../shared/src/results";
import { memo } from "../../../../shared/src/util";
import type { LineIndex } from "../../explain/lines";
import type { Def, FnDef } from "../../names/defs";
import { escapes } from "../../rules/escapes";
import type { Body } from "../../syntax/ast";
import { type Anchor, locate, type Respacing, type Span, spanText } from "../../syntax/span";
import { walk } from "../../types/body/walk";
import type { Check } from "../check";
import { type Finding, isError } from "../faults";
import type { FileStore } from "../../project/files";
import { assumptionName } from "../foundations";
import { extentOf, isDerived, isFunction, specOf } from "../items";
import { type History, isSuspended, type Outcome, outcomeOf, UNCHECKED } from "./outcome";
import type { Build } from "../build";
import { type Project, usesContracts } from "../project";
import { BUILD } from "../rustc/obstacle";
import { obstaclesIn } from "../rustc/obstacles";
import type { Notice } from "../../project/settings";

/** Where a piece of text stood. Its ranges are the same for as long as it starts there. */
interface Pin {
  readonly anchor: Anchor;
  readonly respaced: Respacing | undefined;
  readonly at: Position;
}

interface Shown {
  readonly outcome: Outcome;
  readonly body: Body | undefined;
  readonly pins: readonly Pin[];
  readonly result: FunctionResult;
}

export class Presenter {
  private readonly shown = new WeakMap<Check, Shown>();
  private readonly outcomes = new WeakMap<Check, { readonly revision: number; readonly outcome: Outcome }>();

  constructor(
    private readonly files: FileStore,
    private readonly history: History,
  ) {}

  range(span: Span): Range {
    return this.files.lines(span.anchor.file).range(locate(span));
  }

  location(span: Span): Location {
    return { file: span.anchor.file, range: this.range(span) };
  }

  /** `projects` are those that own the file and are to be shown. `notices` are those of all projects. */
  file(file: string, projects: readonly Project[], notices: readonly Notice[]): FileResults {
    const versions: FunctionResult[][] = [];
    const problems = notices.filter((notice) => notice.file === file).map((notice) => this.notice(notice));
    for (const project of projects) {
      const { build } = project;
      const functions: FunctionResult[] = [];
      versions.push(functions);
      // Ordinary code in a crate with contracts would otherwise be covered in squiggles that nobody asked for.
      const quiet = !project.pinned && !project.askedFiles.has(file) && !usesContracts(this.files.text(file));
      const add = (findings: readonly Finding[], stale: boolean, asked: boolean): void => {
        for (const finding of findings) {
          if (asked || finding.code !== "unsupported") problems.push(this.problem(finding, stale));
        }
      };
      // For a file that cannot be read, the notice names the cause.
      const general = this.files.error(file)
        ? []
        : build.crate.diagnostics.filter(({ span }) => span.anchor.file === file);
      add(general, false, project.whole && !quiet);
      const obstacles = project.whole ? obstaclesIn(build, this.files, file) : [];
      for (const { span, message } of obstacles)
        problems.push(this.problem({ severity: "warning", code: BUILD, message, span }, false));
      const lines = this.files.lines(file);
      for (const check of build.byFile.get(file) ?? []) {
        const asked = !quiet || project.askedChecks.has(check.key);
        const outcome = this.outcome(check);
        const old = this.staleOutcome(check);
        if (outcome.findings.length > 0) add(outcome.findings, false, asked);
        if (old) add(old.findings, true, asked);
        if (isFunction(check.def) || (old ?? outcome).goals.length > 0)
          functions.push(this.shownFunction(check, build, lines, outcome, old));
      }
    }
    const unique = new Map<string, Problem>();
    for (const problem of problems) {
      const { range, message, stale, related } = problem;
      memo(unique, JSON.stringify([range, message, stale, related[0]?.range]), () => problem);
    }
    const sorted = [...unique.values()].sort(
      ({ range: { start: a } }, { range: { start: b } }) => a.line - b.line || a.character - b.character,
    );
    const functions = worstOf(versions, ({ name, nameRange: { start }, status }) => ({
      place: `${start.line} ${start.character} ${name}`,
      status,
    }));
    return { file, version: this.files.open.get(file), functions, problems: sorted };
  }

  /** The very same object for as long as nothing in it changes, so that a listener can tell what is new at no cost. */
  function(check: Check, build: Build): FunctionResult {
    const lines = this.files.lines(check.def.span.anchor.file);
    return this.shownFunction(check, build, lines, this.outcome(check), this.staleOutcome(check));
  }

  private shownFunction(
    check: Check,
    build: Build,
    lines: LineIndex,
    outcome: Outcome,
    old: Outcome | undefined,
  ): FunctionResult {
    const { def } = check;
    const body = def.kind === "fn" ? def.ast.body : undefined;
    const known = this.shown.get(check);
    const stands = ({ anchor, respaced, at }: Pin): boolean =>
      anchor.respaced === respaced && lines.isAt(at, anchor.offset);
    if (known?.outcome === outcome && known.body === body && !old && known.pins.every(stands)) return known.result;
    const result = this.functionResult(check, build, outcome, old);
    if (old || isCheckedAtCalls(def, build)) return result;
    const spans = [def.span, body?.span, ...outcome.goals.flatMap(({ span, clause }) => [span, clause])];
    const anchors = new Set(spans.flatMap((span) => span?.anchor ?? []));
    this.shown.set(check, {
      outcome,
      body,
      result,
      pins: [...anchors].map((anchor) => ({ anchor, respaced: anchor.respaced, at: lines.position(anchor.offset) })),
    });
    return result;
  }

  private functionResult(check: Check, build: Build, outcome: Outcome, old: Outcome | undefined): FunctionResult {
    const { def } = check;
    const { goals, assumes, inferred } = old ?? outcome;
    return {
      name: check.name(),
      range: this.files.lines(def.span.anchor.file).range(extentOf(def)),
      nameRange: this.range(def.span),
      status: outcome.status,
      stale: old !== undefined,
      derived: isDerived(def) || undefined,
      goals: goals.map(({ span, clause, ...goal }) => ({
        ...goal,
        range: this.range(span),
        clause: clause && this.range(clause),
      })),
      checkedAtCalls:
        check.phase === "done" && isCheckedAtCalls(def, build) && !escapes(build.analyser.types, def)
          ? countCalls(def, build)
          : undefined,
      assumes,
      ...(inferred.length > 0 && {
        inferred: inferred.map(({ span, ...clause }) => ({ ...clause, range: this.range(span) })),
      }),
    };
  }

  /** `files` has, for each file, its checks in each crate that owns it. */
  summary(files: readonly (readonly (readonly Check[])[])[]): Summary {
    const checks = files.flatMap((versions) =>
      worstOf(versions, (check) => ({
        place: `${locate(check.def.span).start} ${check.name()}`,
        status: this.outcome(check).status,
      })),
    );
    const counts = {
      verified: 0,
      failed: 0,
      unknown: 0,
      rejected: 0,
      unsupported: 0,
      trusted: 0,
      unchecked: 0,
      running: 0,
    };
    const users = new Map<Def, string[]>();
    const functions = checks
      .filter(({ def }) => isFunction(def))
      .map((check) => {
        const { status } = this.outcome(check);
        counts[status]++;
        if (status === "trusted") memo(users, check.def, () => []);
        for (const def of check.assumes) memo(users, def, () => []).push(check.name());
        return { ...this.location(check.def.span), name: check.name(), status };
      });
    const trusted = [...users].map(([def, usedBy]) => ({
      ...this.location(def.span),
      name: assumptionName(def),
      usedBy,
    }));
    return { counts, functions, trusted };
  }

  private outcome(check: Check): Outcome {
    const known = this.outcomes.get(check);
    if (known?.revision === check.revision) return known.outcome;
    const outcome = outcomeOf(check);
    this.outcomes.set(check, { revision: check.revision, outcome });
    return outcome;
  }

  /** The old results stand in until there are new goals, and for as long as the text does not parse. */
  private staleOutcome(check: Check): Outcome | undefined {
    if (check.waits) return this.history.outcome(check) ?? UNCHECKED;
    const replaced = check.phase === "done" ? !isSuspended(check) : check.attempts.length > 0;
    return replaced ? undefined : this.history.outcome(check);
  }

  private problem({ span, severity, code, message, notes = [], related = [] }: Finding, stale: boolean): Problem {
    const [headline = "", ...rest] = message.split("\n");
    return {
      range: this.range(span),
      severity,
      code,
      message: headline,
      notes: [...rest, ...notes],
      related: related.map((other) => ({ ...this.location(other.span), message: other.message })),
      stale,
    };
  }

  private notice({ file, line, code, message, severity = "error" }: Notice): Problem {
    const lines = this.files.lines(file);
    const range = lines.range(lines.line(line - 1));
    return { range, severity, code, message, notes: [], related: [], stale: false };
  }
}

const WORST_FIRST: readonly FunctionResult["status"][] = [
  "failed",
  "rejected",
  "unknown",
  "unsupported",
  "running",
  "trusted",
  "verified",
  "unchecked",
];

/** A function that is compiled in several crates is shown once, as it fares worst. */
function worstOf<T>(
  versions: readonly (readonly T[])[],
  describe: (item: T) => { readonly place: string; readonly status: FunctionResult["status"] },
): readonly T[] {
  if (versions.length <= 1) return versions[0] ?? [];
  const worst = new Map<string, { readonly item: T; readonly rank: number }>();
  for (const version of versions) {
    // The functions that one macro call or derive makes may share their place.
    const seen = new Map<string, number>();
    for (const item of version) {
      const { place, status } = describe(item);
      const count = (seen.get(place) ?? 0) + 1;
      seen.set(place, count);
      const [key, rank] = [`${place} ${count}`, WORST_FIRST.indexOf(status)];
      if (rank < (worst.get(key)?.rank ?? Infinity)) worst.set(key, { item, rank });
    }
  }
  return [...worst.values()].map(({ item }) => item);
}

function isCheckedAtCalls(def: Def, { analyser }: Build): def is FnDef {
  return def.kind === "fn" && !analyser.strict && specOf(def)?.transparent === true;
}

function countCalls(helper: FnDef, { crate, analyser }: Build): number {
  let calls = 0;
  for (const def of crate.defs) {
    if (def.kind !== "fn" || !def.ast.body || !spanText(def.ast.body.span).includes(helper.name)) continue;
    if (specOf(def)?.trusted || analyser.wellFormedness(def).some(isError)) continue;
    const body = analyser.types.body(def);
    if (body) walk(body.value, (expr) => (calls += expr.kind === "call" && expr.callee.def === helper ? 1 : 0));
  }
  return calls;
}
