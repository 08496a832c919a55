// Macros of well-known crates whose own rules would hide from a proof what they plainly do.
import type * as ast from "../../syntax/ast";
import { lex } from "../../syntax/lexer";
import type { Crate } from "../defs";

/** The real one passes its condition through a function, of which nothing is known. */
const ENSURE = `
  ($condition:expr $(,)?) => { if !$condition { $crate::bail!("a condition failed"); } };
  ($condition:expr, $($message:tt)+) => { if !$condition { $crate::bail!($($message)+); } };`;

export function rulesOfMacro({ name, isLazy }: Crate, { ident, rules }: ast.Item & { kind: "macroRules" }): ast.Group {
  return isLazy && name === "anyhow" && ident.name === "ensure"
    ? { ...rules, tokens: lex({ file: rules.span.anchor.file, offset: 0, text: ENSURE }) }
    : rules;
}
