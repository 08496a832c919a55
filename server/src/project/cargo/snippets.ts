// The tokens of text that is no part of a crate: a condition, a flag, a build script.
import type { Token } from "../../syntax/ast";
import { Refusal } from "../../syntax/diagnostic";
import { lex } from "../../syntax/lexer";

export function tokensOf(text: string): readonly Token[] {
  return lex({ file: "", offset: 0, text });
}

/** Nothing if the text is malformed. */
export function attempted<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
