// Makes the definition of one item: a type with its variants, a function, or a trait or impl with its members.
import { sameItems, tracked } from "../../db/queries";
import type * as ast from "../../syntax/ast";
import { parseAll } from "../../syntax/parse/cursor";
import { type Diagnostic, Refusal, reject } from "../../syntax/diagnostic";
import { parseItems } from "../../syntax/parse/items";
import {
  activeAttributes,
  escapesLookups,
  isEnabled,
  plainName,
  Undecided,
  withEnabledParams,
} from "../attributes/cfg";
import type * as defs from "../defs";
import { classifyMacro, refuseMacro } from "../macros/expand";
import { modernItem } from "../dialects/legacy";
import { oldTrait } from "../dialects/legacy-impls";
import { narrower } from "../resolve/globs";
import { expandRules } from "../macros/macro-rules";
import { brokenDef, DefCore, EMPTY_SPEC, type Module, type Origin, reachOf, type RulesDef, tables } from "../modules";
import { sameAnswer, settled } from "../resolve/settled";
import { readSpec, type SpecContext, type Subject } from "../attributes/spec";

type Owner = defs.TraitDef | defs.ImplDef;
export type MemberItem = ast.FnItem | ast.ConstItem | ast.AliasItem;

function subjectOf({ kind }: ast.Item): Subject {
  if (kind === "fn") return "fn";
  if (kind === "const" || kind === "static") return "const";
  return kind === "impl" || kind === "trait" || kind === "mod" ? "container" : "type";
}

export function originOf(
  scope: Module,
  item: ast.Item,
  ident: ast.Ident,
  context: () => SpecContext = () => ({}),
): Origin {
  return {
    name: ident.name,
    span: ident.span,
    visibility: reachOf(scope, item.visibility),
    spec: () => readSpec(scope, item.attributes, { outer: scope.spec, subject: subjectOf(item), ...context() }),
  };
}

/** An item as the later stages see it. */
export function prepared<T extends ast.Item>(scope: Module, item: T): T {
  const { crate } = scope;
  if (crate.isLibrary) return item;
  return scope.keep("item", item, oldTrait(crate, item), () =>
    withEnabledParams(modernItem(crate, item), crate.source),
  );
}

function distinct<T extends { readonly ident: ast.Ident }>(parts: readonly T[], code: string): readonly T[] {
  const names = new Set<string>();
  for (const { ident } of parts) {
    if (names.has(ident.name)) reject(ident.span, code, `\`${ident.name}\` is defined twice`);
    names.add(ident.name);
  }
  return parts;
}

function wordsOf(tokens: readonly ast.Token[]): string[] {
  return tokens.flatMap((token) => {
    if (token.kind === "group") return token.delimiter === "none" ? wordsOf(token.tokens) : [];
    return token.kind === "ident" ? [token.name] : [];
  });
}

function reprOf({ crate }: Module, { attributes }: ast.AdtItem): string[] {
  return activeAttributes(attributes, crate.source).flatMap((each) =>
    plainName(each) === "repr" ? wordsOf(each.tokens) : [],
  );
}

export function defineAdt(scope: Module, item: ast.AdtItem): defs.AdtDef {
  return scope.keep("def", item, undefined, () => newAdt(scope, item));
}

