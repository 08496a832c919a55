// Makes a file with contracts into one that rustc compiles, with every position left where it was.
import { nth } from "../../../shared/src/util";
import type { Token } from "../../src/syntax/ast";
import { lex } from "../../src/syntax/lexer";
import { isGroup, isPunct, isWord } from "../../src/syntax/tokens";

/** As much of `creusot_std` as the program code of a file needs. A ghost block stays code, so that it is compared too. */
export const STUB = `
#![allow(warnings)]
pub mod erased {
    #[derive(Clone, Copy)] pub struct Snapshot;
    pub trait Erase { type To; }
    impl<T: ?Sized> Erase for T { type To = Snapshot; }
    pub fn ghost<T>(value: T) -> crate::ghost::Ghost<T> { crate::ghost::Ghost(value) }
}
pub mod snapshot { pub type Snapshot<T> = <T as crate::erased::Erase>::To; }
pub mod ghost {
    #[derive(Clone, Copy)] pub struct Ghost<T: ?Sized>(pub(crate) T);
    impl<T> Ghost<T> {
        pub fn new(value: T) -> Self { Ghost(value) }
        pub fn into_inner(self) -> T { self.0 }
    }
    impl<T: ?Sized> std::ops::Deref for Ghost<T> { type Target = T; fn deref(&self) -> &T { &self.0 } }
    impl<T: ?Sized> std::ops::DerefMut for Ghost<T> { fn deref_mut(&mut self) -> &mut T { &mut self.0 } }
}
#[macro_export] macro_rules! snapshot { ($($input:tt)*) => { $crate::erased::Snapshot } }
#[macro_export] macro_rules! proof_assert { ($($input:tt)*) => { () } }
#[macro_export] macro_rules! ghost { ($($input:tt)*) => { $crate::erased::ghost({ $($input)* }) } }
pub mod prelude { pub use crate::{ghost, ghost::Ghost, proof_assert, snapshot, snapshot::Snapshot}; }
pub use prelude::{Ghost, Snapshot};
`;

const LOGIC = new Set(["logic", "predicate", "law"]);
const CLAUSES = new Set([
  ..."requires ensures invariant variant maintains trusted check pure terminates open opaque erasure".split(" "),
  ..."bitwise_proof open_inv_result creusot constant".split(" "),
]);

interface Range {
  readonly start: number;
  readonly end: number;
}

function blank(text: string, { start, end }: Range, filler = ""): string {
  let left = filler;
  const spaces = text.slice(start, end).replace(/[^\n]/g, () => {
    const char = left.charAt(0) || " ";
    left = left.slice(1);
    return char;
  });
  return text.slice(0, start) + spaces + left + text.slice(end);
}

function tokensOf(text: string): Token[] {
  return lex({ file: "", offset: 0, text });
}

function extent(tokens: readonly Token[]): Range {
  return { start: nth(tokens, 0).span.start, end: nth(tokens, -1).span.end };
}

/** Splits after each `;`, and after each `{..}` that ends an item. */
function itemsOf(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  tokens.forEach((token, i) => {
    const item = nth(items, -1);
    item.push(token);
    const next = tokens[i + 1];
    const goesOn = (next?.kind === "punct" && next.char !== "#") || isWord(next, "else");
    const isInner = item.length === 3 && isPunct(item[0], "#") && isPunct(item[1], "!");
    if (isPunct(token, ";") || isInner || (isGroup(token, "{") && !goesOn)) items.push([]);
  });
  return items.filter((item) => item.length > 0);
}

function specificationsIn(tokens: readonly Token[]): Range[] {
  return itemsOf(tokens).flatMap((item) => {
    const found: Range[] = [];
    for (const [i, token] of item.entries()) {
      if (token.kind !== "group") continue;
      const [first] = token.tokens;
      const name = isPunct(item[i - 1], "#") && first?.kind === "ident" ? first.name : "";
      if (LOGIC.has(name) || (isWord(item[i - 2], "extern_spec") && isPunct(item[i - 1], "!"))) return [extent(item)];
      found.push(...(CLAUSES.has(name) ? [extent(item.slice(i - 1, i + 1))] : specificationsIn(token.tokens)));
    }
    return found;
  });
}

/** Without its contracts, its logic functions and its `extern_spec!` blocks. */
export function eraseSpecifications(text: string): string {
  // A doc comment may not outlive its item.
  const plain = text.replace(
    /^([ \t]*\/)(\/\/|\*\*(?!\/))/gm,
    (_, start: string, mark: string) => `${start}${mark.charAt(0)} `,
  );
  return specificationsIn(tokensOf(plain)).reduce((rest, range) => blank(rest, range), plain);
}

/** What stands in for a body that does not compile. */
const GAP = "{todo!()}";

function removalAt(tokens: readonly Token[], offset: number): (Range & { readonly filler?: string }) | undefined {
  const covers = ({ start, end }: Range): boolean => start <= offset && offset < end;
  const item = itemsOf(tokens).find((each) => covers(extent(each)));
  if (!item) return undefined;
  const has = (...words: string[]): boolean => item.some((token) => words.some((word) => isWord(token, word)));
  const group = item.find((token) => covers(token.span));
  if (group?.kind !== "group") return extent(item);
  if (has("use") || (isGroup(group, "[") && isWord(group.tokens[0], "derive"))) return listEntryAt(group, offset);
  if (group !== item.at(-1) || group.delimiter !== "{") return extent(item);
  if (has("fn")) {
    const { anchor, start, end } = group.span;
    return anchor.text.slice(start, end).replace(/\s/g, "") === GAP ? extent(item) : { start, end, filler: GAP };
  }
  return (has("mod", "impl", "trait") ? removalAt(group.tokens, offset) : undefined) ?? extent(item);
}

/** The innermost entry of a list with commas, and its comma. */
function listEntryAt(group: Token & { readonly kind: "group" }, offset: number): Range {
  const { tokens } = group;
  const at = tokens.findIndex(({ span }) => offset < span.end);
  const token = nth(tokens, at);
  if (token.kind === "group" && token.tokens.length > 0 && offset > token.span.start) return listEntryAt(token, offset);
  const from = tokens.findLastIndex((each, i) => i < at && isPunct(each, ","));
  const to = tokens.findIndex((each, i) => i >= at && isPunct(each, ","));
  return extent(tokens.slice(from + 1, to < 0 ? undefined : to + 1));
}

/** Without the bodies, or else the items, that have errors at these offsets. */
export function removeFaults(text: string, offsets: readonly number[]): string {
  const tokens = tokensOf(text);
  const removals = new Map(offsets.flatMap((offset) => removalAt(tokens, offset) ?? []).map((it) => [it.start, it]));
  return [...removals.values()]
    .sort((a, b) => b.start - a.start)
    .reduce((rest, removal) => blank(rest, removal, removal.filler), text);
}
