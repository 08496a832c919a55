// Finds the attributes and macros of Pearlite that a plain build has to get past, and what surrounds each.
import { derived } from "../../db/queries";
import { plainName } from "../../names/attributes/cfg";
import type { Attribute, Body, Item, Token } from "../../syntax/ast";
import { attempt } from "../../syntax/diagnostic";
import { LIMITS } from "../../syntax/limits";
import { joinSpans, type Span, spanText } from "../../syntax/span";
import { isGroup, isPunct, isWord } from "../../syntax/tokens";
import { words } from "../../../../shared/src/util";

/** Those that `creusot_std::prelude` exports. */
const ATTRIBUTES = words(`requires ensures check invariant variant logic opaque trusted maintains open_inv_result
  bitwise_proof erasure constant`);
/** No crate defines these. */
const OWN_ATTRIBUTES = words("may_panic pledge transparent");
/** A plain build drops their arguments unread. */
const ERASING_MACROS = words("proof_assert snapshot pearlite extern_spec");
/** They remove the clauses of the loops within them, as `requires` and `ensures` do. */
const GHOST_MACROS = words("ghost ghost_let");

export interface Mark {
  /**
   * `exported`: it builds wherever the prelude is imported. `inner`: it stands on a loop, a closure or a statement, and
   * nothing removes it. `unknown`: rustc has no definition of it. `vec`: a call of `vec!`.
   * `operand`: a `cfg_attr` that needs a block.
   */
  readonly kind: "exported" | "inner" | "unknown" | "vec" | "operand";
  readonly name: string;
  readonly span: Span;
  /** The whole expression, where Rust takes not even a `cfg_attr` unless that begins a block. */
  readonly needsBlock?: Span;
}

/** Whether a plain build may leave out what has these attributes. */
export function mayBeAbsent(attributes: readonly Attribute[]): boolean {
  return attributes.some((each) => plainName(each) === "cfg");
}

function markOf(path: string, span: Span): Mark[] {
  if (OWN_ATTRIBUTES.has(path) || path.startsWith("creusot::")) return [{ kind: "unknown", name: path, span }];
  return ATTRIBUTES.has(path) ? [{ kind: "exported", name: path, span }] : [];
}

function isContract(name: string): boolean {
  return name === "requires" || name === "ensures";
}