function newAdt(scope: Module, item: ast.AdtItem): defs.AdtDef {
  const { crate } = scope;
  const variants: defs.VariantDef[] = [];
  // Another attribute may be the helper of an unknown derive, which leaves the type as it is.
  const origin = originOf(scope, item, item.ident, () => ({
    lenient: settled(scope, `unknown derive ${adt.id}`, () => scope.unknownDerives.has(adt)),
  }));
  const adt: defs.AdtDef = Object.assign(new DefCore(crate, scope, origin), {
    kind: "adt",
    ast: item,
    variants,
    repr: reprOf(scope, item),
    nonExhaustive: activeAttributes(item.attributes, crate.source).some((each) => plainName(each) === "non_exhaustive"),
  } as const);
  for (const written of distinct(
    item.variants.filter((each) => isEnabled(each.attributes, crate.source)),
    "E0428",
  )) {
    const enabled = distinct(
      written.fields.filter((field) => isEnabled(field.attributes, crate.source)),
      "E0124",
    );
    const reaches = enabled.map((field) => (item.kind === "enum" ? "public" : reachOf(scope, field.visibility)));
    const visibility = reaches.reduce(narrower, adt.visibility);
    const fields: defs.FieldDef[] = [];
    const core = new DefCore(crate, scope, { ...written.ident, visibility, spec: () => EMPTY_SPEC });
    const variant = Object.assign(core, {
      kind: "variant",
      ast: written,
      adt,
      index: variants.length,
      fields,
    } as const);
    enabled.forEach((field, index) => {
      const name = written.shape === "tuple" ? String(index) : field.ident.name;
      fields.push({ name, index, ast: field, variant, visibility: reaches[index] ?? "public" });
    });
    variants.push(variant);
  }
  return adt;
}

/** A function, constant or alias, in a module or in `owner`. */
export function defineMember(scope: Module, item: MemberItem, owner?: Owner): defs.MemberDef {
  return scope.keep("def", item, owner, () => newMember(scope, item, owner));
}

function newMember(scope: Module, item: MemberItem, owner: Owner | undefined): defs.MemberDef {
  const params = item.kind === "fn" ? item.params : undefined;
  const { name } = item.ident;
  const own = originOf(scope, item, item.ident, () => ({ name, params, outer: (owner ?? scope).spec }));
  const inherited = owner?.kind === "trait" ? owner.visibility : owner?.ast.trait ? "public" : undefined;
  const core = new DefCore(scope.crate, scope, inherited ? { ...own, visibility: inherited } : own);
  if (item.kind === "fn") return Object.assign(core, { kind: "fn", ast: item, owner } as const);
  if (item.kind === "alias") return Object.assign(core, { kind: "alias", ast: item, owner } as const);
  return Object.assign(core, { kind: "const", ast: item, owner } as const);
}

/** What `item` would define in the place of `original`. It is in no list, and no name leads to it. */
export function defineDraft(original: defs.Def, item: ast.Item): defs.FnDef | defs.AdtDef | undefined {
  const scope = tables(original.scope);
  if (item.kind === "struct" || item.kind === "enum") return newAdt(scope, prepared(scope, item));
  const owner = "owner" in original ? original.owner : undefined;
  const def = item.kind === "fn" ? newMember(scope, prepared(scope, item), owner) : undefined;
  return def?.kind === "fn" ? def : undefined;
}

export function defineBroken(scope: Module, item: ast.Item & { kind: "broken" }, owner?: Owner): defs.BrokenDef {
  const diagnostic: Diagnostic = { severity: "error", code: item.code, message: item.message, span: item.at };
  const ident = item.ident ?? { name: "_", span: item.span };
  const more = { isFunction: item.fn !== undefined, mayBeMatched: item.fn === undefined, owner };
  return scope.keep("def", item, owner, () => brokenDef(scope, ident, diagnostic, more));
}

/** Stands for an item that a `Refusal` has ended the work on. */
export function defineRefused(scope: Module, item: ast.Item, error: unknown, owner?: Owner): defs.BrokenDef {
  if (!(error instanceof Refusal)) throw error;
  const undecided = error instanceof Undecided;
  const castsDoubt = undecided && escapesLookups(item, owner !== undefined);
  const ident = ("ident" in item ? item.ident : undefined) ?? { name: "_", span: item.span };
  const make = (): defs.BrokenDef =>
    brokenDef(scope, ident, error.diagnostic, {
      mayBeMatched: item.kind === "const" || item.kind === "struct" || item.kind === "use",
      isFunction: item.kind === "fn",
      owner,
      undecided,
      isAlias: undecided && (item.kind === "use" || item.kind === "alias"),
      castsDoubt,
    });
  const kept = scope.keep("refusal", item, owner, () => ({ def: make() }));
  if (!sameAnswer(kept.def.diagnostic, error.diagnostic) || kept.def.castsDoubt !== castsDoubt) kept.def = make();
  return kept.def;
}

