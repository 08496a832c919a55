// The program of one crate under verification, with a check for each of its definitions. It follows every edit.
import { memo } from "../../../shared/src/util";
import { derived, query, tracked } from "../db/queries";
import type { Crate, Def, Program } from "../names/defs";
import { buildProgram } from "../names/program";
import type { CrateSource, Files } from "../names/source";
import { isLibraryFile } from "../project/files";
import { library } from "../project/library";
import type { Diagnostic } from "../syntax/diagnostic";
import { createTypes } from "../types/context";
import { Analyser } from "./analysis";
import { Check } from "./check";
import { extentOf, isFunction } from "./items";
import type { Tally } from "./tally";

interface Listing {
  /** In source order, as are those of each file. */
  readonly checks: ReadonlySet<Check>;
  readonly byFile: ReadonlyMap<string, readonly Check[]>;
  readonly byKey: ReadonlyMap<string, Check>;
}

/** For each file that was read, its checks and its errors outside any item. */
export type Shape = ReadonlyMap<string, readonly (Check | Diagnostic)[]>;

const labelOf = derived(
  (def: Def): string => `${def.span.anchor.file}\0${isFunction(def) ? "fn" : def.kind} ${def.name}`,
);

const keysIn = query((crate: Crate): ReadonlyMap<Def, string> => {
  const keys = new Map<Def, string>();
  const seen = new Map<string, number>();
  for (const def of crate.defs) {
    const label = labelOf(def);
    const ordinal = (seen.get(label) ?? 0) + 1;
    seen.set(label, ordinal);
    keys.set(def, ordinal === 1 ? label : `${label} ${ordinal}`);
  }
  return keys;
});

/** Names a definition across edits to its header, and across builds. One that its crate does not list matches nothing. */
export function keyOf(def: Def): string {
  return keysIn(def.crate).get(def) ?? `unlisted ${def.id}`;
}

/** Rules out most functions without working out their extent, which lies within the texts of header and body. */
function liesApart(def: Def, offset: number): boolean {
  if (def.kind !== "fn" || !def.ast.body || def.ast.span.anchor !== def.span.anchor) return false;
  const anchors = [def.span.anchor, def.ast.body.span.anchor];
  const isBefore = anchors.every((anchor) => offset < anchor.offset);
  return isBefore || anchors.every((anchor) => offset > anchor.offset + (anchor.respaced ?? anchor).text.length);
}

export class Build {
  readonly analyser: Analyser;
  /** Every file that was ever asked for, those of lazy crates too. No result depends on this list. */
  readonly consulted = new Set<string>();
  private readonly program: Program;
  private readonly checkOf = derived((def: Def) => new Check(def, this.analyser));
  private readonly listed = tracked(() => this.tally.time("names", () => this.list()));
  private readonly read = tracked(() => new Set(this.program.crates.flatMap((crate) => crate.filesRead)));
  private readonly shaped = tracked((): Shape => {
    const { byFile, crate, loaded } = this;
    const errorsIn = (file: string): Diagnostic[] => crate.diagnostics.filter(({ span }) => span.anchor.file === file);
    return new Map([...loaded].map((file) => [file, [...(byFile.get(file) ?? []), ...errorsIn(file)]]));
  });
  /** The listing that was last given out. Only its checks can have begun. */
  private latest: Listing | undefined;

  constructor(
    source: CrateSource,
    files: Files,
    strict: boolean,
    private readonly tally: Tally,
    assumeNoPanic: readonly string[] = [],
  ) {
    const document: Files["document"] = (file) => (this.consulted.add(file), files.document(file));
    this.program = buildProgram(library(), isLibraryFile(source.root) ? [] : [source], { document }, assumeNoPanic);
    this.analyser = new Analyser(createTypes(this.program), strict, tally);
  }

  get crate(): Crate {
    return this.program.crates.at(-1) ?? this.program.library;
  }

  /** The files that name resolution asked for, whether or not they exist. */
  get loaded(): ReadonlySet<string> {
    return this.read();
  }

  get checks(): ReadonlySet<Check> {
    return this.listing.checks;
  }

  get byFile(): ReadonlyMap<string, readonly Check[]> {
    return this.listing.byFile;
  }

  get shape(): Shape {
    return this.shaped();
  }

  checkWith(key: string): Check | undefined {
    return this.listing.byKey.get(key);
  }

  /** The checks that have begun. Unlike `checks`, this reads nothing again after an edit. */
  get begun(): readonly Check[] {
    return [...(this.latest?.checks ?? [])].filter(({ phase }) => phase !== "unchecked");
  }

  /** The checks whose definition is gone, or that have read something that has changed. Ask after every edit. */
  outdated(): readonly Check[] {
    const { begun } = this;
    if (begun.length === 0) return [];
    const { checks } = this;
    return this.tally.time("validation", () => begun.filter((check) => !checks.has(check) || !check.isCurrent()));
  }

  /** The innermost item that is written around the offset. */
  checkAt(file: string, offset: number): Check | undefined {
    let best: { check: Check; size: number } | undefined;
    for (const check of this.byFile.get(file) ?? []) {
      if (liesApart(check.def, offset)) continue;
      const { start, end } = extentOf(check.def);
      if (start <= offset && offset <= end && end - start < (best?.size ?? Infinity))
        best = { check, size: end - start };
    }
    return best?.check;
  }

  private get listing(): Listing {
    return (this.latest = this.listed());
  }

  private list(): Listing {
    this.tally.programs++;
    const byFile = new Map<string, Check[]>();
    const byKey = new Map<string, Check>();
    for (const [def, key] of keysIn(this.crate)) {
      if (def.kind === "module" || def.kind === "variant" || def.kind === "macro") continue;
      if (def.kind === "impl" && def.ast.isUnseen) continue;
      const check = this.checkOf(def);
      check.key = key;
      byKey.set(key, check);
      memo(byFile, def.span.anchor.file, () => []).push(check);
    }
    return { checks: new Set(byKey.values()), byFile, byKey };
  }
}
