// Finds the attributes, macros and types of Pearlite that a plain build has to get past, and what surrounds each.
import { words } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import type { CrateSource } from "../../names/source";
import type { Attribute, Body, Item, Token } from "../../syntax/ast";
import { attempt } from "../../syntax/diagnostic";
import { LIMITS } from "../../syntax/limits";
import { joinSpans, type Span, spanText } from "../../syntax/span";
import { isGroup, isPunct, isWord } from "../../syntax/tokens";
import { declaresItems } from "../../syntax/walk";
import { derivesIn, isParameter, namedInHeader } from "./headers";
import { builtAttributes, isBuilt } from "./plain";

/** Those that `creusot_std::prelude` exports. */
const ATTRIBUTES = words(`requires ensures check invariant variant logic opaque trusted maintains open_inv_result
  bitwise_proof erasure constant`);
/** No crate defines these. */
const OWN_ATTRIBUTES = words("may_panic pledge transparent");
/** A plain build drops their arguments unread. */
const ERASING_MACROS = words("proof_assert snapshot pearlite extern_spec");
/** They remove the clauses of the loops within them, as `requires` and `ensures` do. */
const GHOST_MACROS = words("ghost ghost_let");
/** They compile their arguments as they are. */
const STD_MACROS = words(`vec assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne matches dbg format
  print println eprint eprintln write writeln panic`);
const OLDER_ATTRIBUTES = words("predicate law open pure terminates");
const LOGIC = words("logic predicate law");
/** The types and traits of the prelude. */
const TYPES = words(`Ghost Snapshot Int Seq View DeepModel Invariant Resolve OrdLogic PartialOrdLogic IteratorSpec
  DoubleEndedIteratorSpec`);
const MAY_HAVE_MARKS = /#\s*\[|(vec|proof_assert|snapshot|pearlite|ghost|ghost_let)\s*!|\b(Ghost|Snapshot|Seq|Int)\b/;

export interface Mark {
  /**
   * `exported`, `type`: it builds wherever the prelude is imported. `inner`: it stands on a loop, a closure or a
   * statement, and nothing removes it. `module`: the same within a module, or on one that has a file. `unparsed`: a contract
   * on an item that its macro cannot read. `unknown`: rustc has
   * no definition of it. `older`: nor has today's library. `vec`: a call of `vec!`. `operand`: a `cfg_attr` that needs a
   * block. `inConst`: a statement that no `const fn` can run. `ghostLet`: the whole call of that macro.
   */
  readonly kind:
    | "exported"
    | "type"
    | "inner"
    | "module"
    | "unparsed"
    | "unknown"
    | "older"
    | "vec"
    | "operand"
    | "inConst"
    | "ghostLet";
  readonly name: string;
  readonly span: Span;
  /** The whole expression, where Rust takes not even a `cfg_attr` unless that begins a block. */
  readonly needsBlock?: Span;
}

function markOf(path: string, span: Span): Mark[] {
  if (OWN_ATTRIBUTES.has(path) || path.startsWith("creusot::")) return [{ kind: "unknown", name: path, span }];
  if (OLDER_ATTRIBUTES.has(path)) return [{ kind: "older", name: path, span }];
  if (/^creusot_std::\w+$/.test(path)) return [{ kind: "unknown", name: path, span }];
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
    // A contract removes only the clauses that have no path.
    for (const { path, span } of isInner ? run : [])
      if (/^creusot_std::\w+::/.test(path)) marks.push({ kind: "inner", name: path, span, needsBlock });
    if (!isInner && run.some(({ path }) => isContract(path))) cleanedUntil = endOfStatement(tokens, end, true);
    at = end;
    if (token.kind === "group") marks.push(...scan(token.tokens, cleans, depth + 1));
    const isPath = isPunct(next, "<") || (isPunct(next, ":") && isPunct(group, ":"));
    const isFirst = !isPunct(tokens[at - 1], ".") && !(isPunct(tokens[at - 1], ":") && isPunct(tokens[at - 2], ":"));
    if (token.kind === "ident" && TYPES.has(token.name) && isPath && isFirst)
      marks.push({ kind: "type", name: token.name, span: token.span });
    if (token.kind !== "ident" || !isPunct(next, "!") || group?.kind !== "group") continue;
    const { name, span } = token;
    if (isFirst && name === "vec") marks.push({ kind: "vec", name: "vec!", span });
    if (isFirst && (ERASING_MACROS.has(name) || GHOST_MACROS.has(name)))
      marks.push({ kind: "exported", name: `${name}!`, span });
    if (isFirst && name === "ghost_let") marks.push({ kind: "ghostLet", name, span: joinSpans(span, group.span) });
    // A contract does not reach into the arguments of a macro. What another macro makes of its own is not known.
    if (GHOST_MACROS.has(name) || STD_MACROS.has(name))
      marks.push(...scan(group.tokens, GHOST_MACROS.has(name), depth + 1));
    at += 2;
  }
  return marks;
}