/** The items that a call of `macro` stands for. */
export function expandItems(scope: Module, macro: RulesDef, call: ast.MacroCall): ast.Item[] {
  return scope.keep("expansion", call, macro, () => {
    const tokens = expandRules(macro, call, "program", macro.crate === scope.crate);
    return parseAll(tokens, "program", call.span, parseItems);
  });
}

interface Members {
  readonly members: defs.MemberDef[];
  readonly broken: defs.BrokenDef[];
}

function addMembers(scope: Module, owner: Owner, items: readonly ast.Item[], into: Members): Members {
  for (const item of items) {
    try {
      if (!isEnabled(item.attributes, scope.crate.source)) continue;
      if (owner instanceof Impl && owner.condition && !owner.ast.trait && item.kind !== "macro") throw owner.condition;
      if (item.kind === "fn" || item.kind === "const" || item.kind === "alias") {
        const def = defineMember(scope, prepared(scope, item), owner);
        const clashes = (other: defs.MemberDef): boolean =>
          other.name === def.name && (other.kind === "alias") === (def.kind === "alias");
        if (!scope.crate.isLibrary && into.members.some(clashes))
          reject(def.span, "E0201", `\`${def.name}\` is defined twice`);
        into.members.push(def);
      } else if (item.kind === "broken") {
        into.broken.push(defineBroken(scope, item, owner));
      } else if (item.kind === "macro") {
        readSpec(scope, item.attributes, { subject: "item" });
        const macro = classifyMacro(scope, item.call);
        addMembers(
          scope,
          owner,
          typeof macro === "string" ? refuseMacro(item.call) : expandItems(scope, macro, item.call),
          into,
        );
      } else reject(item.span, "syntax", "only functions, constants and types can stand in a trait or an impl");
    } catch (error) {
      into.broken.push(defineRefused(scope, item, error, owner));
    }
  }
  return into;
}

/** The members are made on first use: most of the library's are never needed. */
abstract class Container<Item extends ast.TraitItem | ast.ImplItem> extends DefCore {
  private readonly contents = tracked(
    () => addMembers(this.scope, this.asOwner(), this.ast.items, { members: [], broken: [] }),
    (old, fresh) => sameItems(old.members, fresh.members) && sameItems(old.broken, fresh.broken),
  );
  private readonly unread = tracked(() => this.contents().broken, sameItems);

  constructor(
    scope: Module,
    readonly ast: Item,
    ident: ast.Ident,
  ) {
    super(scope.crate, scope, originOf(scope, ast, ident));
  }

  protected abstract asOwner(): Owner;

  get members(): readonly defs.MemberDef[] {
    return this.contents().members;
  }

  get broken(): readonly defs.BrokenDef[] {
    return this.unread();
  }
}

export class Trait extends Container<ast.TraitItem> implements defs.TraitDef {
  readonly kind = "trait";

  protected asOwner(): Owner {
    return this;
  }
}

export class Impl extends Container<ast.ImplItem> implements defs.ImplDef {
  readonly kind = "impl";

  constructor(
    scope: Module,
    item: ast.ImplItem,
    readonly derived: boolean,
    readonly condition?: Undecided,
  ) {
    super(scope, item, { name: "impl", span: item.trait?.span ?? item.self.span });
  }

  /** Generic code reaches the members of an impl without its callers naming them. */
  get doubt(): Diagnostic | undefined {
    if (this.crate.isLibrary || this.derived) return undefined;
    if (!this.ast.trait) return this.condition?.diagnostic;
    return (this.condition ?? this.broken.find(({ undecided }) => undecided))?.diagnostic;
  }

  protected asOwner(): Owner {
    return this;
  }
}