/** The attributes that start at `from`, and the index after them. */
function attributesAt(tokens: readonly Token[], from: number): { run: { path: string; span: Span }[]; end: number } {
  const run = [];
  for (let end = from; ; end += 2) {
    const [hash, group] = [tokens[end], tokens[end + 1]];
    if (!hash || !isPunct(hash, "#") || !isGroup(group, "[")) return { run, end };
    const path = /^\[\s*([\w:]*)/.exec(spanText(group.span))?.[1] ?? "";
    run.push({ path, span: joinSpans(hash.span, group.span) });
  }
}

/** The index of the `;` that ends a statement, or with `orBraces` of the braces that do. */
function endOfStatement(tokens: readonly Token[], from: number, orBraces: boolean): number {
  const end = tokens.findIndex((each, at) => at >= from && (isPunct(each, ";") || (orBraces && isGroup(each, "{"))));
  return end < 0 ? tokens.length : end;
}

/** Whether what follows this token is within an expression, and is not a statement or an element of a list. */
function isOperand(before: Token | undefined): boolean {
  return before !== undefined && !isPunct(before, ";") && !isPunct(before, ",") && before.kind !== "group";
}

/** For a loop or a closure. A closure's end is known only where a `;` follows it. */
function lastOfExpression(tokens: readonly Token[], from: number, isClosure: boolean): number {
  const end = endOfStatement(tokens, from, !isClosure);
  if (!isClosure) return end;
  return end < tokens.length ? end - 1 : -1;
}

const EXPRESSION_WORDS = ["while", "for", "loop", "move", "proof_assert"];

/** `isCleaned`: a macro around these tokens removes the clauses of loops. */
function scan(tokens: readonly Token[], isCleaned: boolean, depth: number): Mark[] {
  const marks: Mark[] = [];
  // An item within the body may have a contract of its own.
  let cleanedUntil = -1;
  for (let at = 0; at < tokens.length && depth < LIMITS.nesting; at++) {
    const cleans = isCleaned || at <= cleanedUntil;
    const { run, end } = attributesAt(tokens, at);
    const [token, next, group] = [tokens[end], tokens[end + 1], tokens[end + 2]];
    if (!token) break;
    if (run.some(({ path }) => path === "cfg" || path === "logic")) {
      marks.push(...run.flatMap(({ path, span }) => (path === "logic" ? markOf(path, span) : [])));
      at = endOfStatement(tokens, end, !isWord(token, "let"));
      continue;
    }
    const isClosure = isPunct(token, "|") || isWord(token, "move");
    const isInner = isClosure || token.kind === "lifetime" || EXPRESSION_WORDS.some((word) => isWord(token, word));
    const [first] = run;
    const last = first && isOperand(tokens[at - 1]) ? tokens[lastOfExpression(tokens, end, isClosure)] : undefined;
    const needsBlock = first && last && joinSpans(first.span, last.span);
    if (needsBlock && isInner && run.every(({ path }) => path === "cfg_attr"))
      marks.push({ kind: "operand", name: "cfg_attr", span: first.span, needsBlock });
    for (const mark of run.flatMap(({ path, span }) => markOf(path, span))) {
      if (!isInner || mark.kind === "unknown") marks.push(mark);
      else if (isClosure || !cleans) marks.push({ ...mark, kind: "inner", needsBlock });
    }
    if (!isInner && run.some(({ path }) => isContract(path))) cleanedUntil = endOfStatement(tokens, end, true);
    at = end;
    if (token.kind === "group") marks.push(...scan(token.tokens, cleans, depth + 1));
    if (token.kind !== "ident" || !isPunct(next, "!") || group?.kind !== "group") continue;
    const { name, span } = token;
    const isBare = !isPunct(tokens[at - 1], ":");
    if (isBare && name === "vec") marks.push({ kind: "vec", name: "vec!", span });
    if (isBare && (ERASING_MACROS.has(name) || GHOST_MACROS.has(name)))
      marks.push({ kind: "exported", name: `${name}!`, span });
    // A contract does not reach into the arguments of a macro. What another macro makes of its own is not known.
    if (GHOST_MACROS.has(name) || name === "vec") marks.push(...scan(group.tokens, name !== "vec", depth + 1));
    at += 2;
  }
  return marks;
}

function scanBody(body: Body, isCleaned: boolean): readonly Mark[] {
  if (!/#\s*\[|(vec|proof_assert|snapshot|pearlite|ghost|ghost_let)\s*!/.test(spanText(body.span))) return [];
  return attempt(() => scan(body.tokens(), isCleaned, 0)) ?? [];
}

const underContract = derived((body: Body) => scanBody(body, true));
const withoutContract = derived((body: Body) => scanBody(body, false));

/** In source order, with those of the members of a trait or an impl, and without those of a module's items. */
export function marksOf(item: Item): readonly Mark[] {
  if (mayBeAbsent(item.attributes)) return [];
  const pathOf = ({ path }: Attribute): string => path.map(({ name }) => name).join("::");
  const names = item.attributes.map(({ path }) => path.at(-1)?.name ?? "");
  // A derive may bring attributes of any name.
  if (names.includes("derive")) return [];
  if (names.includes("logic"))
    return item.attributes.flatMap((each) => (pathOf(each) === "logic" ? markOf("logic", each.span) : []));
  const params = item.kind === "fn" ? item.params.flatMap(({ attributes }) => attributes) : [];
  const own = [...item.attributes, ...params].flatMap((each) => markOf(pathOf(each), each.span));
  if (item.kind === "impl" || item.kind === "trait") return [...own, ...item.items.flatMap(marksOf)];
  if (item.kind !== "fn" || !item.body) return own;
  return [...own, ...(names.some(isContract) ? underContract : withoutContract)(item.body)];
}
