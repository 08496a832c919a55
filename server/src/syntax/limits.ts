// Bounds on the input, far above real use. Past one, the refusal is quick and nothing overflows the stack.

export const LIMITS = {
  /** UTF-16 units in one source file. */
  fileSize: 8 * 1024 * 1024,
  /** Expressions, types, patterns and modules within each other. */
  nesting: 200,
  /** Operators, calls and `else if` arms in one chain. */
  chain: 500,
  /** Macro calls that come from the expansion of another. It is rustc's default too. */
  macroDepth: 128,
  /** Tokens that one macro call in the source produces, and matching steps it takes, with the calls it expands to. */
  macroWork: 2_000_000,
} as const;
