// Located messages, and the exception by which a stage gives up on one item.
import type { Span } from "./span";

export interface Related {
  readonly span: Span;
  readonly message: string;
}

export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** rustc's code where it has one (`E0382`), else a word (`syntax`, `purity`). `unsupported` is reserved. */
  readonly code: string;
  readonly message: string;
  readonly span: Span;
  readonly related?: readonly Related[];
}

/** Ends the work on one item, which becomes `unsupported` or `rejected`. The other items go on. */
export class Refusal extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

/** The item breaks a rule of Rust or of Pearlite. Never use it for code that rustc and Creusot may accept. */
export function reject(span: Span, code: string, message: string, related?: readonly Related[]): never {
  throw new Refusal({ severity: "error", code, message, span, related });
}

/** The item may be fine, but Portent cannot model it. The message names the construct. */
export function unsupported(span: Span, message: string): never {
  throw new Refusal({ severity: "error", code: "unsupported", message, span });
}
