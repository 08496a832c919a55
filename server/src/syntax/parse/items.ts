// The grammar of items. The body of a function and the members of an impl are parsed on first use.
import { lazy, memo } from "../../../../shared/src/util";
import type * as ast from "../ast";
import { Cursor, parseAll } from "./cursor";
import { type Diagnostic, Refusal, unsupported } from "../diagnostic";
import { LazyGroup } from "../lexer";
import { parseAttributes, parseInnerAttributes, parseVisibility, PRIVATE } from "./attributes";
import { parseBlock } from "./blocks";
import { parseExpr } from "./exprs";
import { parseSinglePattern } from "./patterns";
import { parseBounds, parseColonBounds, parseGenericParams, parseMacroCall, parsePath } from "./types";
import { parseType, parseWhere, pathOf } from "./types";
import type { Span } from "../span";
import { isGroup, isPunct, isWord } from "../tokens";

interface Head {
  readonly attributes: readonly ast.Attribute[];
  readonly visibility: ast.Visibility;
  /** The position of the item's first token. */
  readonly start: number;
}

/** Gives the contents of an item's braces, where a document parses them apart from the header. */
export interface Contents {
  body(): ast.Body;
  attributes(): readonly ast.Attribute[];
  items(): readonly ast.Item[];
}

const STARTERS = new Set("pub fn struct enum trait impl mod use type extern".split(" "));
const MODIFIERS = new Set("const unsafe async extern default auto safe".split(" "));

/** Whether an item other than a macro call comes next in a block. */
export function startsItem(p: Cursor): boolean {
  const word = p.word();
  if (STARTERS.has(word) || p.isFragment("vis")) return true;
  if (word === "macro_rules") return p.operator(1) === "!" && p.peek(2)?.kind === "ident";
  if (word === "union" || word === "macro") return p.isName(1);
  if (word === "const" || word === "static") return p.peek(1)?.kind === "ident" && !p.isWord("move", 1);
  return MODIFIERS.has(word) && (STARTERS.has(p.word(1)) || p.isWord("unsafe", 1));
}

/** A body whose tokens are a braced group. */
export function bodyOf(span: Span, tokens: () => readonly ast.Token[]): ast.Body {
  const blocks = new Map<ast.Mode, ast.Block>();
  return { span, tokens, parse: (mode) => memo(blocks, mode, () => parseAll(tokens(), mode, span, parseBlock)) };
}

function groupContents(group: ast.Group): Contents {
  const p = lazy(() => new Cursor(group.tokens, "program", group.span));
  const attributes = lazy(() => (group instanceof LazyGroup && group.isPlain ? [] : parseInnerAttributes(p())));
  return {
    body: () => bodyOf(group.span, () => [group]),
    attributes,
    items: lazy(() => {
      try {
        attributes();
        return p().nested(parseItems);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return [brokenItem(group.span, error.diagnostic)];
      }
    }),
  };
}

function base(
  p: Cursor,
  { attributes, visibility, start }: Head,
): Pick<ast.Item, "attributes" | "visibility" | "span"> {
  return { attributes, visibility, span: p.since(start) };
}

function parseReceiver(p: Cursor, attributes: readonly ast.Attribute[]): ast.Param | undefined {
  const start = p.position;
  const borrowed = p.eat("&");
  const lifetime = borrowed ? p.lifetime() : undefined;
  const mutable = p.eatWord("mut");
  if (!p.isWord("self") || p.operator(1) === "::") {
    p.position = start;
    return undefined;
  }
  const ident = p.anyIdent();
  const span = p.since(start);
  const own: ast.Type = { kind: "path", path: pathOf({ name: "Self", span }), span };
  const type: ast.Type = borrowed ? { kind: "ref", lifetime, mutable, to: own, span } : p.eat(":") ? parseType(p) : own;
  return { attributes, pattern: { kind: "ident", ident, mutable: mutable && !borrowed, span: ident.span }, type };
}

