// Reads one crate: fills its tables from its files, and lists what it defines. Both are queries.
import { sameItems, tracked } from "../db/queries";
import type { Attribute } from "../syntax/ast";
import { type Diagnostic, Refusal } from "../syntax/diagnostic";
import { isEnabled, Undecided } from "./attributes/cfg";
import { Collector } from "./collect/collect";
import { preludeOf } from "./collect/submodules";
import type { Def, Namespace, Spec } from "./defs";
import type { Era } from "./dialects/era";
import { member, NAMESPACES } from "./resolve/lookup";
import { imported, importedName } from "./resolve/imports";
import { placeBeside } from "./collect/module-files";
import { CrateState, Harvest, LIBRARY_CRATES } from "./crate-state";
import { doubtfulDef, type ImportEntry, unseenDef } from "./modules";
import { allDefs } from "./collect/nested";
import { sameAnswer } from "./resolve/settled";
import type { CrateSource, Dependency, Files } from "./source";
import { readSpec } from "./attributes/spec";

/** Imports that certainly lead nowhere. */
function importErrors(imports: readonly ImportEntry[]): Diagnostic[] {
  const errors = imports.flatMap((entry) => {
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
function importClashes(imports: readonly ImportEntry[]): Diagnostic[] {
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

export function addLibrary(crate: CrateState): void {
  for (const name of LIBRARY_CRATES.keys()) {
    const top = libraryModule(crate, name);
    if (top) crate.externs.set(name, top);
  }
}

function addDependencies(crate: CrateState): void {
  const { root } = crate;
  const all: readonly Dependency[] = [{ name: "proc_macro", source: undefined }, ...crate.source.dependencies];
  for (const dependency of all) {
    const { name, isProcMacro } = dependency;
    const seen = crate.dependency(dependency);
    // What is resolved here is kept, and may rest on any of the dependency's tables.
    if (!seen?.isLazy) seen?.settle();
    const doubt = seen?.isLazy ? undefined : seen?.doubt;
    const message = `the crate \`${name}\` is out of Portent's sight${doubt ? `; ${doubt.message}` : ""}`;
    const def = libraryModule(crate, dependency.package ?? name) ?? (doubt ? undefined : seen?.root);
    crate.externs.set(name, def ?? Object.assign(unseenDef(root, { name, span: root.span }, message), { isProcMacro }));
  }
}

/** Says whether the crate is compiled at all. */
function applyCrateAttributes(
  { root, source }: CrateState,
  attributes: readonly Attribute[],
  harvest: Harvest,
): boolean {
  try {
    if (!isEnabled(attributes, source)) return false;
    root.prelude = preludeOf(root, attributes);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { diagnostic } = error;
    if (error instanceof Undecided) harvest.defs.push(doubtfulDef(root, diagnostic));
    else harvest.diagnostics.push(diagnostic);
  }
  return true;
}

/** All but the items within other items, which `nested.ts` finds. */
function collect(crate: CrateState): Harvest {
  const { root, source } = crate;
  const harvest = new Harvest(crate.files);
  const document = harvest.document(source.root);
  addLibrary(crate);
  addDependencies(crate);
  harvest.defs.push(root);
  if (!document) {
    harvest.diagnostics.push({
      severity: "error",
      code: "E0583",
      message: `cannot read ${source.root}`,
      span: root.span,
    });
  } else if (applyCrateAttributes(crate, document.attributes, harvest)) {
    const collector = new Collector(crate, harvest);
    collector.add({ module: root, defs: harvest.defs, ...placeBeside(source.root) }, document.items);
    if (crate.isLibrary) addLibrary(crate);
    collector.finish();
    // Which import of a cycle is at fault depends on where the cycle is entered, so that is not left to the first use.
    const imports = crate.isLibrary || crate.isLazy ? [] : harvest.imports;
    for (const entry of imports) for (const each of NAMESPACES) imported(entry, each);
  }
  return harvest;
}

export interface Setting {
  readonly files: Files;
  /** Missing for the library itself. */
  readonly library: CrateState | undefined;
  readonly dependency: (dependency: Dependency) => CrateState | undefined;
}

/** Nothing is read until it is asked for. */
export function openCrate(source: CrateSource, { files, library, dependency }: Setting, era?: Era): CrateState {
  const span = { anchor: { file: source.root, offset: 0, text: "" }, start: 0, end: 0 };
  const spec = (): Spec => readSpec(crate.root, files.document(source.root)?.attributes ?? [], { lenient: true });
  const crate: CrateState = new CrateState(source, files, library, {
    name: source.name,
    span,
    visibility: "public",
    spec,
  });
  const whole = tracked(() => {
    const top = crate.collection();
    const harvests = [top];
    return { defs: allDefs(top.defs, harvests), harvests };
  });
  const gathered = <T>(part: (harvest: Harvest) => readonly T[]): T[] => whole().harvests.flatMap(part);
  const diagnostics = (): Diagnostic[] => {
    const imports = gathered((harvest) => harvest.imports).filter(({ doubt }) => !doubt);
    return [...gathered((harvest) => harvest.diagnostics), ...importErrors(imports), ...importClashes(imports)];
  };
  crate.era = era;
  crate.dependency = dependency;
  crate.collection = tracked(() => crate.refill(() => collect(crate)));
  crate.lists = {
    defs: tracked(() => whole().defs, sameItems),
    externSpecs: tracked(() => gathered((harvest) => harvest.externSpecs), sameItems),
    filesRead: tracked(() => gathered((harvest) => harvest.filesRead), sameItems),
    diagnostics: tracked(diagnostics, sameAnswer),
  };
  return crate;
}
