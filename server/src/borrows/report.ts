// What the checks of this folder have in common when they report an error.
import type { Place } from "../mir/mir";
import { printPlace } from "../mir/place";
import type { Diagnostic, Related } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";

export function error(span: Span, code: string, message: string, ...related: readonly Related[]): Diagnostic {
  return { severity: "error", code, message, span, related };
}

export function quote(place: Place): string {
  return `\`${printPlace(place)}\``;
}

/** One source construct is several statements, which may all break the same rule. */
export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const seen = new Set<string>();
  return diagnostics.filter(({ code, span }) => {
    const key = `${code} ${span.anchor.offset + span.start}`;
    return !seen.has(key) && seen.add(key);
  });
}
