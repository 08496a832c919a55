// The spellings of Creusot before 0.13, turned into today's. `syntax/legacy.ts` has the two old operators, and the
// library's `creusot_contracts` module has the old paths. No rewrite here assumes anything: at worst a proof fails.
import { memo } from "../../../shared/src/util";
import type * as ast from "../syntax/ast";
import { parseAll } from "../syntax/cursor";
import { parseExpr } from "../syntax/parse-exprs";
import { parseItems } from "../syntax/parse-items";
import { parsePath } from "../syntax/parse-types";
import { spanText } from "../syntax/span";
import { isPunct, quote } from "../syntax/tokens";
import { findAttribute, following } from "./cfg";
import type { CrateState } from "./modules";

/** What a crate's text shows about the Creusot that it was written for. */
interface Era {
  /** `open` exists, so a body without it is private to its module. */
  readonly opacity: boolean;
  /** `prophetic` exists, so a function without it may not use `^`. */
  readonly strata: boolean;
  /** `snapshot!` exists, so `ghost!` means ghost code. */
  readonly snapshots: boolean;
  /** `resolve` is a function, and no longer a method of every type. */
  readonly coherence: boolean;
  /** Names that have changed, with today's. */
  readonly names: ReadonlyMap<string, string>;
}

const TODAY: Era = { opacity: true, strata: true, snapshots: true, coherence: true, names: new Map() };
const OLD_SOURCE =
  /\b(?:use|crate)\s+(?:::)?creusot_contracts\b|#\[(?:predicate|open|law|pure)\b|\bSeq::EMPTY\b|\bShallowModel\b/;
const COMMENTS = /\/\/.*|\/\*[^]*?\*\//g;

/** Notes one file of a crate. */
export function noteSource(crate: CrateState, text: string): void {
  if (!crate.isLibrary) crate.texts.push(text);
}

/** Whether the files that were read are old. The crate must then be read again, with the answer known from the start. */
export function isOld({ texts, source }: CrateState): boolean {
  return (
    source.dependencies.some((each) => (each.package ?? each.name) === "creusot_contracts") ||
    texts.some((text) => OLD_SOURCE.test(text) && OLD_SOURCE.test(text.replace(COMMENTS, "")))
  );
}

const eras = new WeakMap<CrateState, Era>();

export function eraOf(crate: CrateState): Era {
  if (!crate.legacy) return TODAY;
  return memo(eras, crate, () => {
    const code = (crate.oldSource ?? "").replace(COMMENTS, "");
    const strata = /[(,]\s*prophetic\s*[,)]/.test(code);
    const snapshots =
      strata || /\bsnapshot!|\bSnapshot\b|\bGhostBox\b|#\[(?:pure|check|terminates)\b|\bcreusot_std\b/.test(code);
    const names = new Map([
      ["shallow_model", "view"],
      ["ShallowModelTy", "ViewTy"],
      ["absurd", "dead"],
    ]);
    if (/\bModelTy\b/.test(code)) names.set("ModelTy", "ViewTy").set("model", "view");
    if (!snapshots && !/\b(?:struct|enum|type)\s+Ghost\b/.test(code)) names.set("Ghost", "Snapshot");
    // A renaming keeps the meaning only if the crate has no use of its own for the new name.
    for (const [old, modern] of names) if (new RegExp(`\\b${modern}\\b`).test(code)) names.delete(old);
    const opacity = /#\[open\b|\blogic\([^\]]*\bopen\b/.test(code);
    return { opacity, strata, snapshots, coherence: /\bresolve_coherence\b/.test(code), names };
  });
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

const propheticNames = new WeakMap<CrateState, ReadonlySet<string>>();

/** Before `prophetic`, any logic function could read a final value. It is inferred, by name, for those that seem to. */
export function seemsProphetic(crate: CrateState, name: string): boolean {
  if (eraOf(crate).strata) return false;
  const names = memo(propheticNames, crate, () => {
    const bodies = crate.functions.flatMap(({ ident, attributes, body }) => {
      const isLogic = ["logic", "predicate"].some((each) => findAttribute(attributes, each, crate.source));
      return isLogic && body ? [{ name: ident.name, text: spanText(body.span).replace(COMMENTS, "") }] : [];
    });
    const found = new Set(["resolve", "structural_resolve", "completed", "produces"]);
    for (let size = 0; size < found.size;) {
      size = found.size;
      const uses = new RegExp(`(?:^|[^\\w\\s)\\]])\\s*\\^|\\b(?:${[...found].join("|")})\\s*\\(`);
      for (const body of bodies) if (uses.test(body.text)) found.add(body.name);
    }
    return found;
  });
  return names.has(name) && crate.functions.some((item) => item.ident.name === name);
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

function modernImpl(item: ast.ImplItem): ast.ImplItem {
  const has = (name: string): boolean =>
    item.items.some((member) => member.kind === "fn" && member.ident.name === name);
  const { name, span } = item.trait?.segments.at(-1)?.ident ?? { name: "", span: item.span };
  if (name === "Default" && has("is_default")) {
    const tokens = quote("::creusot_contracts::extensions::IsDefault", span);
    return { ...item, trait: parseAll(tokens, "program", span, (p) => parsePath(p, "type")) };
  }
  if (name !== "Resolve" || has("resolve_coherence")) return item;
  return { ...item, items: [...item.items, ...parseAll(quote(COHERENCE, span), "program", span, parseItems)] };
}

/** An item with today's names in its header.  */
export function modernItem<T extends ast.Item>(crate: CrateState, item: T): T {
  if (!crate.legacy || item.kind === "mod" || item.kind === "macroRules" || item.kind === "macro") return item;
  const modern = modernise(crate, item.kind === "impl" ? (modernImpl(item) as T) : item, "program");
  return following(item, modern);
}
