// Turns what a stage throws into a diagnostic: a refusal as it is, and anything else as a report of a bug.
import { version } from "../../../package.json";
import { Interrupted } from "../db/interrupt";
import type { SlipFix } from "../explain/slips/fixes";
import { type Diagnostic, Refusal } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import { TypeTooLarge } from "../types/subst";

/** A diagnostic of any layer, with the further lines that only the last ones add. */
export interface Finding extends Omit<Diagnostic, "severity"> {
  readonly severity: "error" | "warning" | "info" | "hint";
  readonly notes?: readonly string[];
  /** For an error that is one of the usual slips. */
  readonly fix?: SlipFix;
}

const STACK_FRAMES = 8;

/** A headline, then what a bug report needs. */
export function faultReport(error: unknown): readonly [string, ...string[]] {
  const message = error instanceof Error ? error.message : String(error);
  const frames = (error instanceof Error ? (error.stack ?? "") : "").split("\n").filter((line) => /^\s+at /.test(line));
  return [
    `internal error: ${message}`,
    "This is a bug in Portent. Please report it with this message and the code that it points at.",
    [
      `portent ${version}, Node ${process.version}, ${process.platform} ${process.arch}`,
      ...frames.slice(0, STACK_FRAMES).map((frame) => frame.trim()),
    ].join("\n"),
  ];
}

/** `span` is where to report an error that has no place of its own. */
export function findingOf(error: unknown, span: Span): Finding {
  if (error instanceof Interrupted) throw error;
  if (error instanceof Refusal) return error.diagnostic;
  if (error instanceof TypeTooLarge) return { severity: "error", code: "unsupported", message: error.message, span };
  const [message, ...notes] = faultReport(error);
  if (error instanceof RangeError && error.message.includes("call stack")) {
    const advice = "this item is nested too deeply for Portent; split it into smaller parts";
    return { severity: "error", code: "unsupported", message: advice, span, notes: notes.slice(1) };
  }
  return { severity: "error", code: "internal-error", message, span, notes };
}

export function isError({ severity }: Finding): boolean {
  return severity === "error";
}

/** Whether there are errors, and a variant would mend each of them. */
export function lacksOnlyVariants(findings: readonly Finding[]): boolean {
  const errors = findings.filter(isError);
  return errors.length > 0 && errors.every(({ lacksVariant }) => lacksVariant);
}

/** Whether Portent fell short, rather than the code. */
export function isShortfall({ code }: Finding): boolean {
  return code === "unsupported" || code === "internal-error";
}
