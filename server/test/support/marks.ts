// Compares a report with the marks in a program. A line that ends in `//~ CODE..` must get an error of each of those
// codes, and no other line may get one.
import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { Report } from "../../../shared/src/report";

/** Each way in which the report departs from the marks in the files. */
export function mismatches(files: readonly string[], report: Report, base: string): string[] {
  const expected = new Set<string>();
  for (const file of files) {
    for (const [index, line] of readFileSync(file, "utf8").split("\n").entries()) {
      for (const code of /\/\/~ (.*)$/.exec(line.trimEnd())?.[1]?.trim().split(/\s+/) ?? []) {
        expected.add(`${relative(base, file)}:${index + 1}: ${code}`);
      }
    }
  }
  // A fault in the search for a bug is only a warning, as the verdicts stand.
  const errors = report.diagnostics.filter(({ severity, code }) => severity === "error" || code === "internal-error");
  const found = new Map(
    errors.map((error) => [`${relative(base, resolve(base, error.file))}:${error.line}: ${error.code}`, error]),
  );
  const problems = [
    ...[...expected].filter((mark) => !found.has(mark)).map((mark) => `${mark} is expected, but was not reported`),
    ...[...found].flatMap(([mark, { message, notes = [] }]) =>
      expected.has(mark) ? [] : [[`${mark} is not expected: ${message}`, ...notes].join("\n    ")],
    ),
  ];
  const passed = report.functions.filter(({ status }) => status === "verified" || status === "trusted");
  if (report.functions.length - passed.length > 0 && errors.length === 0)
    problems.push("a function fails with no error");
  if (report.functions.length + expected.size === 0) problems.push("there is nothing in it to check");
  return problems;
}
