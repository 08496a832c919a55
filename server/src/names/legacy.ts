// The spellings of Creusot before 0.13, turned into today's. `syntax/legacy.ts` has the two old operators, and the
// library's `creusot_contracts` module has the old paths. No rewrite here assumes anything: at worst a proof fails.
import { derived, query, sameItems } from "../db/queries";
import type * as ast from "../syntax/ast";
import { parseAll } from "../syntax/parse/cursor";
import { parseExpr } from "../syntax/parse/exprs";
import { parseItems } from "../syntax/parse/items";
import { parsePath } from "../syntax/parse/types";
import { codeOf } from "../syntax/scan";
import { spanText } from "../syntax/span";
import { isPunct, quote } from "../syntax/tokens";
import { findAttribute, following } from "./cfg";
import type { Def } from "./defs";
import { type Era, TODAY } from "./era";
import type { CrateState } from "./crate-state";
import { flatten } from "./modules";

export function eraOf({ era }: CrateState): Era {
  return era ?? TODAY;
}

export function legacyMacroName(crate: CrateState, name: string): string {
  return crate.legacy && (name === "gh" || (name === "ghost" && !eraOf(crate).snapshots)) ? "snapshot" : name;
}

const RENAMED_ATTRIBUTES: ReadonlyMap<string, readonly [string, string]> = new Map([
  ["predicate", ["logic", "$0"]],
  ["ghost", ["logic", "$0"]],
  ["law", ["logic", "law, $0"]],
  ["pure", ["check", "ghost"]],
  ["terminates", ["check", "terminates"]],
] as const);

/** An attribute's name and tokens in today's spelling. `#[open]` becomes a second `logic`, which adds to the first. */
export function modernAttribute(name: string, { tokens, span }: ast.Attribute): [string, readonly ast.Token[]] {
  const renamed = RENAMED_ATTRIBUTES.get(name);
  if (renamed) return [renamed[0], quote(renamed[1], span, [tokens])];
  if (name === "open") return ["logic", quote(tokens.length > 0 ? "open($0)" : "open", span, [tokens])];
  const isNamed = name === "invariant" && tokens[0]?.kind === "ident" && isPunct(tokens[1], ",") && tokens.length > 2;
  return [name, isNamed ? tokens.slice(2) : tokens];
}

const codeIn = derived(({ span }: ast.Body) => codeOf(spanText(span)));

const functionsIn = query(
  (crate: CrateState): readonly ast.FnItem[] =>
    flatten(crate.collection().defs)
      .flatMap((def): readonly Def[] => (def.kind === "impl" || def.kind === "trait" ? def.members : [def]))
      .flatMap((def) => (def.kind === "fn" ? def.ast : [])),
  { same: sameItems },
);

const isLogic = derived((crate: CrateState) =>
  derived(({ attributes }: ast.FnItem) =>
    ["logic", "predicate"].some((each) => findAttribute(attributes, each, crate.source)),
  ),
);

const propheticNames = query(
  (crate: CrateState): readonly string[] => {
    const functions = functionsIn(crate);
    const bodies = functions
      .filter(isLogic(crate))
      .flatMap(({ ident, body }) => (body ? { name: ident.name, text: codeIn(body) } : []));
    const found = new Set(["resolve", "structural_resolve", "completed", "produces"]);
    for (let size = 0; size < found.size;) {
      size = found.size;
      const uses = new RegExp(`(?:^|[^\\w\\s)\\]])\\s*\\^|\\b(?:${[...found].join("|")})\\s*\\(`);
      for (const body of bodies) if (uses.test(body.text)) found.add(body.name);
    }
    return [...found].filter((name) => functions.some(({ ident }) => ident.name === name)).sort();
  },
  { same: sameItems },
);

/** Before `prophetic`, any logic function could read a final value. It is inferred, by name, for those that seem to. */
export function seemsProphetic(crate: CrateState, name: string): boolean {
  return !eraOf(crate).strata && propheticNames(crate).includes(name);
}

