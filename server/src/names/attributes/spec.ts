// Reads the verification attributes of an item, a closure or a loop into a `Spec`.
import { nth } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { type Cursor, parseAll } from "../../syntax/parse/cursor";
import { reject, unsupported } from "../../syntax/diagnostic";
import { parseSimplePath } from "../../syntax/parse/attributes";
import { parseExpr, parseTriggers } from "../../syntax/parse/exprs";
import { parseSinglePattern } from "../../syntax/parse/patterns";
import { parsePath, parsePredicates } from "../../syntax/parse/types";
import { type Span, spanText } from "../../syntax/span";
import { isGroup, isWord, splitAtCommas, stringOf } from "../../syntax/tokens";
import { activeAttributes, plainName } from "./cfg";
import type { Clause, LogicSpec, Reach, Spec } from "../defs";
import { eraOf, modernAttribute, modernise, seemsProphetic } from "../dialects/legacy";
import { printPath } from "../resolve/lookup";
import { PROCEDURAL } from "../resolve/imports";
import { macroOrigin } from "../macros/macro-origin";
import { EMPTY_SPEC, type Module, reachOf } from "../modules";

/** Attributes of Rust that change nothing that Portent models, or that another stage reads. */
const INERT = new Set(
  `allow automatically_derived cfg cold collapse_debuginfo coverage default DeepModelTy deny deprecated derive doc expect
  export_name feature forbid fundamental global_allocator ignore inline link link_name link_section macro_export
  macro_use marker must_use no_implicit_prelude no_mangle non_exhaustive optimize panic_handler path proc_macro
  proc_macro_attribute proc_macro_derive repr should_panic stable target_feature track_caller unstable used warn`.split(
    /\s+/,
  ),
);
const TOOLS = new Set(["clippy", "diagnostic", "miri", "rust_analyzer", "rustfmt", "why3"]);
const LIBRARY_ONLY = new Set(["builtin", "builtins", "intrinsic", "spec_where", "fails_as", "assumes"]);

type Draft = { -readonly [K in keyof Spec]: Spec[K] };

/** The modifiers of `#[logic(..)]`. */
interface Tags {
  readonly words: Set<string>;
  open?: Reach;
  readonly span: Span;
}

/** What attributes stand on. A `container` is a module, a trait or an impl. */
export type Subject = "fn" | "const" | "type" | "container" | "closure" | "loop" | "assertion" | "item" | "statement";

/** Where each attribute means something, and how to say so. Anywhere else it would be a claim that nothing checks. */
const PLACES: ReadonlyMap<string, readonly [readonly Subject[], string]> = new Map<string, [Subject[], string]>([
  ["requires", [["fn", "closure"], "a function or a closure"]],
  ["maintains", [["fn", "closure"], "a function or a closure"]],
  ["check", [["fn", "closure"], "a function or a closure"]],
  ["ensures", [["fn", "closure", "const"], "a function, a closure or a constant"]],
  ["invariant", [["loop"], "a loop; for a type, implement `Invariant`"]],
  ["variant", [["fn", "closure", "loop"], "a function or a loop"]],
  ["pledge", [["fn"], "a function"]],
  ["may_panic", [["fn"], "a function"]],
  ["logic", [["fn"], "a function"]],
  ["erasure", [["fn"], "a function"]],
  ["constant", [["const"], "a constant"]],
  ["trusted", [["fn", "const", "type", "container", "closure", "assertion"], "an item or a `proof_assert!`"]],
]);

export interface SpecContext {
  /** When it is missing, any attribute is taken. */
  readonly subject?: Subject;
  /** The spec of the enclosing module, impl or function, whose `#[trusted]` carries over. */
  readonly outer?: Spec;
  readonly name?: string;
  readonly params?: readonly ast.Param[];
  /** Unknown attributes are the helpers of an unknown derive, or apply to a whole crate. */
  readonly lenient?: boolean;
}

function parseClause(scope: Module, p: Cursor, span: Span, bindsResult: boolean): Clause {
  let result: ast.Pattern | undefined;
  if (bindsResult && p.eat("|")) {
    result = parseSinglePattern(p);
    if (!p.eatChar("|")) p.fail("`|`");
  }
  const triggers = parseTriggers(p);
  const expr = parseExpr(p);
  p.eat(",");
  return modernise(scope.crate, { expr, span, triggers, result }, "logic");
}

