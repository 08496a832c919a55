// Tells the errors of a run that a baseline lists from those that are new. No line number or message takes part.
import { existsSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import type { BaselineEntry, Report, ReportDiagnostic } from "../../../shared/src/report";
import { memo } from "../../../shared/src/util";
import { writeBaseline } from "./baseline-file";
import type { Selection } from "./selection";
import { LINE_END } from "../explain/lines";

export interface Run {
  /** The absolute paths of the files that were checked. */
  readonly files: readonly string[];
  readonly select: Selection;
  source(file: string): string | undefined;
}

/** With one of these, it is not the intended program that was checked. */
const NEVER_KNOWN: ReadonlySet<string> = new Set(["manifest", "settings", "unreadable"]);
const MAX_TEXT = 60;

/** What a formatter leaves as it is. */
function bare(text: string): string {
  return text.replace(/,(?=\s*[)\]}])|\s/g, "");
}

function keyOf({ file, function: name, code, text }: BaselineEntry): string {
  return JSON.stringify([file.normalize(), bare(name), code, bare(text).slice(0, MAX_TEXT)]);
}

function excerpt(lines: readonly string[], { line, column, endLine, endColumn }: ReportDiagnostic): string {
  const spanned = lines.slice(line - 1, endLine);
  const parts = spanned.map((text, at) =>
    text.slice(at === 0 ? column - 1 : 0, line + at === endLine ? endColumn - 1 : undefined),
  );
  const whole = parts
    .join(" ")
    .replace(/,(?=\s*[)\]}])/g, "")
    .replace(/[\s\p{Cc}]+/gu, " ");
  return new RegExp(`^(\\s*\\S){0,${MAX_TEXT}}`, "u").exec(whole)?.[0].trim() ?? "";
}

/** Functions that a macro writes may share one error. Each needs its own, or a new one would pass unseen. */
function unexplained({ functions, diagnostics }: Report): readonly ReportDiagnostic[] {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const explained = new Set(errors.map((error) => `${error.file} ${error.function}`));
  return functions.flatMap(({ name, file, line, status }): ReportDiagnostic[] => {
    if (status === "verified" || status === "trusted" || explained.has(`${file} ${name}`)) return [];
    const place = { file, line, column: 1, endLine: line, endColumn: 1 };
    return [
      { ...place, severity: "error", code: "unverified", message: `\`${name}\` is not verified`, function: name },
    ];
  });
}

/** `listed` is what the file held before the run. To write it is to accept all that was found. */
export function applyBaseline(
  report: Report,
  { file, write }: { readonly file: string; readonly write: boolean },
  listed: readonly BaselineEntry[],
  run: Run,
): Report {
  const home = dirname(resolve(file));
  const texts = new Map<string, readonly string[]>();
  const entryOf = (error: ReportDiagnostic): BaselineEntry => ({
    file: relative(home, resolve(error.file)).split(sep).join("/"),
    function: error.function ?? "",
    code: error.code,
    text: excerpt(
      memo(texts, error.file, () => run.source(resolve(error.file))?.split(LINE_END) ?? []),
      error,
    ),
  });
  const unmatched = new Map<string, BaselineEntry[]>();
  for (const entry of listed) memo(unmatched, keyOf(entry), () => []).push(entry);
  const found: BaselineEntry[] = [];
  const diagnostics = [...report.diagnostics, ...unexplained(report)].map((diagnostic): ReportDiagnostic => {
    if (diagnostic.severity !== "error") return diagnostic;
    if (NEVER_KNOWN.has(diagnostic.code)) return { ...diagnostic, baseline: "new" };
    const entry = entryOf(diagnostic);
    // Each line stands for one error, so a second one of the same text is new.
    const isKnown = unmatched.get(keyOf(entry))?.pop() !== undefined || write;
    if (isKnown) found.push(entry);
    return { ...diagnostic, baseline: isKnown ? "known" : "new" };
  });
  const checked = new Set(run.files);
  const wasCovered = (entry: BaselineEntry): boolean => {
    const path = resolve(home, entry.file);
    return (checked.has(path) || !existsSync(path)) && (run.select?.(entry.function) ?? true);
  };
  const left = [...unmatched.values()].flat();
  if (write) writeBaseline(file, [...found, ...left.filter((entry) => !wasCovered(entry))]);
  const stale = write ? [] : left.filter(wasCovered);
  return { ...report, diagnostics, baseline: { file, written: write, known: found.length, stale } };
}