const COLLECTIONS = new Set(["Seq", "Set", "FSet", "FMap"]);
/** Parts of the tree that hold no names, or that are rewritten when they are read. */
const UNREAD = new Set(["span", "attributes", "input", "typeTokens", "items", "mark", "literal"]);

function modernExpr(era: Era, expr: ast.Expr, mode: ast.Mode): ast.Expr {
  const { span } = expr;
  if (
    expr.kind === "method" &&
    mode === "logic" &&
    !era.coherence &&
    expr.method.ident.name === "resolve" &&
    expr.args.length === 0
  ) {
    const callee = parseAll(quote("::creusot_std::resolve::resolve", span), mode, span, parseExpr);
    return { kind: "call", callee, args: [expr.receiver], span };
  }
  if (expr.kind !== "path") return expr;
  const [type, last] = expr.path.segments.slice(-2);
  if (last?.ident.name !== "EMPTY" || !COLLECTIONS.has(type?.ident.name ?? "")) return expr;
  const segments = expr.path.segments.with(-1, { ident: { ...last.ident, name: "empty" } });
  return { kind: "call", callee: { ...expr, path: { ...expr.path, segments } }, args: [], span };
}

function rewrite(era: Era, value: unknown, mode: ast.Mode): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) {
    const parts = value.map((part) => rewrite(era, part, mode));
    return parts.some((part, index) => part !== value[index]) ? parts : value;
  }
  const node = value as Readonly<Record<string, unknown>>;
  if (node.kind === "block" || "parse" in node) return node;
  const name = typeof node.name === "string" ? era.names.get(node.name) : undefined;
  let result = name === undefined ? node : { ...node, name };
  for (const key of Object.keys(node).filter((each) => !UNREAD.has(each))) {
    const part = rewrite(era, node[key], mode);
    if (part !== node[key]) result = { ...result, [key]: part };
  }
  return result.kind === "method" || (result.kind === "path" && "path" in result)
    ? modernExpr(era, result as ast.Expr, mode)
    : result;
}

/** Rewrites the old names in a piece of syntax, down to but not into the blocks and macro calls that it holds. */
export function modernise<T extends object>(crate: CrateState, node: T, mode: ast.Mode): T {
  return crate.legacy ? (rewrite(eraOf(crate), node, mode) as T) : node;
}

const COHERENCE = `#[logic(prophetic)] #[requires(::creusot_std::invariant::inv(self))]
  #[requires(::creusot_std::resolve::structural_resolve(self))]
  #[ensures(::creusot_std::resolve::Resolve::resolve(self))] fn resolve_coherence(self) {}`;

function hasFunction({ items }: ast.ImplItem, name: string): boolean {
  return items.some((member) => member.kind === "fn" && member.ident.name === name);
}

function traitIdent({ trait, span }: ast.ImplItem): ast.Ident {
  return trait?.segments.at(-1)?.ident ?? { name: "", span };
}

/** The one case in which the members of an item decide what its header means. */
export function isOldDefault(crate: CrateState, item: ast.Item): boolean {
  return crate.legacy && item.kind === "impl" && traitIdent(item).name === "Default" && hasFunction(item, "is_default");
}

function modernImpl(crate: CrateState, item: ast.ImplItem): ast.ImplItem {
  const { name, span } = traitIdent(item);
  if (isOldDefault(crate, item)) {
    const tokens = quote("::creusot_contracts::extensions::IsDefault", span);
    return following(item, { ...item, trait: parseAll(tokens, "program", span, (p) => parsePath(p, "type")) });
  }
  if (name !== "Resolve") return item;
  const coherence = parseAll(quote(COHERENCE, span), "program", span, parseItems);
  return {
    ...item,
    get items(): readonly ast.Item[] {
      return hasFunction(item, "resolve_coherence") ? item.items : [...item.items, ...coherence];
    },
  };
}

/** An item with today's names in its header.  */
export function modernItem<T extends ast.Item>(crate: CrateState, item: T): T {
  if (!crate.legacy || item.kind === "mod" || item.kind === "macroRules" || item.kind === "macro") return item;
  const whole = item.kind === "impl" ? (modernImpl(crate, item) as T) : item;
  return following(whole, modernise(crate, whole, "program"));
}