function parseParam(p: Cursor, index: number, hasBody: boolean): ast.Param {
  const attributes = parseAttributes(p);
  const receiver = index === 0 ? parseReceiver(p, attributes) : undefined;
  if (receiver) return receiver;
  const named = (): ast.Pattern => {
    const pattern = parseSinglePattern(p);
    p.expect(":");
    return pattern;
  };
  // In edition 2015 a method of a trait need not name its parameters.
  const pattern = hasBody ? named() : (p.attempt(named) ?? { kind: "wild", span: p.here });
  if (p.operator() === "...") unsupported(p.here, "variadic functions are not supported");
  return { attributes, pattern, type: parseType(p) };
}

function parseFn(p: Cursor, head: Head, words: readonly string[], contents: Contents | undefined): ast.FnItem {
  const modifiers = (["const", "unsafe", "async", "extern", "default"] as const).filter((word) => words.includes(word));
  const ident = p.name();
  const genericParams = parseGenericParams(p);
  const hasBody = contents !== undefined || p.isGroup("{", 1);
  const params = p.inside("(", (q) => q.commaList((_, index) => parseParam(q, index, hasBody)));
  const first = params[0]?.pattern;
  const hasSelf = first?.kind === "ident" && first.ident.name === "self";
  const result = p.eat("->") ? parseType(p) : undefined;
  const generics = { params: genericParams, where: parseWhere(p) };
  const common = base(p, head);
  const body = p.eat(";") ? undefined : (contents ?? groupContents(p.group("{"))).body();
  return {
    kind: "fn",
    ...common,
    ident,
    modifiers,
    generics,
    hasSelf,
    params,
    result,
    body,
    hasBody: body !== undefined,
  };
}

function parseFields(p: Cursor): Pick<ast.Variant, "shape" | "fields"> {
  const named = p.isGroup("{");
  if (!named && !p.isGroup("(")) return { shape: "unit", fields: [] };
  const parseField = (q: Cursor, index: number): ast.Field => {
    const attributes = parseAttributes(q);
    const visibility = parseVisibility(q);
    const ident = named ? q.name() : { name: String(index), span: q.here };
    if (named) q.expect(":");
    const start = q.position;
    const type = parseType(q);
    if (q.operator() === "=") unsupported(q.here, "default values of fields are not supported");
    return { attributes, visibility, ident, type, typeTokens: q.tokens.slice(start, q.position) };
  };
  return { shape: named ? "named" : "tuple", fields: p.inside(named ? "{" : "(", (q) => q.commaList(parseField)) };
}

function parseVariant(p: Cursor): ast.Variant {
  const attributes = parseAttributes(p);
  parseVisibility(p);
  return { attributes, ident: p.name(), ...parseFields(p), discriminant: p.eat("=") ? parseExpr(p) : undefined };
}

function parseAdt(p: Cursor, head: Head, kind: ast.AdtItem["kind"]): ast.AdtItem {
  const ident = p.name();
  const params = parseGenericParams(p);
  const where = parseWhere(p);
  const common = { kind, ...base(p, head), ident };
  if (kind === "enum") {
    return { ...common, generics: { params, where }, variants: p.inside("{", (q) => q.commaList(parseVariant)) };
  }
  const variant = { attributes: [], ident, ...parseFields(p) };
  if (variant.shape !== "named") {
    where.push(...parseWhere(p));
    p.expect(";");
  }
  return { ...common, generics: { params, where }, variants: [variant] };
}

/** Completes an item that has members in braces. */
function withMembers<T extends Pick<ast.Item, "attributes">>(
  p: Cursor,
  header: T,
  given: Contents | undefined,
): T & { readonly items: readonly ast.Item[] } {
  const contents = given ?? groupContents(p.group("{"));
  return {
    ...header,
    attributes: [...header.attributes, ...contents.attributes()],
    get items(): readonly ast.Item[] {
      return contents.items();
    },
  };
}

