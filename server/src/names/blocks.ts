// Blocks: their statement macros, their `cfg`, and the items that they declare.

import { memo } from "../../../shared/src/util";
import type * as ast from "../syntax/ast";
import { Refusal, unsupported } from "../syntax/diagnostic";
import { LIMITS } from "../syntax/limits";
import { withAttributes } from "../syntax/parse-exprs";
import { declaresItems, holdsItem, statementExprs, subexprs } from "../syntax/walk";
import { isEnabled } from "./cfg";
import { Collector } from "./collect";
import type { Def, FnDef, OpenBlock } from "./defs";
import { expandExpr, expandStatements, statementsOf } from "./expand";
import { modernise } from "./legacy";
import { placeBeside } from "./module-files";
import { type CrateState, type DefList, Module, tables } from "./modules";
import { checkStatementAttributes } from "./placement";

/** The item whose body is being searched for items, and the list that they go to. */
interface Search {
  readonly holder: Def;
  readonly defs: DefList;
}

function attributesOf(statement: ast.Statement): readonly ast.Attribute[] {
  if (statement.kind === "item") return statement.item.attributes;
  return statement.kind === "let" ? statement.attributes : (statement.expr.attributes ?? []);
}

class BlockReader {
  readonly statements: ast.Statement[] = [];
  private own: Module | undefined;

  constructor(
    private readonly outer: Module,
    private readonly block: ast.Block,
    private readonly mode: ast.Mode,
    private readonly search: Search | undefined,
  ) {}

  get scope(): Module {
    return this.own ?? this.outer;
  }

  private declare(items: readonly ast.Item[]): void {
    const { outer, search } = this;
    // Every function must be checked and every impl known, so these are refused where the search did not reach.
    const unlisted = search
      ? undefined
      : items.find(({ kind }) => kind !== "use" && kind !== "macroRules" && kind !== "broken");
    if (unlisted) unsupported(unlisted.span, "an item is not supported here; move it out of this block or macro");
    const origin = {
      name: "{block}",
      span: this.block.span,
      visibility: outer.named,
      spec: () => (search?.holder ?? outer).spec,
    };
    const module = (this.own ??= new Module(outer.crate, outer, origin, true));
    module.holder = search?.holder;

    const defs = search?.defs ?? [];
    const collector = new Collector(outer.crate);
    collector.add({ module, defs, ...placeBeside(this.block.span.anchor.file) }, items);
    collector.finish();
    outer.crate.cache.delete(module);
    const broken = search ? undefined : flatten(defs).find((def) => def.kind === "broken");
    if (broken) throw new Refusal(broken.diagnostic);
  }

  read(written: readonly ast.Statement[]): void {
    const enabled = written.filter((statement) => isEnabled(attributesOf(statement), this.outer.crate.source));
    const items = enabled.flatMap((statement) => (statement.kind === "item" ? [statement.item] : []));
    if (items.length > 0) this.declare(items);
    for (const statement of enabled) {
      if (statement.kind === "item") continue;
      if (statement.kind === "let" || statement.expr.kind !== "macro") {
        checkStatementAttributes(this.scope, statement);
        this.statements.push(modernise(this.outer.crate, statement, this.mode));
        continue;
      }
      const attributes = attributesOf(statement);
      const expanded = expandStatements(this.scope, statement.expr.call, this.mode);
      if (expanded.at(-1)?.kind !== "expr") checkStatementAttributes(this.scope, statement);
      this.read(
        expanded.map((each, index) => {
          if (each.kind !== "expr" || index < expanded.length - 1) return each;
          return {
            ...each,
            expr: withAttributes(each.expr, attributes),
            semicolon: each.semicolon || statement.semicolon,
          };
        }),
      );
    }
  }
}

export function openBlock(scope: Module, block: ast.Block, mode: ast.Mode, search?: Search): OpenBlock {
  return memo(scope.blocks, block, () => {
    const reader = new BlockReader(scope, block, mode, search);
    reader.read(statementsOf(block));
    const { statements } = reader;
    const last = statements.at(-1);
    if (last?.kind !== "expr" || last.semicolon) return { scope: reader.scope, statements };
    return { scope: reader.scope, statements: statements.slice(0, -1), tail: last.expr };
  });
}

