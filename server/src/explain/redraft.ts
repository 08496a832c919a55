// A function as it would be with another text. The program does not know of it, so no verdict can rest on it.
import type { Def, FnDef } from "../names/defs";
import { defineDraft } from "../names/collect/items";
import { parseAll } from "../syntax/parse/cursor";
import { lex } from "../syntax/lexer";
import { parseItem } from "../syntax/parse/items";

/** Its spans are offsets in `text`. Throws a `Refusal` when that does not parse. */
export function redraft(original: Def, text: string): FnDef | undefined {
  const anchor = { file: original.span.anchor.file, offset: 0, text };
  const def = defineDraft(
    original,
    parseAll(lex(anchor), "program", { anchor, start: 0, end: text.length }, parseItem),
  );
  return def?.kind === "fn" ? def : undefined;
}
