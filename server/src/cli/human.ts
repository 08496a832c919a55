// The report for people, in the layout of rustc's errors.
import { resolve } from "node:path";
import type {
  FunctionStatus,
  Report,
  ReportBaseline,
  ReportDiagnostic,
  ReportLocation,
} from "../../../shared/src/report";
import { memo } from "../../../shared/src/util";
import { lineOf } from "./baseline-file";
import { digestOf } from "./digest";
import { LINE_END } from "../explain/lines";
import { plural } from "../../../shared/src/status";

export interface HumanOptions {
  readonly colour: boolean;
  readonly seconds: number;
  /** The text of a file, by its absolute path. */
  source(file: string): string | undefined;
}

const STYLES = { error: "1;31", warning: "1;33", hint: "1;36", gutter: "1;34", success: "1;32", bold: "1" } as const;
type Style = keyof typeof STYLES;
type Paint = (style: Style, text: string) => string;

interface Label extends ReportLocation {
  readonly message: string;
  readonly primary: boolean;
}

const STATUSES: readonly FunctionStatus[] = ["verified", "failed", "unknown", "rejected", "unsupported", "trusted"];
/** A longer line is cut down to the part around its label. */
const MAX_WIDTH = 160;
const MAX_STALE = 10;
const UNPANICKING = /^no panic in (.*)/;

export function renderHuman(report: Report, options: HumanOptions): string {
  const paint: Paint = (style, text) => (options.colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  const files = new Map<string, readonly string[]>();
  const lineAt = ({ file, line }: ReportLocation): string | undefined =>
    memo(files, file, () => options.source(resolve(file))?.split(LINE_END) ?? [])[line - 1];
  const diagnostics = report.diagnostics.filter(({ baseline }) => baseline !== "known");
  const blocks = diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, lineAt, paint));
  const digest = digestOf(
    report,
    diagnostics.filter(({ severity }) => severity === "error"),
  ).map(({ heading, lines }) => [paint("bold", heading), ...lines.map((line) => `  ${printable(line)}`)].join("\n"));
  return `${[...blocks, ...digest, renderSummary({ ...report, diagnostics }, options.seconds, paint)].join("\n\n")}\n`;
}

function renderDiagnostic(
  diagnostic: ReportDiagnostic,
  lineAt: (location: ReportLocation) => string | undefined,
  paint: Paint,
): string {
  const { severity, code, message, notes = [], related = [] } = diagnostic;
  const labels: Label[] = [
    { ...diagnostic, message: "", primary: true },
    ...related.map((other) => ({ ...other, primary: false })),
  ];
  const margin = " ".repeat(Math.max(...labels.map(({ line }) => String(line).length)));
  const bar = paint("gutter", `${margin} |`);
  const out = [paint(severity, `${severity}[${code}]`) + paint("bold", `: ${printable(message)}`)];
  for (const file of new Set(labels.map((label) => label.file))) {
    const here = labels.filter((label) => label.file === file);
    const [first = diagnostic] = here;
    const arrow = file === diagnostic.file ? "-->" : ":::";
    out.push(`${margin}${paint("gutter", arrow)} ${printable(file)}:${first.line}:${first.column}`, bar);
    let previous: number | undefined;
    for (const label of here.toSorted((a, b) => a.line - b.line)) {
      const text = lineAt(label);
      if (text === undefined) continue;
      const { shown, indent, width } = excerpt(text, label);
      if (previous !== undefined && label.line > previous + 1) out.push(paint("gutter", "..."));
      if (label.line !== previous || text.length > MAX_WIDTH) {
        out.push(`${paint("gutter", `${String(label.line).padStart(margin.length)} |`)} ${shown}`);
      }
      const mark = `${(label.primary ? "^" : "-").repeat(width)} ${printable(label.message)}`.trimEnd();
      out.push(`${bar} ${" ".repeat(indent)}${paint(label.primary ? severity : "gutter", mark)}`);
      previous = label.line;
    }
  }
  if (notes.length > 0) out.push(bar);
  for (const note of notes) {
    out.push(`${margin} ${paint("gutter", "=")} ${printable(note).replaceAll("\n", `\n${margin}   `)}`);
  }
  return out.join("\n");
}