function searchExpr(scope: Module, expr: ast.Expr, mode: ast.Mode, search: Search): void {
  if (expr.attributes && !isEnabled(expr.attributes, scope.crate.source)) return;
  if (expr.kind === "macro") {
    searchExpr(scope, expandExpr(scope, expr.call, mode), mode, search);
    return;
  }
  if (expr.kind === "block") {
    const open = openBlock(scope, expr, mode, search);
    const parts = [...open.statements.flatMap(statementExprs), ...(open.tail ? [open.tail] : [])];
    parts.forEach((part) => tolerate(() => searchExpr(tables(open.scope), part, mode, search)));
    return;
  }
  const isLogic = expr.kind === "pearlite" || expr.kind === "snapshot" || expr.kind === "proofAssert";
  const arms =
    expr.kind === "match" ? expr.arms.filter((arm) => isEnabled(arm.attributes, scope.crate.source)) : undefined;
  for (const part of subexprs(expr.kind === "match" && arms ? { ...expr, arms } : expr)) {
    searchExpr(scope, part, isLogic ? "logic" : mode, search);
  }
}

/** What stops the search stops the checking of the same body too, which reports it. */
function tolerate(work: () => unknown): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

function flatten(list: DefList): Def[] {
  return list.flatMap((entry) => (Array.isArray(entry) ? flatten(entry) : [entry]));
}

function mentions(tokens: readonly ast.Token[], names: ReadonlySet<string>, depth: number = 0): boolean {
  return tokens.some((token) =>
    token.kind === "group"
      ? depth < LIMITS.nesting && mentions(token.tokens, names, depth + 1)
      : token.kind === "ident" && names.has(token.name),
  );
}

const writers = new WeakMap<CrateState, ReadonlySet<string>>();

/** The names of the users' macros that may write items, themselves or through each other. */
function itemWriters(crate: CrateState): ReadonlySet<string> {
  return memo(writers, crate, () => {
    const macros = [...crate.known.values()].flatMap((each) => (each.isLibrary ? [] : each.macros));
    const names = new Set<string>();
    for (let size = -1; size < names.size;) {
      size = names.size;
      for (const { name, rules } of macros) {
        tolerate(() => {
          if (!names.has(name) && (holdsItem(rules.tokens) || mentions(rules.tokens, names))) names.add(name);
        });
      }
    }
    return names;
  });
}

/** Whether a function's body calls a macro that may write items. */
export function callsItemWriter({ ast: { body }, scope }: FnDef): boolean {
  const names = itemWriters(tables(scope).crate);
  let found = false;
  tolerate(() => (found = body !== undefined && names.size > 0 && mentions(body.tokens(), names)));
  return found;
}

/** The items that the body of a function or constant declares. */
function nestedIn(holder: Def): DefList {
  const search = { holder, defs: [] };
  const scope = tables(holder.scope);
  tolerate(() => {
    if (holder.kind === "const" && holder.ast.value) searchExpr(scope, holder.ast.value, "program", search);
    if (holder.kind !== "fn" || !holder.ast.body || !(declaresItems(holder.ast.body) || callsItemWriter(holder)))
      return;
    scope.crate.searched.add(holder);
    const mode = holder.spec.logic ? "logic" : "program";
    searchExpr(scope, holder.ast.body.parse(mode), mode, search);
  });
  return search.defs;
}

/** The definitions of `list`, each followed by its members and by the items that its body declares. */
export function allDefs(list: DefList): Def[] {
  return flatten(list).flatMap((def) => {
    if (def.kind === "impl" || def.kind === "trait") return [def, ...allDefs([...def.members, ...def.broken])];
    const isDerived = def.kind === "fn" && def.owner?.kind === "impl" && def.owner.derived;
    return def.crate.isLibrary || isDerived ? [def] : [def, ...allDefs(nestedIn(def))];
  });
}
