// The report of a finished run, which every output format is made from.
import { isAbsolute, relative, sep } from "node:path";
import type { Report, ReportDiagnostic, ReportFunction, ReportGoal, ReportLocation } from "../../../shared/src/report";
import type { GoalResult, Location, Range } from "../../../shared/src/results";
import { memo } from "../../../shared/src/util";
import type { Workspace } from "../ide/api";

/** Files within `base` are named relative to it, with forward slashes. */
export function buildReport(workspace: Workspace, base: string): Report {
  function nameOf(file: string): string {
    const path = relative(base, file);
    return path.split(sep)[0] === ".." || isAbsolute(path) ? file : path.split(sep).join("/");
  }
  function locationOf({ file, range: { start, end } }: Location): ReportLocation {
    const [line, endLine] = [start.line + 1, end.line + 1];
    return { file: nameOf(file), line, column: start.character + 1, endLine, endColumn: end.character + 1 };
  }

  const functions: ReportFunction[] = [];
  const diagnostics: ReportDiagnostic[] = [];
  for (const file of workspace.files().toSorted()) {
    const results = workspace.results(file);
    const gaps = new Map<string, Set<string>>();
    for (const { name, nameRange, restsOn } of workspace.gaps(file)) {
      for (const other of restsOn) memo(gaps, keyOf(name, nameRange), () => new Set()).add(other);
    }
    for (const { name, nameRange, status, goals, assumes, inferred, checkedAtCalls, stale } of results.functions) {
      if (status === "unchecked") continue;
      const restsOn = gaps.get(keyOf(name, nameRange));
      functions.push({
        name,
        file: nameOf(file),
        line: nameRange.start.line + 1,
        status: status === "running" ? "unknown" : status,
        goals: stale ? [] : goals.map(goalOf),
        ...(assumes.length > 0 && !stale ? { assumes } : {}),
        ...(restsOn ? { restsOn: [...restsOn].sort() } : {}),
        ...(inferred && !stale
          ? { inferred: inferred.map(({ range, ...clause }) => ({ ...clause, line: range.start.line + 1 })) }
          : {}),
        checkedAtCalls,
      });
    }
    for (const { range, severity, code, message, notes, related, stale } of results.problems) {
      if (stale || severity === "info") continue;
      diagnostics.push({
        ...locationOf({ file, range }),
        severity,
        code,
        message,
        notes,
        related: related.map((other) => ({ ...locationOf(other), message: other.message })),
        function: results.functions.findLast((each) => holds(each.range, range))?.name,
      });
    }
  }
  return { version: 1, functions, diagnostics };
}

function holds(outer: Range, { start }: Range): boolean {
  const order = (a: Range["start"], b: Range["start"]): number => a.line - b.line || a.character - b.character;
  return order(outer.start, start) <= 0 && order(start, outer.end) < 0;
}

function keyOf(name: string, { start }: Range): string {
  return `${start.line} ${start.character} ${name}`;
}

function goalOf({ kind, range, message, status, ms, reason, counterexample, searched }: GoalResult): ReportGoal {
  const line = range.start.line + 1;
  return {
    kind,
    line,
    message,
    status: status === "pending" ? "unknown" : status,
    ms,
    reason,
    counterexample,
    searched,
  };
}

export function passes({ functions, diagnostics, baseline }: Report): boolean {
  // With a baseline, each function that falls short has an error of its own.
  if (baseline) return diagnostics.every((each) => each.baseline !== "new");
  return (
    functions.every(({ status }) => status === "verified" || status === "trusted") &&
    diagnostics.every(({ severity }) => severity !== "error")
  );
}
