// Impls of traits that Creusot has since changed, turned into impls of today's. Each is then checked like any other.
import { derived } from "../../db/queries";
import type * as ast from "../../syntax/ast";
import { parseAll } from "../../syntax/parse/cursor";
import { bodyOf, parseItems } from "../../syntax/parse/items";
import { parsePath, parseType } from "../../syntax/parse/types";
import { type Span, spanText } from "../../syntax/span";
import { quote } from "../../syntax/tokens";
import { following } from "../attributes/cfg";
import type { CrateState } from "../crate-state";

const COHERENCE = `#[logic(prophetic)] #[requires(::creusot_std::invariant::inv(self))]
  #[requires(::creusot_std::resolve::structural_resolve(self))]
  #[ensures(::creusot_std::resolve::Resolve::resolve(self))] fn resolve_coherence(self) {}`;

function hasFunction({ items }: ast.ImplItem, name: string): boolean {
  return items.some((member) => member.kind === "fn" && member.ident.name === name);
}

function traitIdent({ trait, span }: ast.ImplItem): ast.Ident {
  return trait?.segments.at(-1)?.ident ?? { name: "", span };
}

/** Creusot once gave its own traits the names of std's. Only the members of an impl tell which is meant. */
export function oldTrait(crate: CrateState, item: ast.Item): string | undefined {
  if (!crate.legacy || item.kind !== "impl") return undefined;
  const { name } = traitIdent(item);
  if (name === "Default" && hasFunction(item, "is_default")) return "::creusot_contracts::extensions::IsDefault";
  return name === "Iterator" && hasFunction(item, "produces") ? "::creusot_std::std::iter::IteratorSpec" : undefined;
}

function withTrait(item: ast.ImplItem, path: string): ast.ImplItem {
  const { span } = traitIdent(item);
  return { ...item, trait: parseAll(quote(path, span), "program", span, (p) => parsePath(p, "type")) };
}

/** The members are worked out when they are asked for, so that they follow edits. */
function withMembers(item: ast.ImplItem, members: () => readonly ast.Item[]): ast.ImplItem {
  return Object.defineProperty({ ...item }, "items", { get: members });
}

function parsed(source: string, span: Span): ast.Item[] {
  return parseAll(quote(source, span), "program", span, parseItems);
}

function isOldOrder({ era }: CrateState, item: ast.ImplItem): boolean {
  return era?.partialOrder === false && traitIdent(item).name === "OrdLogic";
}

const OLD_LAW = /^(?:cmp_[lg][et]_log|refl|trans|antisym[12]|eq_cmp)$/;

function isLaws(member: ast.Item): boolean {
  return member.kind === "macro" && member.call.path.segments.at(-1)?.ident.name === "ord_laws_impl";
}

const lessThan = derived((member: ast.FnItem) =>
  derived((body: ast.Body): ast.FnItem => {
    const { span } = member.ident;
    const tokens = (): ast.Token[] =>
      quote("{ let order = $0; order == ::std::cmp::Ordering::Less }", span, [body.tokens()]);
    const result = parseAll(quote("bool", span), "program", span, parseType);
    return { ...member, ident: { ...member.ident, name: "lt_log" }, result, body: bodyOf(body.span, tokens) };
  }),
);

/** `cmp_log` gives `lt_log`. Today's laws are proved of that in the place of the old ones, which follow from them. */
function partialOrder(item: ast.ImplItem): ast.ImplItem {
  const laws = parsed("::creusot_std::partial_ord_laws_impl! {}", traitIdent(item).span);
  const modern = (member: ast.Item): ast.Item[] => {
    if (member.kind !== "fn" || !member.body) return isLaws(member) ? [] : [member];
    if (member.ident.name === "cmp_log") return [lessThan(member)(member.body)];
    return OLD_LAW.test(member.ident.name) && /^\{\s*\}$/.test(spanText(member.body.span)) ? [] : [member];
  };
  const header = withTrait(item, "::creusot_std::logic::PartialOrdLogic");
  return withMembers(header, () => [...item.items.flatMap(modern), ...laws]);
}

const TOTALITY = `#[logic(law)] #[ensures(self < other || self == other || other < self)]
  fn lt_log_total(self, other: Self) {}`;

const totalOrder = derived((item: ast.ImplItem): ast.ImplItem => ({
  ...item,
  items: parsed(TOTALITY, traitIdent(item).span),
}));

/** The second impl that an old one stands for. */
export function companionOf(crate: CrateState, item: ast.Item): ast.ImplItem | undefined {
  return item.kind === "impl" && isOldOrder(crate, item) ? totalOrder(item) : undefined;
}

export function modernImpl(crate: CrateState, item: ast.ImplItem): ast.ImplItem {
  const { name, span } = traitIdent(item);
  if (isOldOrder(crate, item)) return partialOrder(item);
  const renamed = oldTrait(crate, item);
  if (renamed) return following(item, withTrait(item, renamed));
  if (name !== "Resolve") return item;
  const coherence = parsed(COHERENCE, span);
  // It once took `&self`. Its statement is proved afresh, without the hints that it may have.
  const isOld = (member: ast.Item): boolean =>
    member.kind === "fn" && member.ident.name === "resolve_coherence" && member.params[0]?.type?.kind === "ref";
  return withMembers(item, () =>
    hasFunction(item, "resolve_coherence") && !item.items.some(isOld)
      ? item.items
      : [...item.items.filter((member) => !isOld(member)), ...coherence],
  );
}