function scanBody(body: Body, isCleaned: boolean): readonly Mark[] {
  if (!MAY_HAVE_MARKS.test(spanText(body.span))) return [];
  const marks = attempt(() => scan(body.tokens(), isCleaned, 0)) ?? [];
  return declaresItems(body) ? marks.filter(({ kind }) => kind !== "type") : marks;
}

const underContract = derived((body: Body) => scanBody(body, true));
const withoutContract = derived((body: Body) => scanBody(body, false));

/** The statements that call a function in a plain build. */
function callsInConst({ span }: Body, marks: readonly Mark[]): readonly Mark[] {
  return marks.flatMap((mark): Mark[] => {
    if (!["snapshot!", "ghost!", "ghost_let!"].includes(mark.name)) return [];
    const before = span.anchor.text.slice(span.start, mark.span.start);
    const head = /(?<=(^|[;{}]|\/\/.*\n)\s*)(let\b[^;={]*=\s*)?$/.exec(before)?.[0];
    return head === undefined
      ? []
      : [{ ...mark, kind: "inConst", span: { ...mark.span, start: mark.span.start - head.length } }];
  });
}

/**
 * Those in what a macro of the module writes, if one of these items calls it. It is not known which of several rules a
 * call takes, nor what is in scope in a macro that has imports or modules of its own.
 */
export function marksOfMacro(item: Item, built: readonly Item[]): readonly Mark[] {
  const [, , , written, ...rest] = item.kind === "macroRules" ? (attempt(() => item.rules.tokens) ?? []) : [];
  if (item.kind !== "macroRules" || written?.kind !== "group" || rest.length > 1) return [];
  if (/\b(use|mod|cfg)\b/.test(spanText(written.span))) return [];
  const marks = attempt(() => scan(written.tokens, false, 0))?.filter(({ kind }) => kind !== "type") ?? [];
  const call = new RegExp(`^(?:(?!//|"|cfg).)*\\b${item.ident.name}!`, "m");
  const calls = (each: Item): boolean => {
    if (each.kind === "impl") return each.items.some(calls);
    const span = each.kind === "macro" ? each.call.span : each.kind === "fn" ? each.body?.span : undefined;
    return span !== undefined && call.test(spanText(span));
  };
  return marks.length > 0 && built.some(calls) ? marks : [];
}

/** In source order, with those of the members of a trait or an impl, and without those of a module's items. */
export function marksOf(item: Item, source: CrateSource, inTests = false): readonly Mark[] {
  if (!inTests && !isBuilt(item.attributes, source)) return [];
  const attributes = builtAttributes(item.attributes, source);
  const pathOf = ({ path }: Attribute): string => path.map(({ name }) => name).join("::");
  const names = attributes.map(({ path }) => path.at(-1)?.name ?? "");
  const params = item.kind === "fn" ? item.params.flatMap((param) => param.attributes) : [];
  // A derive may bring attributes of any name.
  const own = names.includes("derive")
    ? derivesIn(attributes).flatMap(({ name, span }): Mark[] =>
        name === "DeepModel" ? [{ kind: "exported", name, span }] : [],
      )
    : [...attributes, ...params].flatMap((each) => markOf(pathOf(each), each.span));
  if (names.some((name) => LOGIC.has(name)))
    return own.filter(({ kind, name }) => kind === "older" || name === "logic");
  if (item.kind === "mod")
    return own.map((mark) =>
      !item.items || spanText(mark.span).startsWith("#!") ? { ...mark, kind: "module" } : mark,
    );
  const types = namedInHeader(item).flatMap(({ name, span }): Mark[] =>
    TYPES.has(name) ? [{ kind: "type", name, span }] : [],
  );
  const members = item.kind === "impl" || item.kind === "trait" ? item.items : [];
  const body = item.kind === "fn" ? item.body : undefined;
  const within = body ? (names.some(isContract) ? underContract : withoutContract)(body) : [];
  const isUnparsed = item.kind === "const" ? !item.value : body !== undefined && /^\{\s*#!/.test(spanText(body.span));
  const all = [
    ...own.map((mark): Mark => (isUnparsed && isContract(mark.name) ? { ...mark, kind: "unparsed" } : mark)),
    ...types,
    ...members.flatMap((each) => marksOf(each, source, inTests)),
    ...within,
    ...(body && item.kind === "fn" && item.modifiers.includes("const") ? callsInConst(body, within) : []),
  ];
  return all.filter(({ kind, name }) => kind !== "type" || !isParameter(item, name));
}
