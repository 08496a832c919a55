// Finds the items that lie within other items: in bodies, and in any expression of a header, such as the length of an
// array. An impl counts everywhere, wherever it stands, so all of them must be known before anything is checked.
import { query, sameItems } from "../../db/queries";
import type * as ast from "../../syntax/ast";
import { Refusal } from "../../syntax/diagnostic";
import { type Embedded, inBinder, inExpr, inHeader, inPattern, inType, inVariant } from "../../syntax/embedded";
import { LIMITS } from "../../syntax/limits";
import { declaresItems, holdsItem, statementExprs, subexprs } from "../../syntax/walk";
import { openBlock } from "./blocks";
import { isEnabled, Undecided } from "../attributes/cfg";
import type { Def, FnDef } from "../defs";
import { expandExpr, expandPattern, expandType } from "../macros/expand";
import { type CrateState, Harvest } from "../crate-state";
import { type DefList, doubtfulDef, flatten, type Module, tables, unseenDef } from "../modules";
import { spanText } from "../../syntax/span";
import { isPunct } from "../../syntax/tokens";
import { member } from "../resolve/lookup";
import { BUILTIN_MACROS } from "../macros/builtin-macros";

const NESTED_IMPL = /\bimpl\b/;

/** The result of `work`, or what stopped it. */
function orRefusal<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

class Searcher {
  readonly harvests = new Set<Harvest>();
  /** The first thing that hid a part of the holder. */
  obstacle: Refusal | undefined;

  private isErased = false;

  constructor(readonly holder: Def) {}

  /** rustc never sees these items. Such an impl would change what the program calls, for the proof alone. */
  private refuseErased(scope: Module, { defs }: Harvest): void {
    const isGeneric = (def: Def): boolean =>
      def.kind === "fn" &&
      !def.owner &&
      orRefusal(() => def.spec.logic) === undefined &&
      def.ast.generics.params.length > 0;
    const item = allDefs(defs).find((def) => (def.kind === "impl" && !def.derived) || isGeneric(def));
    if (item === undefined) return;
    const message = "this item is erased with the ghost code or logic around it; move it out";
    const harvest = new Harvest(scope.crate.files);
    harvest.defs.push(doubtfulDef(scope, { severity: "error", code: "unsupported", message, span: item.span }));
    this.harvests.add(harvest);
  }

  part(work: () => void): void {
    const outcome = orRefusal(work);
    if (outcome instanceof Refusal) this.obstacle ??= outcome;
  }

  embedded(scope: Module, parts: readonly Embedded[], mode: ast.Mode): void {
    for (const each of parts) {
      this.part(() => {
        if (each.kind === "expr") this.expr(scope, each.expr, mode);
        else if (each.kind === "type") this.embedded(scope, inType(expandType(scope, each.call)), mode);
        else this.embedded(scope, inPattern(expandPattern(scope, each.call)), mode);
      });
    }
  }

  expr(scope: Module, expr: ast.Expr, mode: ast.Mode): void {
    const { source } = scope.crate;
    if (expr.attributes && !isEnabled(expr.attributes, source)) return;
    if (expr.kind === "macro") {
      this.expr(scope, expandExpr(scope, expr.call, mode), mode);
    } else if (expr.kind === "block") {
      const open = openBlock(scope, expr, mode, this.holder);
      if (open.harvest) this.harvests.add(open.harvest);
      if (open.harvest && (this.isErased || mode === "logic")) this.refuseErased(scope, open.harvest);
      const inner = tables(open.scope);
      for (const statement of open.statements) {
        if (statement.kind === "let") this.embedded(inner, inBinder(statement), "program");
        this.exprs(inner, statementExprs(statement), mode);
      }
      this.exprs(inner, open.tail ? [open.tail] : [], mode);
    } else {
      const isLogic = expr.kind === "pearlite" || expr.kind === "snapshot" || expr.kind === "proofAssert";
      const own =
        expr.kind === "match" ? { ...expr, arms: expr.arms.filter((arm) => isEnabled(arm.attributes, source)) } : expr;
      this.embedded(scope, inExpr(own), "program");
      const { isErased } = this;
      this.isErased ||= isLogic || expr.kind === "ghost";
      this.exprs(scope, subexprs(own), isLogic ? "logic" : mode);
      this.isErased = isErased;
    }
  }

  private exprs(scope: Module, exprs: readonly ast.Expr[], mode: ast.Mode): void {
    for (const expr of exprs) this.part(() => this.expr(scope, expr, mode));
  }
}

function mentions(tokens: readonly ast.Token[], names: ReadonlySet<string>, depth: number = 0): boolean {
  return tokens.some((token) =>
    token.kind === "group"
      ? depth < LIMITS.nesting && mentions(token.tokens, names, depth + 1)
      : token.kind === "ident" && names.has(token.name),
  );
}

/** The names by which users' macros go whose rules pass `test`, themselves or through each other. */
function macrosThat(crate: CrateState, test: (rules: readonly ast.Token[]) => boolean): Set<string> {
  const crates = [...crate.known.values()].flatMap((each) =>
    each.isLibrary || (each.isLazy && each !== crate) ? [] : each.collection(),
  );
  const names = new Set<string>();
  for (let size = -1; size < names.size;) {
    size = names.size;
    for (const { name, rules } of crates.flatMap((each) => each.macros)) {
      if (!names.has(name) && orRefusal(() => test(rules.tokens) || mentions(rules.tokens, names)) === true)
        names.add(name);
    }
    for (const { path, rename } of crates.flatMap((each) => each.imports)) {
      if (rename && rename.name !== "_" && names.has(path.at(-1)?.name ?? "")) names.add(rename.name);
    }
  }
  return names;
}

