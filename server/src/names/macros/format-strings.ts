// What a format string asks of its arguments: the variables that it names, and those that are widths and precisions.
const NAME = String.raw`[\p{XID_Start}_]\p{XID_Continue}*`;
const ARGUMENT = String.raw`\d+|${NAME}`;
const COUNT = String.raw`(?:${ARGUMENT})\$|\d+`;
const OPTIONS = String.raw`(?:.?[<^>])?[+-]?#?(?:0(?!\$))?(?<width>${COUNT})?(?:\.(?<precision>\*|${COUNT})?)?`;
const PLACEHOLDER = new RegExp(
  String.raw`\{\{|\{\s*(?<argument>${ARGUMENT})?\s*(?::\s*${OPTIONS}(?<style>[^{}]*))?\}`,
  "gsu",
);

/** A width or a precision, with the function of `std::fmt` that says how large it may be. */
export type Count = { readonly check: "count" | "exponent_precision" } & (
  { readonly argument: number | string } | { readonly literal: string }
);

function placeholders(format: string): Partial<Record<"argument" | "width" | "precision" | "style", string>>[] {
  return [...format.matchAll(PLACEHOLDER)].filter(([text]) => text !== "{{").map(({ groups }) => ({ ...groups }));
}

/** The argument that a count such as `1$` or `width$` stands for. */
function argumentOf(count: string | undefined): number | string | undefined {
  if (!count?.endsWith("$")) return undefined;
  return /^\d/.test(count) ? Number.parseInt(count, 10) : count.slice(0, -1);
}

/** The variables that a format string names itself, as in `{x}` and `{:width$}`. */
export function capturedNames(format: string): string[] {
  const all = placeholders(format).flatMap(({ argument, width, precision }) => [
    argument,
    argumentOf(width),
    argumentOf(precision),
  ]);
  return [...new Set(all.filter((name) => typeof name === "string").filter((name) => !/^\d/.test(name)))];
}

/** The counts that may be too large. rustc itself refuses a literal above `u16::MAX`. */
export function countsOf(format: string): Count[] {
  const counts: Count[] = [];
  let next = 0;
  for (const { argument, width, precision, style = "" } of placeholders(format)) {
    const wide = argumentOf(width);
    if (wide !== undefined) counts.push({ check: "count", argument: wide });
    const check = /^[eE]\s*$/.test(style) ? "exponent_precision" : "count";
    const precise = precision === "*" ? next++ : argumentOf(precision);
    if (precise !== undefined) counts.push({ check, argument: precise });
    else if (precision !== undefined && check !== "count") counts.push({ check, literal: precision });
    if (argument === undefined) next++;
  }
  return counts;
}
