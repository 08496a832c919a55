// An index of the library: where each item lies, which name it binds and which types its impls are for. With it a
// check parses only the items that it uses. It is plain data, which the build stores.
import * as path from "node:path";
import { must, nth, push } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { locate, type Span } from "../../syntax/span";
import type { Def } from "../defs";
import { classifyMacro } from "../macros/expand";
import { expandItems, Impl } from "../collect/items";
import { inlinePlace, openModuleFile, type Place, placeBeside } from "../collect/module-files";
import type { CrateState } from "../crate-state";
import { type Module, tables, TRAITS } from "../modules";
import { resolvePath } from "../resolve/resolve";

/** One item. Entries refer to each other by index, and the first is the crate's root. */
export interface Entry {
  /** The module, or the macro call, that it comes from. */
  readonly parent: number;
  /** Its range in the parent's file, or else its index among the parent's items. */
  readonly at: readonly [start: number, end: number] | number;
  /** For a macro call: the definition. */
  readonly macro?: number;
  readonly module?: Contents;
}

export interface Contents {
  /** The path is relative to the library's folder. */
  readonly file?: { readonly path: string; readonly text: string };
  /** Imports and macros, which any use of the module needs. */
  readonly always: readonly number[];
  readonly names: readonly (readonly [name: string, entries: readonly number[]])[];
}

/** An impl, with the name of its type's outermost constructor, which is `ANY_TYPE` where the text does not tell. */
export type ImplEntry = readonly [head: string, entry: number];

export interface Catalogue {
  readonly entries: readonly Entry[];
  readonly implsOfTrait: readonly (readonly [trait: string, impls: readonly ImplEntry[]])[];
  readonly inherentWith: readonly (readonly [member: string, impls: readonly ImplEntry[]])[];
  readonly traitsWith: readonly (readonly [member: string, entries: readonly number[]])[];
  readonly declared: readonly string[];
}

export const ANY_TYPE = "";

/** A module that is being surveyed. */
interface Holder {
  readonly module: Module;
  readonly place: Place;
  readonly always: number[];
  readonly names: Map<string, number[]>;
}

/** The spelling is that of `headOf` in `types/traits/impls.ts`. A test compares the two on every impl. */
function headName({ scope, ast: { self, generics } }: Impl): string {
  if (self.kind === "ref" || self.kind === "pointer") return `${self.kind}${self.mutable ? " mut" : ""}`;
  if (self.kind === "tuple") return `(${self.elements.length}`;
  if (self.kind === "slice" || self.kind === "array") return self.kind;
  if (self.kind !== "path" || self.path.qualifier) return ANY_TYPE;
  const { segments } = self.path;
  const first = nth(segments, 0).ident.name;
  if (generics.params.some(({ ident }) => ident.name === first)) return ANY_TYPE;
  const found = resolvePath(scope, self.path, "type");
  if (!found) return first;
  return found.def.kind === "adt" && found.next === segments.length ? found.def.name : ANY_TYPE;
}

function placeOf(span: Span): string {
  const { file, start } = locate(span);
  return `${file}:${start}`;
}

class Survey {
  readonly entries: { -readonly [Key in keyof Entry]: Entry[Key] }[] = [{ parent: 0, at: 0 }];
  readonly implsOfTrait = new Map<string, ImplEntry[]>();
  readonly inherentWith = new Map<string, ImplEntry[]>();
  readonly traitsWith = new Map<string, number[]>();
  /** The entry of each macro's definition, and the definition that each call names, by its place in the text. */
  readonly macros = new Map<string, number>();
  readonly calls = new Map<number, string>();

  constructor(private readonly crate: CrateState) {}

  /** `file` is missing for an inline module. */
  module(id: number, module: Module, place: Place, items: readonly ast.Item[], file?: Contents["file"]): void {
    const holder: Holder = { module, place, always: [], names: new Map() };
    const startOf = (index: number): number => items[index]?.span.anchor.offset ?? must(file).text.length;
    items.forEach((item, at) =>
      this.item(holder, item, { parent: id, at: file ? [startOf(at), startOf(at + 1)] : at }),
    );
    const relative = file && { ...file, path: path.relative(path.dirname(this.crate.source.root), file.path) };
    nth(this.entries, id).module = { file: relative, always: holder.always, names: [...holder.names] };
  }

  private item(holder: Holder, item: ast.Item, entry: Entry): void {
    const id = this.entries.push(entry) - 1;
    const { module, always, names } = holder;
    if (item.kind === "impl") this.impl(id, new Impl(module, item, false));
    else if (item.kind === "macro") this.call(id, holder, item.call);
    else if (item.kind === "macroRules" || !("ident" in item) || !item.ident) always.push(id);
    else push(names, item.ident.name, id);
    if (item.kind === "macroRules") this.macros.set(placeOf(item.ident.span), id);
    if (item.kind === "mod") this.child(id, holder, item);
    if (item.kind !== "trait") return;
    push(names, TRAITS, id);
    const trait = definition(module, item.ident);
    for (const { name } of trait.kind === "trait" ? trait.members : []) push(this.traitsWith, name, id);
  }

  private impl(id: number, impl: Impl): void {
    const entry: ImplEntry = [headName(impl), id];
    const { trait } = impl.ast;
    if (trait) push(this.implsOfTrait, must(resolvePath(impl.scope, trait, "type"), "a trait").def.name, entry);
    else for (const { name } of impl.members) push(this.inherentWith, name, entry);
  }

  private call(id: number, holder: Holder, call: ast.MacroCall): void {
    const macro = classifyMacro(holder.module, call);
    if (typeof macro === "string") throw new Error(`the library cannot make items with \`${macro}!\``);
    this.calls.set(id, placeOf(macro.span));
    expandItems(holder.module, macro, call).forEach((item, at) => this.item(holder, item, { parent: id, at }));
  }

  private child(id: number, { module, place }: Holder, { ident, items }: ast.Item & { kind: "mod" }): void {
    const child = definition(module, ident);
    if (child.kind !== "module") throw new Error(`expected \`${ident.name}\` to be a module`);
    if (items) {
      this.module(id, tables(child), inlinePlace(place, ident, undefined), items);
      return;
    }
    const { document, place: inner } = openModuleFile(this.crate.files, place, ident, undefined);
    this.module(id, tables(child), inner, document.items, { path: document.file, text: document.text });
  }
}

function definition(module: Module, { name }: ast.Ident): Def {
  return must(module.names.type.get(name), `\`${name}\` in the library`).def;
}

/** Indexes a library that has been read in full. It may have no part that cannot be read. */
export function catalogueOf(crate: CrateState): Catalogue {
  for (const def of crate.defs) {
    if (def.kind === "broken") throw new Error(`${placeOf(def.diagnostic.span)}: ${def.diagnostic.message}`);
  }
  const { root } = crate.source;
  const { items, text } = must(crate.files.document(root), `the file ${root}`);
  const survey = new Survey(crate);
  survey.module(0, crate.root, placeBeside(root), items, { path: root, text });
  for (const [id, macro] of survey.calls) nth(survey.entries, id).macro = must(survey.macros.get(macro));
  return {
    entries: survey.entries,
    implsOfTrait: [...survey.implsOfTrait],
    inherentWith: [...survey.inherentWith],
    traitsWith: [...survey.traitsWith],
    declared: [...crate.declared],
  };
}
