// Builds a `Program`: the library, the users' crates, and name resolution over them.

import { lazy, memo, must } from "../../../shared/src/util";
import type { Attribute } from "../syntax/ast";
import { type Diagnostic, Refusal } from "../syntax/diagnostic";
import { openBlock } from "./blocks";
import type { Catalogue } from "./catalogue";
import { isEnabled } from "./cfg";
import { Collector, preludeOf } from "./collect";
import type { Def, Namespace, Program, Spec } from "./defs";
import { expandExpr, expandPattern, expandType } from "./expand";
import { isOld, noteSource } from "./legacy";
import { imported, importedName, member, NAMESPACES } from "./lookup";
import { placeBeside } from "./module-files";
import { CrateState, type DefList, EMPTY_SPEC, LIBRARY_CRATES, tables, unseenDef } from "./modules";
import { allDefs, callsItemWriter } from "./nested";
import { hides, refuseUnresolved, resolvePath } from "./resolve";
import { Shelf } from "./shelf";
import type { CrateSource, Files } from "./source";
import { readSpec } from "./spec";
import { traitsInScope } from "./traits-in-scope";

/** The library crate. It holds nothing of any user's crate, so one serves every `Program`. */
export interface Library {
  readonly crate: CrateState;
  readonly shelf: Shelf;
}

/** Imports that certainly lead nowhere. */
function importErrors(crate: CrateState): Diagnostic[] {
  const errors = crate.imports.flatMap((entry) => {
    const defs = NAMESPACES.flatMap((namespace) => imported(entry, namespace)?.def ?? []);
    const [first] = defs;
    const isOwn = first?.kind === "broken" && entry.path.some((ident) => ident.span === first.span);
    return isOwn && first.diagnostic.code !== "unsupported" && defs.every((def) => def.kind === "broken")
      ? [first.diagnostic]
      : [];
  });
  return [...new Map(errors.map((error) => [error.span, error])).values()];
}

/** Imports of a name that their module already has. */
function importClashes({ imports }: CrateState): Diagnostic[] {
  return imports.flatMap((entry): Diagnostic[] => {
    const ident = importedName(entry);
    if (!ident || ident.name === "_") return [];
    const clashes = (namespace: Namespace): boolean => {
      const defs = [imported(entry, namespace)?.def, member(entry.module, ident.name, namespace)?.def];
      // The library may declare as a function or a type what is really a macro, or the reverse.
      return (
        defs[0] !== defs[1] && defs.every((def) => def !== undefined && def.kind !== "broken" && !def.crate.isLibrary)
      );
    };
    if (!clashes("type") && !clashes("value")) return [];
    const message = `\`${ident.name}\` is already defined or imported here; rename one with \`as\``;
    return [{ severity: "error", code: "E0255", message, span: ident.span }];
  });
}

function libraryModule({ library }: CrateState, name: string): Def | undefined {
  const top = LIBRARY_CRATES.get(name);
  return top === undefined ? undefined : library.root.names.type.get(top)?.def;
}

function addLibrary(crate: CrateState): void {
  for (const name of LIBRARY_CRATES.keys()) {
    const top = libraryModule(crate, name);
    if (top) crate.externs.set(name, top);
  }
}

function readCrate(
  source: CrateSource,
  files: Files,
  library: CrateState | undefined,
  dependency: (source: CrateSource) => CrateState | undefined,
  oldSource?: string,
): CrateState {
  const document = files.document(source.root);
  const span = { anchor: { file: source.root, offset: 0, text: "" }, start: 0, end: 0 };
  const attributes = document?.attributes ?? [];
  const spec = (): Spec => readSpec(crate.root, attributes, { lenient: true });
  const crate: CrateState = new CrateState(source, files, library, {
    name: source.name,
    span,
    visibility: "public",
    spec,
  });
  crate.oldSource = oldSource;
  const { root } = crate;
  addLibrary(crate);
  for (const each of [{ name: "proc_macro", source: undefined }, ...source.dependencies]) {
    const { name } = each;
    const own = "package" in each ? (each.package ?? name) : name;

    const seen = libraryModule(crate, own) === undefined && each.source ? dependency(each.source) : undefined;
    seen?.known.forEach((known, key) => crate.known.set(key, known));
    const unseen = (): Def =>
      unseenDef(
        root,
        { name, span },
        `the crate \`${name}\` is out of Portent's sight; only path dependencies are read`,
      );
    crate.externs.set(name, libraryModule(crate, own) ?? seen?.root ?? unseen());
  }
  const defs: DefList = [root];
  if (!document)
    crate.diagnostics.push({ severity: "error", code: "E0583", message: `cannot read ${source.root}`, span });
  else if (isCrateEnabled(crate, attributes)) {
    noteSource(crate, document.text);
    root.prelude = preludeOf(root, attributes);
    const collector = new Collector(crate);
    collector.add({ module: root, defs, ...placeBeside(source.root) }, document.items);
    if (crate.isLibrary) addLibrary(crate);
    collector.finish();
  }
  if (!crate.legacy && isOld(crate)) return readCrate(source, files, library, dependency, crate.texts.join("\n"));
  crate.listDefs = lazy(() => allDefs(defs));
  if (crate.isLibrary) return crate;
  // Bodies may declare impls, which must be known before any function is checked.
  crate.listDefs();
  crate.diagnostics.push(...importErrors(crate), ...importClashes(crate));
  return crate;
}

