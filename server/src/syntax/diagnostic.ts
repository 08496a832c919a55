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
  /** The item is not at fault: it rests on text that does not parse, which has an error of its own. */
  readonly restsOnSyntax?: true;
  /** A variant would mend it: one for the loop at `span`, or for the function. */
  readonly lacksVariant?: "loop" | "function";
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

/** Whether the error will go, or may, once some text parses. */
export function isDueToSyntax({ code, restsOnSyntax }: Pick<Diagnostic, "code" | "restsOnSyntax">): boolean {
  return code === "syntax" || restsOnSyntax === true;
}

/** The error of an item that cannot be checked because of `cause`, which lies in another. */
export function obstacle(span: Span, message: string, cause: Diagnostic): Diagnostic {
  const related = [{ span: cause.span, message: cause.message }];
  const error = { severity: "error", code: "unsupported", message, span, related } as const;
  return isDueToSyntax(cause) ? { ...error, restsOnSyntax: true } : error;
}

/** Ends the work on an item that needs `broken`, of which only the name is known. */
export function blocked(span: Span, message: string, broken: { readonly diagnostic: Diagnostic }): never {
  if (!isDueToSyntax(broken.diagnostic)) unsupported(span, message);
  throw new Refusal(obstacle(span, message, broken.diagnostic));
}

/** The result, or `undefined` in place of a refusal. */
export function attempt<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
