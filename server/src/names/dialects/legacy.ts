// The spellings of Creusot before 0.13, turned into today's. `syntax/legacy.ts` has the two old operators, the
// library's `creusot_contracts` module has the old paths, and `legacy-impls.ts` the old traits.
// No rewrite here assumes anything: at worst a proof fails.
import { derived, query, sameItems } from "../../db/queries";
import type * as ast from "../../syntax/ast";
import { parseAll } from "../../syntax/parse/cursor";
import { parseExpr } from "../../syntax/parse/exprs";
import { codeOf } from "../../syntax/scan";
import { spanText } from "../../syntax/span";
import { isPunct, quote } from "../../syntax/tokens";
import { findAttribute, following } from "../attributes/cfg";
import { modernImpl } from "./legacy-impls";
import type { Def } from "../defs";
import { type Era, TODAY } from "./era";
import type { CrateState } from "../crate-state";
import { flatten } from "../modules";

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

function modernCall(call: ast.Expr & { readonly kind: "call" }, mode: ast.Mode): ast.Expr {
  const { callee, args } = call;
  if (callee.kind !== "path" || mode !== "logic") return call;
  const [last, type] = callee.path.segments.toReversed();
  const [first] = args;
  // It took a reference, and today would say nothing of what that points to.
  const isResolve = last?.ident.name === "resolve" && (type?.ident.name ?? "resolve") === "resolve";
  if (isResolve && args.length === 1 && first?.kind === "borrow" && !first.mutable)
    return { ...call, args: [first.operand] };
  if (type?.ident.name !== "Seq" || last?.ident.name !== "new" || args.length !== 2) return call;
  const segments = callee.path.segments.with(-1, { ident: { ...last.ident, name: "create" } });
  return { ...call, callee: { ...callee, path: { ...callee.path, segments } } };
}

function lastArgument({ path }: { readonly path: ast.Path }, name: string): (ast.Type & { kind: "path" }) | undefined {
  const last = path.segments.at(-1);
  const [arg] = last?.ident.name === name ? (last.args ?? []) : [];
  return arg?.kind === "type" && arg.type.kind === "path" ? arg.type : undefined;
}

/** `Box<Perm<PermCell<T>>>` without its `Box`. */
function unboxed(type: ast.Expr & { readonly kind: "path" }): object | undefined {
  const perm = lastArgument(type, "Box");
  return perm && lastArgument(perm, "Perm")?.path.segments.at(-1)?.ident.name === "PermCell" ? perm : undefined;
}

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
  if (expr.kind === "call") return modernCall(expr, mode);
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
  const isPath = result.kind === "path" && "path" in result;
  const perm = isPath && !era.sizedPerms ? unboxed(result as ast.Expr & { kind: "path" }) : undefined;
  if (perm) return perm;
  return isPath || result.kind === "method" || result.kind === "call"
    ? modernExpr(era, result as ast.Expr, mode)
    : result;
}

/** Rewrites the old names in a piece of syntax, down to but not into the blocks and macro calls that it holds. */
export function modernise<T extends object>(crate: CrateState, node: T, mode: ast.Mode): T {
  return crate.legacy ? (rewrite(eraOf(crate), node, mode) as T) : node;
}

/** An item with today's names in its header.  */
export function modernItem<T extends ast.Item>(crate: CrateState, item: T): T {
  if (!crate.legacy || item.kind === "mod" || item.kind === "macroRules" || item.kind === "macro") return item;
  const whole = item.kind === "impl" ? (modernImpl(crate, item) as T) : item;
  return following(whole, modernise(crate, whole, "program"));
}
