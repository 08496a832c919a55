// The tables behind a crate, and when they are filled. Only `names/` sees them.
import { sep } from "node:path";
import { identical, sameItems, tracked } from "../db/queries";
import { freshId } from "../db/reads";
import type { Diagnostic } from "../syntax/diagnostic";
import type { Document } from "../syntax/document";
import type * as defs from "./defs";
import type { Era } from "./dialects/era";
import {
  ANY_WORD,
  type DefList,
  type ImportEntry,
  type Lookups,
  type MacroUse,
  Module,
  type Origin,
  type RulesDef,
  tables,
} from "./modules";
import type { CrateSource, Dependency, Files } from "./source";

/** What reading some items has found, besides what it has put into their modules. */
export class Harvest implements Files {
  readonly defs: DefList = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly impls: defs.ImplDef[] = [];
  readonly externSpecs: defs.FnDef[] = [];
  readonly imports: ImportEntry[] = [];
  readonly macros: RulesDef[] = [];
  readonly filesRead: string[] = [];
  readonly documents: Document[] = [];
  /** Whether it has met an item that may not be compiled. */
  hasUndecided = false;

  constructor(private readonly files: Files) {}

  document(file: string): Document | undefined {
    const document = this.files.document(file);
    this.filesRead.push(file);
    if (document) this.documents.push(document);
    return document;
  }
}

/** The state of the one lookup that is under way. It is at rest between two lookups. */
class Search {
  /** The lookups that are being answered, and the failures that hold only while they are. */
  readonly active = new Map<object, Set<string>>();
  readonly provisional = new Map<object, Set<string>>();
  depth = 0;
  cycles = 0;
  isAnswering = false;
}

/** The parts of the crate's tables that belong to no module. */
class CrateTables {
  readonly externs = new Map<string, defs.Def>();
  readonly macroUses: MacroUse[] = [];
  readonly unread = new Set<string>();
  readonly lookups = new WeakMap<Module, Lookups>();
}

interface Lists {
  defs: () => readonly defs.Def[];
  externSpecs: () => readonly defs.FnDef[];
  filesRead: () => readonly string[];
  diagnostics: () => readonly Diagnostic[];
}

export class CrateState implements defs.Crate {
  readonly name: string;
  readonly edition: number;
  readonly isLazy: boolean;
  readonly root: Module;
  /** Tells crates of one name apart, for `$crate`. */
  readonly key = `crate${freshId()}`;
  /** Every name that some module or enum of the crate binds, or has bound. No glob can bring another. */
  readonly declared = new Set<string>();
  /** A lookup may cross crates, so the library's serves them all. */
  search = new Search();
  /** For a crate in the older spellings. `crate.ts` sets this and the three below. */
  era: Era | undefined;
  dependency: (dependency: Dependency) => CrateState | undefined = () => undefined;
  /** The query that fills the tables. */
  collection: () => Harvest = () => new Harvest(this.files);
  lists: Lists = { defs: () => [], externSpecs: () => [], filesRead: () => [], diagnostics: () => [] };
  isCollecting = false;
  private filled = new CrateTables();

  private readonly knownCrates: () => readonly CrateState[] = tracked((): readonly CrateState[] => {
    const others = this.source.dependencies.flatMap((each) => this.dependency(each)?.knownCrates() ?? []);
    return [...new Set([this.library, ...others, this])];
  }, sameItems);
  private readonly firstDoubt = tracked(
    () => this.defs.filter((def) => def.kind === "broken").find(({ castsDoubt }) => castsDoubt)?.diagnostic,
    identical,
  );
  private readonly byKey = tracked(() => new Map(this.knownCrates().map((crate) => [crate.key, crate])));

  constructor(
    readonly source: CrateSource,
    readonly files: Files,
    private readonly libraryCrate: CrateState | undefined,
    origin: Origin,
  ) {
    this.name = source.name;
    this.edition = source.edition;
    this.isLazy = isLazy(source);
    this.root = new Module(this, undefined, origin, false);
  }

  /** Brings the tables up to date, and makes the running query depend on all of them. */
  settle(): void {
    if (!this.isCollecting) this.collection();
  }

  /** Empties the tables for `fill`. Each module that it comes to is emptied in turn. */
  refill<T>(fill: () => T): T {
    this.filled = new CrateTables();
    this.root.clear();
    this.isCollecting = true;
    // A lazy crate is read in the middle of another's lookup, to which none of its own can lead back.
    const { library } = this;
    const { search } = library;
    if (this.isLazy) library.search = new Search();
    try {
      return fill();
    } finally {
      library.search = search;
      this.isCollecting = false;
    }
  }

  private get tables(): CrateTables {
    if (!this.isLibrary) this.settle();
    return this.filled;
  }

  /** The crates that a path may start with. */
  get externs(): Map<string, defs.Def> {
    return this.tables.externs;
  }

  /** The crates of `#[macro_use] extern crate`. */
  get macroUses(): MacroUse[] {
    return this.tables.macroUses;
  }

  /** The words in the items of a lazy crate that could not be expanded or read. */
  get unread(): Set<string> {
    return this.tables.unread;
  }

  /** By region. */
  get lookups(): CrateTables["lookups"] {
    return this.tables.lookups;
  }

  forgetLookups(region: Module): void {
    this.filled.lookups.delete(region);
  }

  /** The crates that `$crate` may mean here, by key. */
  get known(): ReadonlyMap<string, CrateState> {
    return this.byKey();
  }

  get legacy(): boolean {
    return this.era !== undefined;
  }

  get isLibrary(): boolean {
    return this.libraryCrate === undefined;
  }

  get library(): CrateState {
    return this.libraryCrate ?? this;
  }

  get usesCreusot(): boolean {
    return this.source.loose === true || dependsOnCreusot(this.source);
  }

  isInLazyCrate(file: string): boolean {
    return this.knownCrates().some(({ isLazy, source }) => isLazy && file.startsWith(`${source.external}${sep}`));
  }

  mayExtend(name: string): boolean {
    return this.isLazy && [name, ANY_WORD].some((word) => this.unread.has(word));
  }

  get defs(): readonly defs.Def[] {
    return this.lists.defs();
  }

  get diagnostics(): readonly Diagnostic[] {
    return this.lists.diagnostics();
  }

  get doubt(): Diagnostic | undefined {
    return this.firstDoubt();
  }

  get filesRead(): readonly string[] {
    return this.lists.filesRead();
  }

  get unknownDerives(): ReadonlySet<defs.AdtDef> {
    return new Set(
      this.defs.filter((def) => def.kind === "adt").filter((adt) => tables(adt.scope).unknownDerives.has(adt)),
    );
  }
}

function dependsOnCreusot({ dependencies }: CrateSource): boolean {
  return dependencies.some((each) => LIBRARY_CRATES.get(each.package ?? each.name)?.startsWith("creusot"));
}

/** See `Crate.isLazy`. */
export function isLazy(source: CrateSource): boolean {
  return source.external !== undefined && !dependsOnCreusot(source);
}

/** The crates that the library stands for, with the top module of each. */
export const LIBRARY_CRATES: ReadonlyMap<string, string> = new Map([
  ["std", "std"],
  ["core", "std"],
  ["alloc", "std"],
  ["creusot_std", "creusot_std"],
  ["creusot_contracts", "creusot_contracts"],
  ["portent_std", "portent_std"],
]);
