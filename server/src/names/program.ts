// Builds a `Program`: the library, the users' crates, and name resolution over them.

import { memo, must } from "../../../shared/src/util";
import { derived, identical, query, sameItems, tracked } from "../db/queries";
import { openBlock } from "./collect/blocks";
import type { Catalogue } from "./library/catalogue";
import { isEnabled } from "./attributes/cfg";
import { addLibrary, openCrate } from "./crate";
import type { Def, FnDef, ImplDef, Namespace, Program } from "./defs";
import { type Era, eraShownBy, sameEra } from "./dialects/era";
import { expandExpr, expandPattern, expandType } from "./macros/expand";
import { member, NAMESPACES } from "./resolve/lookup";
import { CrateState, isLazy, LIBRARY_CRATES } from "./crate-state";
import { EMPTY_SPEC, tables } from "./modules";
import { hides, refuseUnresolved, resolvePath } from "./resolve/resolve";
import type { IndexFiles } from "./library/index-file";
import { Shelf } from "./library/shelf";
import type { CrateSource, Dependency, Files } from "./source";
import { readSpec } from "./attributes/spec";
import { isUnimported, traitsInScope } from "./resolve/traits-in-scope";

/** The library crate. It holds nothing of any user's crate, so one serves every `Program`. */
export interface Library {
  readonly crate: CrateState;
  readonly shelf: Shelf;
}

function librarySource(root: string): CrateSource {
  return { name: "library", edition: 2024, root, features: [], dependencies: [], loose: true };
}

/** Reads all of a library at once. */
export function readLibrary(rootFile: string, files: Files): CrateState {
  const crate = openCrate(librarySource(rootFile), { files, library: undefined, dependency: () => undefined });
  crate.settle();
  return crate;
}

/** A library whose items are read when they are first needed. */
export function openLibrary(rootFile: string, catalogue: Catalogue, indexFiles: IndexFiles): Library {
  const span = { anchor: { file: rootFile, offset: 0, text: "" }, start: 0, end: 0 };
  const origin = { name: "library", span, visibility: "public", spec: () => EMPTY_SPEC } as const;
  const crate = new CrateState(librarySource(rootFile), { document: () => undefined }, undefined, origin);
  const shelf = new Shelf(crate, catalogue, indexFiles);
  addLibrary(crate);
  return { crate, shelf };
}

function sourceOf({ source, name, package: own }: Dependency): CrateSource | undefined {
  return LIBRARY_CRATES.has(own ?? name) ? undefined : source;
}

/** The crates with all that they depend on, dependencies first. */
function inOrder(sources: readonly CrateSource[]): readonly CrateSource[] {
  const [seen, order] = [new Set<CrateSource>(), [] as CrateSource[]];
  const visit = (source: CrateSource | undefined): void => {
    if (!source || seen.has(source)) return;
    seen.add(source);
    source.dependencies.map(sourceOf).forEach(visit);
    order.push(source);
  };
  sources.forEach(visit);
  return order;
}

/** A query that gives the state of each crate. It lasts until the crate's era changes, which changes all its names. */
function crateStates(
  library: CrateState,
  order: readonly CrateSource[],
  files: Files,
): (source: CrateSource) => CrateState {
  const last = new Map<CrateSource, CrateState>();
  const rank = new Map(order.map((source, index) => [source, index]));
  const open = (source: CrateSource, era?: Era): CrateState => {
    // A crate that depends on itself, which Cargo refuses, finds that dependency out of sight.
    const dependency = (each: Dependency): CrateState | undefined => {
      const other = sourceOf(each);
      return other && must(rank.get(other)) < must(rank.get(source)) ? stateOf(other) : undefined;
    };
    return openCrate(source, { files, library, dependency }, era);
  };
  const stateOf = query(
    (source: CrateSource): CrateState => {
      const old = memo(last, source, () => open(source));
      if (old.isLazy) return old;
      const era = eraShownBy(source, old.collection().documents);
      if (!sameEra(era, old.era)) last.set(source, open(source, era));
      const crate = must(last.get(source));
      crate.settle();
      return crate;
    },
    { same: identical },
  );
  return stateOf;
}

/** The items of the library that have been asked for by path. */
const libraryItems = derived((_: Library) => ({
  any: new Map<string, Def>(),
  type: new Map<string, Def>(),
  value: new Map<string, Def>(),
  macro: new Map<string, Def>(),
}));

function findInLibrary({ crate }: Library, text: string, namespace: Namespace | undefined): Def {
  const names = text.split("::");
  const found = names.reduce<Def | undefined>((container, name, index) => {
    const spaces = index < names.length - 1 ? (["type"] as const) : namespace ? [namespace] : NAMESPACES;
    return container && spaces.flatMap((space) => member(container, name, space)?.def ?? [])[0];
  }, crate.root);
  return must(found?.kind === "broken" ? undefined : found, `\`${text}\` in the library`);
}

/** One program serves for all later edits to the files. */
export function buildProgram(
  library: Library,
  sources: readonly CrateSource[],
  files: Files,
  assumeNoPanic: readonly string[] = [],
): Program {
  const order = inOrder(sources);
  const stateOf = crateStates(library.crate, order, files);
  // Listing the definitions finds the items within bodies, which has to precede the typing of any body.
  const crates = tracked(() => {
    const states = order.filter((source) => !isLazy(source)).map(stateOf);
    for (const { lists } of states) lists.defs();
    return states;
  }, sameItems);
  const externSpecs = tracked(() => crates().flatMap((crate) => crate.lists.externSpecs()), sameItems);
  const impls = tracked(() => crates().flatMap(({ defs }) => defs.filter((def) => def.kind === "impl")), sameItems);
  const items = libraryItems(library);
  const libraryItem = (text: string, namespace?: Namespace): Def => {
    const table = items[namespace ?? "any"];
    return table.get(text) ?? memo(table, text, () => findInLibrary(library, text, namespace));
  };
  return {
    library: library.crate,
    get crates(): readonly CrateState[] {
      return crates();
    },
    get externSpecs(): readonly FnDef[] {
      return externSpecs();
    },
    get impls(): readonly ImplDef[] {
      return impls();
    },
    shelf: library.shelf,
    assumeNoPanic,
    resolve: (scope, written, namespace) => resolvePath(tables(scope), written, namespace),
    unresolved: (scope, written, namespace) => refuseUnresolved(tables(scope), written, namespace),
    hides: (scope, outer, ident, namespace) => hides(tables(scope), outer, ident, namespace),
    isUnimported: (scope, trait) => isUnimported(tables(scope), trait),
    traitsInScope: (scope, name) =>
      traitsInScope(tables(scope), name === undefined ? undefined : { name, inLibrary: library.shelf.traits(name) }),
    libraryItem,
    openBlock: (scope, block, mode) => openBlock(tables(scope), block, mode),
    expandExpr: (scope, call, mode) => expandExpr(tables(scope), call, mode),
    expandType: (scope, call) => expandType(tables(scope), call),
    expandPattern: (scope, call) => expandPattern(tables(scope), call),
    specOf: (scope, attributes) => (attributes.length === 0 ? EMPTY_SPEC : readSpec(tables(scope), attributes)),
    enabled: (scope, attributes) => isEnabled(attributes, tables(scope).crate.source),
  };
}
