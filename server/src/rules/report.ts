// The diagnostics that the rules give.
import type { Def } from "../names/defs";
import type { Diagnostic, Related } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";

export function error(span: Span, code: string, message: string, related?: readonly Related[]): Diagnostic {
  return { severity: "error", code, message, span, related };
}

/** For code that is good Rust and that only Creusot refuses: in a crate that does not use Creusot it is no mistake. */
export function creusotError(def: Def, span: Span, code: string, message: string): Diagnostic {
  return error(span, def.crate.usesCreusot ? code : "unsupported", message);
}