function isCrateEnabled(crate: CrateState, attributes: readonly Attribute[]): boolean {
  try {
    return isEnabled(attributes, crate.source);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    crate.diagnostics.push(error.diagnostic);
    return true;
  }
}

function librarySource(root: string): CrateSource {
  return { name: "library", edition: 2024, root, features: [], dependencies: [], loose: true };
}

/** Reads all of a library at once. */
export function readLibrary(rootFile: string, files: Files): CrateState {
  return readCrate(librarySource(rootFile), files, undefined, () => undefined);
}

/** A library whose items are read when they are first needed. */
export function openLibrary(rootFile: string, catalogue: Catalogue): Library {
  const span = { anchor: { file: rootFile, offset: 0, text: "" }, start: 0, end: 0 };
  const origin = { name: "library", span, visibility: "public", spec: () => EMPTY_SPEC } as const;
  const crate = new CrateState(librarySource(rootFile), { document: () => undefined }, undefined, origin);
  const shelf = new Shelf(crate, catalogue);
  addLibrary(crate);
  return { crate, shelf };
}

export function buildProgram(library: Library, sources: readonly CrateSource[], files: Files): Program {
  const crates: CrateState[] = [];
  const states = new Map<CrateSource, CrateState | undefined>();
  const read = (source: CrateSource): CrateState | undefined => {
    if (states.has(source)) return states.get(source);
    // A crate that depends on itself, which Cargo refuses, finds that dependency out of sight.
    states.set(source, undefined);
    const crate = readCrate(source, files, library.crate, read);
    states.set(source, crate);
    crates.push(crate);
    return crate;
  };
  sources.forEach(read);
  const items = new Map<string, Def>();
  const libraryItem = (text: string, namespace?: Namespace): Def =>
    memo(items, `${namespace} ${text}`, () => {
      const names = text.split("::");
      const found = names.reduce<Def | undefined>((container, name, index) => {
        const spaces = index < names.length - 1 ? (["type"] as const) : namespace ? [namespace] : NAMESPACES;
        return container && spaces.flatMap((space) => member(container, name, space)?.def ?? [])[0];
      }, library.crate.root);
      return must(found?.kind === "broken" ? undefined : found, `\`${text}\` in the library`);
    });
  return {
    library: library.crate,
    crates,
    externSpecs: crates.flatMap((crate) => crate.externSpecs),
    impls: crates.flatMap((crate) => crate.impls),
    shelf: library.shelf,
    bodyDeclaresItems: (def) => tables(def.scope).crate.searched.has(def) || callsItemWriter(def),
    resolve: (scope, written, namespace) => resolvePath(tables(scope), written, namespace),
    unresolved: (scope, written, namespace) => refuseUnresolved(tables(scope), written, namespace),
    hides: (scope, outer, ident, namespace) => hides(tables(scope), outer, ident, namespace),
    traitsInScope: (scope, member) => traitsInScope(tables(scope), member),
    libraryItem,
    openBlock: (scope, block, mode) => openBlock(tables(scope), block, mode),
    expandExpr: (scope, call, mode) => expandExpr(tables(scope), call, mode),
    expandType: (scope, call) => expandType(tables(scope), call),
    expandPattern: (scope, call) => expandPattern(tables(scope), call),
    specOf: (scope, attributes) => (attributes.length === 0 ? EMPTY_SPEC : readSpec(tables(scope), attributes)),
    enabled: (scope, attributes) => isEnabled(attributes, tables(scope).crate.source),
  };
}