function parseTrait(p: Cursor, head: Head, words: readonly string[], contents: Contents | undefined): ast.TraitItem {
  const modifiers = (["unsafe", "auto"] as const).filter((word) => words.includes(word));
  const ident = p.name();
  const params = parseGenericParams(p);
  const isAlias = p.eat("=");
  const supertraits = isAlias ? parseBounds(p) : parseColonBounds(p);
  const generics = { params, where: parseWhere(p) };
  const header = { kind: "trait", ...base(p, head), ident, modifiers, generics, supertraits } as const;
  if (!isAlias) return withMembers(p, header, contents);
  p.expect(";");
  return { ...header, modifiers: ["alias"], items: [] };
}

function parseImpl(p: Cursor, head: Head, words: readonly string[], contents: Contents | undefined): ast.ImplItem {
  // `impl <T as Trait>::Type {}` has no parameters.
  const params = p.isWord("as", 2) ? [] : parseGenericParams(p);
  p.eatWord("const");
  const modifiers: ast.ImplItem["modifiers"][number][] = (["unsafe", "default"] as const).filter((word) =>
    words.includes(word),
  );
  if (!p.isGroup("{", 1) && p.eat("!")) modifiers.push("negative");
  const first = parseType(p);
  let trait: ast.Path | undefined;
  if (p.isWord("for")) trait = first.kind === "path" ? first.path : p.fail("`{`");
  const self = p.eatWord("for") ? parseType(p) : first;
  const generics = { params, where: parseWhere(p) };
  return withMembers(p, { kind: "impl", ...base(p, head), modifiers, generics, trait, self } as const, contents);
}

function parseUseTree(p: Cursor, prefix: Pick<ast.Import, "global" | "path">): ast.Import[] {
  const global = p.eat("::") || prefix.global;
  const path = [...prefix.path];
  do {
    if (p.eatChar("*")) return [{ global, path, glob: true }];
    if (p.isGroup("{")) {
      return p.nested(() => p.inside("{", (q) => q.commaList(() => parseUseTree(q, { global, path })))).flat();
    }
    if (p.isGroup("none")) path.push(...parsePath(p, "type").segments.map((segment) => segment.ident));
    else path.push(p.isSegment() ? p.anyIdent() : p.fail("a name"));
  } while (p.eat("::"));
  return [{ global, path, glob: false, rename: parseRename(p) }];
}

function parseNameOrUnderscore(p: Cursor): ast.Ident {
  return p.isWord("_") ? p.anyIdent() : p.name();
}

function parseRename(p: Cursor): ast.Ident | undefined {
  return p.eatWord("as") ? parseNameOrUnderscore(p) : undefined;
}

function parseConst(p: Cursor, head: Head, kind: ast.ConstItem["kind"]): ast.ConstItem {
  const mutable = p.eatWord("mut");
  const ident = parseNameOrUnderscore(p);
  if (p.operator() === "<") unsupported(p.here, "generic constants are not supported");
  p.expect(":");
  const type = parseType(p);
  return { kind, ...base(p, head), ident, mutable, type, value: p.eat("=") ? parseExpr(p) : undefined };
}

function parseAlias(p: Cursor, head: Head): ast.AliasItem {
  const ident = p.name();
  const params = parseGenericParams(p);
  const bounds = parseColonBounds(p);
  const where = parseWhere(p);
  const type = p.eat("=") ? parseType(p) : undefined;
  return {
    kind: "alias",
    ...base(p, head),
    ident,
    generics: { params, where: [...where, ...parseWhere(p)] },
    bounds,
    type,
  };
}

function parseMacroItem(p: Cursor, head: Head): ast.Item {
  const start = p.position;
  const path = p.isSegment() || p.operator() === "::" ? parsePath(p, "expr") : undefined;
  const call = path && parseMacroCall(p, path, start);
  if (!call) {
    p.position = start;
    return p.fail("an item such as `fn`, `struct` or `impl`");
  }
  if (call.input.delimiter !== "{" && !p.atEnd()) p.expect(";");
  return { kind: "macro", ...base(p, head), call };
}

function parseModifiers(p: Cursor): string[] {
  const words: string[] = [];
  for (let word = p.word(); MODIFIERS.has(word); word = p.word()) {
    const next = p.word(1);
    const qualifies = STARTERS.has(next) || MODIFIERS.has(next) || (word !== "const" && next === "static");
    if (word === "extern" ? next === "crate" : !qualifies) break;
    words.push(word);
    p.position += word === "extern" && (p.peek(1)?.kind === "literal" || p.isGroup("none", 1)) ? 2 : 1;
  }
  return words;
}

