// Blocks: their statement macros, their `cfg`, and the items that they declare.

import type * as ast from "../../syntax/ast";
import { Refusal, unsupported } from "../../syntax/diagnostic";
import { withAttributes } from "../../syntax/parse/exprs";
import { type Span, spanText } from "../../syntax/span";
import { isEnabled } from "../attributes/cfg";
import { Collector } from "./collect";
import type { Def, ModuleDef } from "../defs";
import { expandStatements, statementsOf } from "../macros/expand";
import { modernise } from "../dialects/legacy";
import { placeBeside } from "./module-files";
import { Harvest } from "../crate-state";
import { flatten, Module, type ReadBlock, tables } from "../modules";
import { checkStatementAttributes } from "../attributes/placement";
import { encloses, siteOf } from "../macros/textual";

function attributesOf(statement: ast.Statement): readonly ast.Attribute[] {
  if (statement.kind === "item") return statement.item.attributes;
  return statement.kind === "let" ? statement.attributes : (statement.expr.attributes ?? []);
}

class BlockReader {
  readonly statements: ast.Statement[] = [];
  private own: Module | undefined;
  harvest: Harvest | undefined;

  constructor(
    private readonly outer: Module,
    private readonly block: ast.Block,
    private readonly mode: ast.Mode,
    /** The item that is being searched for items. */
    private readonly holder: Def | undefined,
  ) {}

  get scope(): Module {
    return this.own ?? this.outer;
  }

  /** Whether a macro may have put the block together, so that positions do not tell the order of its statements. */
  private isAssembled(items: readonly ast.Item[]): boolean {
    const { span } = this.block;
    const isMoved = (item: ast.Item): boolean =>
      item.kind === "macroRules" && (item.ident.mark !== undefined || !encloses(span, item.ident.span));
    return !spanText(span).startsWith("{") || items.some(isMoved);
  }

  private declare(items: readonly ast.Item[], call: Span | undefined): void {
    const { outer, holder } = this;
    // Every function must be checked and every impl known, so these are refused where the search did not reach.
    const unlisted = holder
      ? undefined
      : items.find(({ kind }) => !["use", "externCrate", "macroRules", "broken"].includes(kind));
    if (unlisted) unsupported(unlisted.span, "an item is not supported here; move it out of this block or macro");
    const origin = {
      name: "{block}",
      span: this.block.span,
      visibility: outer.named,
      spec: () => (holder ?? outer).spec,
    };
    const module = (this.own ??= new Module(outer.crate, outer, origin, true));
    module.holder = holder;

    const harvest = (this.harvest ??= new Harvest(outer.crate.files));
    const { defs, diagnostics } = harvest;
    const collector = new Collector(outer.crate, harvest, module);
    const reordered = this.isAssembled(call ? [] : items) || (call !== undefined && !encloses(this.block.span, call));
    collector.add({ module, defs, call, reordered, ...placeBeside(this.block.span.anchor.file) }, items);
    collector.finish();
    if (holder) return;
    const errors = [...flatten(defs).flatMap((def) => (def.kind === "broken" ? def.diagnostic : [])), ...diagnostics];
    const error = errors.find(({ severity }) => severity === "error");
    if (error) throw new Refusal(error);
  }

  /** `call` is the outermost macro call among the block's statements that these come from. */
  read(written: readonly ast.Statement[], call?: Span): void {
    const enabled = written.filter((statement) => isEnabled(attributesOf(statement), this.outer.crate.source));
    const items = enabled.flatMap((statement) => (statement.kind === "item" ? [statement.item] : []));
    if (items.length > 0) this.declare(items, call);
    for (const statement of enabled) {
      if (statement.kind === "item") {
        this.statements.push(statement);
        continue;
      }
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
        call ?? siteOf(statement.expr.call),
      );
    }
  }
}

/** `holder` is given by the search for items, which comes to each block that may have some before anything else does. */
export function openBlock(scope: Module, block: ast.Block, mode: ast.Mode, holder?: Def): ReadBlock {
  if (holder && scope.holders.get(block) !== holder) {
    scope.holders.set(block, holder);
    scope.blocks.forget(block);
  }
  return scope.blocks.get(block, () => {
    const reader = new BlockReader(scope, block, mode, scope.holders.get(block));
    reader.read(statementsOf(block));
    const { statements, harvest } = reader;
    const last = statements.at(-1);
    if (last?.kind !== "expr" || last.semicolon) return { scope: reader.scope, statements, harvest };
    return { scope: reader.scope, statements: statements.slice(0, -1), tail: last.expr, harvest };
  });
}

/** Declares an item that is not in the source, in a scope of its own within `outer`. Nothing outside can name it. */
export function declareApart(outer: ModuleDef, item: ast.Item): Def | undefined {
  const parent = tables(outer);
  const origin = { name: "{block}", span: item.span, visibility: parent.named, spec: () => parent.spec };
  const module = new Module(parent.crate, parent, origin, true);
  const harvest = new Harvest(parent.crate.files);
  const { defs } = harvest;
  const collector = new Collector(parent.crate, harvest, module);
  collector.add({ module, defs, call: undefined, reordered: false, ...placeBeside(item.span.anchor.file) }, [item]);
  collector.finish();
  return flatten(defs)[0];
}