/** Lazy crates are not read just to learn what their macros do, so any macro but the library's may write items. */
function callsLazyMacro(crate: CrateState, tokens: readonly ast.Token[], depth = 0): boolean {
  if (crate.isLazy || (depth === 0 && !crate.source.dependencies.some(({ source }) => source?.external))) return false;
  return tokens.some((token, index) => {
    if (token.kind === "group") return depth < LIMITS.nesting && callsLazyMacro(crate, token.tokens, depth + 1);
    const isCall = token.kind === "ident" && isPunct(tokens[index + 1], "!") && tokens[index + 2]?.kind === "group";
    return isCall && !BUILTIN_MACROS.has(token.name) && !member(crate.library.root, token.name, "macro");
  });
}

const itemWriters = query(
  (crate: CrateState): ReadonlySet<string> =>
    macrosThat(crate, (rules) => holdsItem(rules) || callsLazyMacro(crate, rules)),
  { same: (old, fresh) => sameItems([...old], [...fresh]) },
);

/** Whether a function's body may call a macro that writes items. Those of an enclosing block are in no list. */
function callsItemWriter({ ast: { body }, scope }: FnDef): boolean {
  const { crate, isRefilled } = tables(scope);
  const names = itemWriters(crate);
  const writes = (body: ast.Body): boolean =>
    (names.size > 0 && mentions(body.tokens(), names)) ||
    (spanText(body.span).includes("!") && callsLazyMacro(crate, body.tokens()));
  return body !== undefined && (!isRefilled || orRefusal(() => writes(body)) === true);
}

function mayHoldImpl({ ast: { body }, scope }: FnDef): boolean {
  const keyword = new Set(["impl"]);
  const names = macrosThat(tables(scope).crate, (rules) => mentions(rules, keyword)).add("impl");
  return body !== undefined && orRefusal(() => mentions(body.tokens(), names)) !== false;
}

function inDeclaration(def: Def): Embedded[] {
  if (def.kind === "variant")
    return inVariant(
      def.ast,
      def.fields.map((field) => field.ast),
    );
  if (def.kind === "broken") return def.foreign ? inHeader(def.foreign) : [];
  return "ast" in def ? inHeader(def.ast) : [];
}

const nestedIn = query(searchIn, { same: sameItems });

function searchIn(holder: Def): readonly Harvest[] {
  const search = new Searcher(holder);
  const scope = tables(holder.scope);
  search.embedded(scope, inDeclaration(holder), "program");
  const body = holder.kind === "fn" ? holder.ast.body : undefined;
  // Of a lazy crate's bodies only the impls matter.
  const isSearched =
    holder.kind === "fn" &&
    body &&
    (holder.crate.isLazy ? NESTED_IMPL.test(spanText(body.span)) : declaresItems(body) || callsItemWriter(holder));
  if (isSearched) {
    search.part(() => {
      const mode = holder.spec.logic ? "logic" : "program";
      search.expr(scope, body.parse(mode), mode);
    });
  }
  // What stops the search stops the checking of the same item too, which reports it. Trusted code is not checked.
  const { obstacle } = search;
  const isUndecided = obstacle instanceof Undecided;
  if (obstacle && (isUndecided || orRefusal(() => holder.spec.trusted) === true)) {
    const { message, span } = obstacle.diagnostic;
    if (holder.kind === "fn" ? mayHoldImpl(holder) : /\bimpl\b/.test(span.anchor.text)) {
      const harvest = new Harvest(scope.crate.files);
      harvest.defs.push(
        isUndecided
          ? doubtfulDef(scope, obstacle.diagnostic)
          : unseenDef(scope, { name: "_", span }, `\`${holder.name}\` may hide an impl: ${message}`),
      );
      search.harvests.add(harvest);
    }
  }
  return [...search.harvests];
}

/** Whether an item of a lazy crate is worth searching for impls. Few are, and so most members are never made. */
function mayNest(def: Def): boolean {
  if (def.kind === "impl" && def.derived) return false;
  if (def.kind === "impl" || def.kind === "trait")
    return def.ast.items.some((item) => item.kind === "fn" && item.body && NESTED_IMPL.test(spanText(item.body.span)));
  return def.kind === "fn" || def.kind === "const";
}

/** The definitions of `list`, each followed by the items that lie within it. `harvests` gets what else those bring. */
export function allDefs(list: DefList, harvests: Harvest[] = []): Def[] {
  return flatten(list).flatMap((def) => {
    const owner = def.kind === "impl" ? def : "owner" in def ? def.owner : undefined;
    if (def.crate.isLazy && !mayNest(def)) return def;
    const isWritten = !def.crate.isLibrary && !(owner?.kind === "impl" && owner.derived);
    const found = isWritten ? nestedIn(def) : [];
    harvests.push(...found);
    const nested = found.flatMap(({ defs }) => allDefs(defs, harvests));
    if (def.kind === "impl" || def.kind === "trait")
      return [def, ...nested, ...allDefs([...def.members, ...def.broken], harvests)];
    return def.kind === "broken" && def.foreign ? nested : [def, ...nested];
  });
}