/** One item. With `contents`, the tokens end before the item's braces. */
export function parseItem(p: Cursor, contents?: Contents): ast.Item {
  const start = p.position;
  const attributes = parseAttributes(p);
  if (p.isFragment("item")) return p.fragmentAfter(start, parseItem);
  const head = { start, attributes, visibility: parseVisibility(p) };
  const words = parseModifiers(p);
  const terminated = <T>(item: T): T => {
    p.expect(";");
    return item;
  };
  if (p.eatWord("fn")) return parseFn(p, head, words, contents);
  if (p.eatWord("impl")) return parseImpl(p, head, words, contents);
  if (p.eatWord("trait")) return parseTrait(p, head, words, contents);
  if (words.includes("extern")) return withMembers(p, { kind: "externBlock", ...base(p, head) } as const, contents);
  if (p.eatWord("struct")) return parseAdt(p, head, "struct");
  if (p.eatWord("enum")) return parseAdt(p, head, "enum");
  if (p.isName(1) && p.eatWord("union")) return parseAdt(p, head, "union");
  if (p.eatWord("type")) return terminated(parseAlias(p, head));
  if (p.eatWord("const")) return terminated(parseConst(p, head, "const"));
  if (p.eatWord("static")) return terminated(parseConst(p, head, "static"));
  if (p.eatWord("use")) {
    return terminated({ kind: "use", imports: parseUseTree(p, { global: false, path: [] }), ...base(p, head) });
  }
  if (p.eatWord("mod")) {
    const header = { kind: "mod", ident: p.name(), ...base(p, head) } as const;
    return p.eat(";") ? header : withMembers(p, header, contents);
  }
  if (p.eatWord("extern")) {
    p.expectWord("crate");
    return terminated({ kind: "externCrate", ident: p.anyIdent(), rename: parseRename(p), ...base(p, head) });
  }
  if (p.isWord("macro") && p.isName(1)) unsupported(p.here, "`macro` items are not supported; use `macro_rules!`");
  if (p.isWord("macro_rules") && startsItem(p)) {
    p.position += 2;
    const item = { kind: "macroRules", ident: p.anyIdent(), ...base(p, head), rules: p.group() } as const;
    return item.rules.delimiter === "{" ? item : terminated(item);
  }
  return parseMacroItem(p, head);
}

/** Stands for text that does not parse. From its `tokens` it keeps the attributes and the name that it seems to have. */
export function brokenItem(span: Span, diagnostic: Diagnostic, tokens: readonly ast.Token[] = []): ast.Item {
  const attributes = new Cursor(tokens, "program", span).attempt(parseAttributes) ?? [];
  const named = ["fn", "struct", "enum", "union", "trait", "type", "const", "static", "mod"];
  const index = tokens.findIndex(
    (token, at) => named.some((word) => isWord(token, word)) && new Cursor(tokens, "program", span).isName(at + 1),
  );
  const next = index < 0 ? undefined : tokens[index + 1];
  const ident = next?.kind === "ident" ? next : undefined;
  const { message, code, span: at } = diagnostic;
  const fn = isWord(tokens[index], "fn") ? ident : undefined;
  return { kind: "broken", attributes, visibility: PRIVATE, span, ident, fn, message, code, at };
}

/** Items up to the end of the tokens. One that does not parse reaches to the next `;` or braces, and is `broken`. */
export function parseItems(p: Cursor): ast.Item[] {
  const items: ast.Item[] = [];
  while (!p.atEnd()) {
    const start = p.position;
    try {
      if (!p.eat(";")) items.push(parseItem(p));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      p.position = start + 1;
      while (!p.atEnd() && !isPunct(p.peek(-1), ";") && !isGroup(p.peek(-1), "{")) p.position++;
      items.push(brokenItem(p.since(start), error.diagnostic, p.tokens.slice(start, p.position)));
    }
  }
  return items;
}