/** A source line as it is shown, and the terminal columns that a label takes on it. */
function excerpt(text: string, label: Label): { shown: string; indent: number; width: number } {
  const start = label.column - 1;
  const end = label.endLine === label.line ? label.endColumn - 1 : text.trimEnd().length;
  const from = text.length > MAX_WIDTH && start > MAX_WIDTH / 2 ? start - MAX_WIDTH / 4 : 0;
  const to = from + MAX_WIDTH;
  const head = from > 0 ? "..." : "";
  return {
    shown: head + printable(text.slice(from, to)) + (to < text.length ? "..." : ""),
    indent: head.length + columns(text.slice(from, start)),
    width: Math.max(1, columns(text.slice(start, Math.min(end, to)))),
  };
}

/** Control characters in a source file must not reach the terminal. */
function printable(text: string): string {
  return text.replaceAll("\t", "    ").replace(/[^\P{Cc}\n]/gu, "\ufffd");
}

const WIDE = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\uff01-\uff60]/u;
const INVISIBLE = /[\p{Mn}\p{Me}\p{Cf}]/u;

function columns(text: string): number {
  let total = 0;
  for (const char of printable(text)) total += INVISIBLE.test(char) ? 0 : WIDE.test(char) ? 2 : 1;
  return total;
}

function renderSummary({ functions, diagnostics, baseline }: Report, seconds: number, paint: Paint): string {
  const goals = functions.flatMap((fn) => fn.goals);
  const proved = goals.filter(({ status }) => status === "proved").length;
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  const counts = STATUSES.flatMap((status) => {
    const count = functions.filter((fn) => fn.status === status).length;
    return count > 0 ? [`${count} ${status}`] : [];
  });
  const verdict =
    errors > 0 ? paint("error", plural(errors, baseline ? "new error" : "error")) : paint("success", "ok");
  const tally = plural(functions.length, "function") + (counts.length > 0 ? ` (${counts.join(", ")})` : "");
  const summary = `${verdict}: ${tally}, ${proved}/${goals.length} goals proved, in ${seconds.toFixed(2)} s`;
  const note = (what: string, names: readonly string[]): string[] =>
    names.length === 0
      ? []
      : [`${paint("bold", "note")}: the proofs rest on ${what}: ${printable([...new Set(names)].sort().join(", "))}`];
  const assumed = functions.flatMap((fn) => fn.assumes ?? []);
  const unverified = functions.flatMap((fn) => fn.restsOn ?? []);
  const helped = functions.filter(({ inferred, status }) => inferred && status === "verified").length;
  const inferred = `${paint("bold", "note")}: clauses were inferred for ${plural(helped, "function")}; \`--fix\` writes them down`;
  return [
    ...(helped > 0 ? [inferred] : []),
    ...note(
      "these trusted items",
      assumed.filter((name) => !UNPANICKING.test(name)),
    ),
    ...note(
      "`assume-no-panic` for",
      assumed.flatMap((name) => UNPANICKING.exec(name)?.[1] ?? []),
    ),
    ...note("these functions, which this run did not verify", unverified),
    ...(baseline ? baselineNotes(baseline).map((text) => `${paint("bold", "note")}: ${printable(text)}`) : []),
    summary,
  ].join("\n");
}

function baselineNotes({ file, written, known, stale }: ReportBaseline): readonly string[] {
  if (written) return [`wrote ${plural(known, "finding")} to ${file}`];
  const gone = stale.slice(0, MAX_STALE).map((entry) => `\n  ${lineOf(entry)}`);
  const more = stale.length > gone.length ? `\n  and ${stale.length - gone.length} more` : "";
  const advice = `${file} lists ${plural(stale.length, "finding")} that this run did not have; \`--write-baseline\` drops`;
  return [
    ...(known > 0 ? [`${file} hides ${plural(known, "known finding")}`] : []),
    ...(stale.length > 0 ? [`${advice}:${gone.join("")}${more}`] : []),
  ];
}