/** `#[maintains(p(mut x))]` requires `p(*x)` and ensures `p(^x)`. */
function maintained(tokens: readonly ast.Token[], char: "*" | "^"): ast.Token[] {
  return tokens.map((token) => {
    if (!isGroup(token, "(")) return token;
    const { span } = token;
    const inner = splitAtCommas(token.tokens).flatMap((part, index): ast.Token[] => {
      const comma: ast.Token[] = index > 0 ? [{ kind: "punct", char: ",", joint: false, span }] : [];
      const [first, ...rest] = part;
      if (!first || !isWord(first, "mut")) return [...comma, ...part];
      const operand: ast.Token = { kind: "group", delimiter: "none", fragment: "expr", tokens: rest, span };
      return [...comma, { kind: "punct", char, joint: false, span: first.span }, operand];
    });
    return { kind: "group", delimiter: "(", tokens: inner, span };
  });
}

function parseTag(scope: Module, p: Cursor, tags: Tags): void {
  const { name, span } = p.anyIdent();
  if (!["open", "opaque", "law", "prophetic", "sealed", "inline"].includes(name)) {
    reject(
      span,
      "attribute",
      `\`logic\` has no modifier \`${name}\`; use \`open\`, \`opaque\`, \`prophetic\`, \`law\`, \`sealed\` or \`inline\``,
    );
  }
  if (tags.words.has(name)) reject(span, "attribute", `\`${name}\` is given twice`);
  tags.words.add(name);
  if (name !== "open") return;
  tags.open = !p.isGroup("(")
    ? "public"
    : p.inside("(", (q) => {
        q.eatWord("in");
        return reachOf(scope, { kind: "restricted", path: parseSimplePath(q) });
      });
}

function parseTrust(p: Cursor, draft: Draft): void {
  if (p.eatWord("positive")) {
    draft.positive = [...draft.positive, ...p.inside("(", (q) => q.commaList(() => q.name().name))];
    return;
  }
  if (p.eatWord("ghost")) draft.check = "ghost";
  else if (p.eatWord("terminates")) draft.check ??= "terminates";
  else p.fail("`terminates`, `ghost` or `positive(..)`");
  draft.trustedTermination = true;
}

function logicSpec(scope: Module, { words, open, span }: Tags, trusted: boolean): LogicSpec {
  if (open && words.has("opaque")) reject(span, "attribute", "a function cannot be both `open` and `opaque`");
  const era = eraOf(scope.crate);
  const common = {
    prophetic: words.has("prophetic"),
    law: words.has("law"),
    inline: words.has("inline"),
    sealed: words.has("sealed"),
  };
  if (words.has("opaque") || (trusted && !eraOf(scope.crate).opaque)) return { ...common, open: undefined };
  return open || era.opacity
    ? { ...common, open: open ?? scope.named }
    : { ...common, open: "public", implicitlyOpen: true };
}

/** Adds one attribute to `draft`, and says whether it is one of ours. */
function readAttribute(scope: Module, name: string, p: Cursor, span: Span, draft: Draft): boolean {
  const clause = (tokens: readonly ast.Token[]): Clause =>
    parseAll(tokens, "logic", span, (q) => parseClause(scope, q, span, name === "ensures"));
  switch (name) {
    case "requires":
    case "ensures":
      draft[name] = [...draft[name], clause(p.rest())];
      return true;
    case "pledge":
      draft.ensures = [...draft.ensures, { ...clause(p.rest()), pledged: true }];
      return true;
    case "may_panic": {
      const { expr, ...rest } = clause(
        p.atEnd() ? p.fail("a condition, such as `i@ >= v@.len()` or `true`") : p.rest(),
      );
      const negated: ast.Expr = { kind: "unary", op: "!", operand: expr, span: expr.span };
      draft.requires = [...draft.requires, { ...rest, expr: negated, panics: true }];
      return true;
    }
    case "maintains":
      draft.requires = [...draft.requires, clause(maintained(p.tokens, "*"))];
      draft.ensures = [...draft.ensures, clause(maintained(p.rest(), "^"))];
      return true;
    case "invariant":
      draft.invariants = [...draft.invariants, clause(p.rest())];
      return true;
    case "variant":
      if (draft.variant)
        reject(span, "attribute", "there can be only one `#[variant]`; use a tuple for several measures");
      draft.variant = clause(p.rest());
      return true;
    case "check":
      if (p.eatWord("ghost")) draft.check = "ghost";
      else if (p.eatWord("terminates")) draft.check ??= "terminates";
      else p.fail("`terminates` or `ghost`");
      return true;
    case "trusted":
      if (p.atEnd()) draft.trusted = true;
      p.commaList(() => parseTrust(p, draft));
      return true;
    case "erasure":
      if (p.isWord("private") && p.operator(1) !== "::" && p.peek(1)) p.position++;
      draft.erasure = { target: p.eatWord("_") ? undefined : parsePath(p, "expr"), span };
      return true;
    case "constant":
      p.expectWord("eval");
      draft.evaluate = true;
      return true;
    case "opaque":
    case "transparent":
      return (draft[name] = true);
    case "bitwise_proof":
      return (draft.bitwise = true);
    case "open_inv_result":
      return (draft.openInvResult = true);
    case "builtin":
      draft.builtin = stringOf(p.rest()) ?? p.fail("a string");
      return true;
    case "assumes":
      draft.assumes = stringOf(p.rest()) ?? p.fail("a string");
      return true;
    case "spec_where":
      draft.specWhere = [...draft.specWhere, ...parsePredicates(p)];
      return true;
    case "fails_as": {
      const [kind, message] = splitAtCommas(p.rest()).map(stringOf);
      draft.failsAs = kind !== undefined && message !== undefined ? { kind, message } : p.fail("two strings");
      return true;
    }
    default:
      p.rest();
      return false;
  }
}

