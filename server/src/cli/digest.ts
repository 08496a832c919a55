// What a long list of errors comes to: the confirmed bugs, and then the rest by their cause.
import type { Report, ReportDiagnostic, ReportGoal } from "../../../shared/src/report";
import { plural } from "../../../shared/src/status";
import { memo } from "../../../shared/src/util";

/** With fewer errors, the list is its own summary. */
const MIN_ERRORS = 10;
const MAX_DETAILS = 5;
const MAX_WIDTH = 100;

const UNPROVED: Readonly<Partial<Record<string, string>>> = {
  overflow: "arithmetic that may overflow",
  division: "divisions that may fail",
  shift: "shifts that may overflow",
  bounds: "indices that may be out of bounds",
  unwrap: "unwraps that may fail",
  panic: "panics that may be reached",
  assertion: "assertions",
  precondition: "preconditions of calls",
  postcondition: "postconditions",
};

/** The heading of an error's group, and what tells it from the others there. */
function causeOf({ code, message }: ReportDiagnostic, goal: ReportGoal | undefined): readonly [string, string] {
  if (code === "unsupported") return ["unsupported", message.replace(/;.*/, "")];
  if (message.endsWith("`unsafe` call is sound"))
    return ["unsafe calls without a contract (see `extern_spec!`)", message.replace(/ has no contract.*/, "")];
  const uncontracted = /^(?:.* uses )?(.*?),? (?:which )?has no contract/.exec(message)?.[1];
  if (uncontracted !== undefined) return ["calls without a contract (see `assume-no-panic`)", uncontracted];
  if (goal?.reason === "timeout") return ["out of time", UNPROVED[code] ?? code];
  return goal ? ["not proved, with no bug found", UNPROVED[code] ?? code] : ["other errors", code];
}

function shortened(text: string): string {
  return text.length > MAX_WIDTH ? `${text.slice(0, MAX_WIDTH - 3)}...` : text;
}

function placeOf({ file, line }: ReportDiagnostic): string {
  return `${file}:${line}`;
}

export interface Section {
  readonly heading: string;
  readonly lines: readonly string[];
}

export function digestOf({ functions }: Report, errors: readonly ReportDiagnostic[]): readonly Section[] {
  if (errors.length < MIN_ERRORS) return [];
  const goals = new Map<string, ReportGoal>();
  for (const { file, goals: own } of functions) {
    for (const goal of own.filter(({ status }) => status !== "proved"))
      goals.set(`${file}:${goal.line} ${goal.message}`, goal);
  }
  const bugs: string[] = [];
  const groups = new Map<string, Map<string, ReportDiagnostic[]>>();
  for (const error of errors) {
    const goal = goals.get(`${placeOf(error)} ${error.message.replace(/^not proved: /, "")}`);
    if (goal?.counterexample?.replay === "confirmed") {
      const values = Object.entries(goal.counterexample.values).map(([name, value]) => `${name} = ${value}`);
      const input = values.length > 0 ? `, with ${shortened(values.join(", "))}` : "";
      bugs.push(`${placeOf(error)} in \`${error.function ?? ""}\`: ${error.message}${input}`);
      continue;
    }
    const [heading, detail] = causeOf(error, goal);
    memo(
      memo(groups, heading, () => new Map<string, ReportDiagnostic[]>()),
      detail,
      () => [],
    ).push(error);
  }
  const sections = [...groups].map(([heading, details]) => {
    const sorted = [...details].sort(([, a], [, b]) => b.length - a.length);
    const total = (part: typeof sorted): number => part.reduce((sum, [, each]) => sum + each.length, 0);
    const counted = (count: number, text: string): string => `${String(count).padStart(4)}  ${text}`;
    const lines = sorted
      .slice(0, MAX_DETAILS)
      .map(([detail, all]) => counted(all.length, `${shortened(detail)} (${all.slice(0, 1).map(placeOf).join()})`));
    const rest = sorted.slice(MAX_DETAILS);
    if (rest.length > 0) lines.push(counted(total(rest), `of ${plural(rest.length, "other cause")}`));
    return { heading: `${heading}: ${total(sorted)}`, lines, count: total(sorted) };
  });
  const confirmed = { heading: `confirmed bugs, each with a run that breaks the goal: ${bugs.length}`, lines: bugs };
  return [...(bugs.length > 0 ? [confirmed] : []), ...sections.sort((a, b) => b.count - a.count)];
}
