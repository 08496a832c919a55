// The tokens of text that is no part of a crate: a condition, a flag, a build script.
import type { Token } from "../../syntax/ast";
import { lex } from "../../syntax/lexer";

export function tokensOf(text: string): readonly Token[] {
  return lex({ file: "", offset: 0, text });
}