function isInert(attribute: ast.Attribute): boolean {
  const name = plainName(attribute);
  return INERT.has(name) || name.startsWith("rustc_") || (name === "" && TOOLS.has(nth(attribute.path, 0).name));
}

function openParams(scope: Module, params: readonly ast.Param[]): number[] {
  return params.flatMap((param, index) => {
    const attributes = activeAttributes(param.attributes, scope.crate.source);

    return attributes.some((attribute) => attribute.path.at(-1)?.name === "open_inv") ? [index] : [];
  });
}

export function readSpec(scope: Module, attributes: readonly ast.Attribute[], context: SpecContext = {}): Spec {
  const draft: Draft = { ...EMPTY_SPEC, openInvParams: openParams(scope, context.params ?? []) };
  let tags: Tags | undefined;
  for (const attribute of activeAttributes(attributes, scope.crate.source)) {
    if (isInert(attribute)) continue;
    if (context.subject !== "item" && isForeign(scope, attribute)) refuseAttribute(attribute);
    const { span, path } = attribute;
    const [name, tokens] = modernAttribute(nth(path, -1).name, attribute);
    if (LIBRARY_ONLY.has(name) && !scope.crate.isLibrary) {
      unsupported(
        span,
        `\`#[${name}]\` is not supported outside Portent's own library; use \`#[logic(opaque)]\` and a trusted contract`,
      );
    }
    const [subjects, where] = PLACES.get(name) ?? [];
    // Creusot has no invariants on closures, so it must not see this one.
    const isOurs =
      name === "invariant" && context.subject === "closure" && /^#\[cfg_attr\(\s*portent\b/.test(spanText(span));
    if (context.subject && subjects && !subjects.includes(context.subject) && !isOurs) {
      // Outside Creusot, an attribute of this name is some other crate's.
      const message = `\`#[${printPath(path)}]\` has no meaning here: it belongs on ${where}`;
      return scope.crate.usesCreusot ? reject(span, "attribute", message) : unsupported(span, message);
    }
    if (name === "logic") {
      const all = (tags ??= { words: new Set(), span });
      parseAll(tokens, "logic", span, (p) => p.commaList(() => parseTag(scope, p, all)));
    } else if (
      !parseAll(tokens, "logic", span, (p) => readAttribute(scope, name, p, span, draft)) &&
      !context.lenient
    ) {
      refuseAttribute(attribute);
    }
  }
  if (tags && context.name !== undefined && seemsProphetic(scope.crate, context.name)) tags.words.add("prophetic");
  // The rules that keep logic consistent look at whole crates, and a lazy one is in none of their lists.
  if (tags && scope.crate.isLazy)
    unsupported(tags.span, "logic in a dependency is read only if that depends on `creusot-std`");
  if (tags && draft.requires.some(({ panics }) => panics))
    reject(tags.span, "attribute", "a logic function is never run, so it cannot panic; use `requires`");
  if (tags) draft.logic = logicSpec(scope, tags, draft.trusted);
  if (context.outer?.trusted) draft.trusted = true;
  return draft;
}

/** The first attribute that may be a procedural macro, which could change its item or add others beside it. */
export function unknownAttribute(scope: Module, attributes: readonly ast.Attribute[]): ast.Attribute | undefined {
  return activeAttributes(attributes, scope.crate.source).find(
    (attribute) => !isInert(attribute) && !PROCEDURAL.has(nth(attribute.path, -1).name),
  );
}

/** Whether an attribute is known to come from a crate that is out of sight, whatever its name. */
function isForeign(scope: Module, { path }: ast.Attribute): boolean {
  if (scope.crate.isLibrary || (path.length > 1 && nth(path, 0).name === "creusot")) return false;
  return macroOrigin(scope, path).crate === "unseen";
}

function refuseAttribute({ path, span }: ast.Attribute): never {
  return unsupported(
    span,
    `\`#[${printPath(path)}]\` is not an attribute that Portent knows, and may be a procedural macro that changes this code`,
  );
}
