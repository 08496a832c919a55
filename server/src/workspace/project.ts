// One crate under verification. It outlives edits; its build lasts until an interface changes.
import { memo } from "../../../shared/src/util";
import type { Crate, Def } from "../names/defs";
import { buildProgram } from "../names/program";
import type { CrateSource, Files } from "../names/source";
import type { Change } from "../syntax/document";
import { createTypes } from "../types/context";
import { Analyser } from "./analysis";
import { Check } from "./check";
import type { Target } from "./discovery";
import { isLibraryFile, library } from "./files";
import { extentOf, isFunction } from "./items";
import { type ProjectSettings, settingsFor } from "./settings";
import type { Tally } from "./tally";

const CONTRACTS =
  /\bcreusot_(std|contracts)\b|(#\[\s*|\b(creusot|portent)\s*,\s*)(requires|ensures|invariant|variant|logic|predicate|trusted)\b|\b(proof_assert|pearlite)!/;

export function usesContracts(text: string | undefined): boolean {
  return text !== undefined && CONTRACTS.test(text);
}

export class Build {
  readonly analyser: Analyser;
  readonly crate: Crate;
  /** The files that name resolution asked for, whether or not they exist. */
  readonly loaded = new Set<string>();
  readonly checks = new Map<Def, Check>();
  /** In source order. */
  readonly byFile = new Map<string, Check[]>();

  constructor(source: CrateSource, files: Files, strict: boolean, tally: Tally) {
    const recording: Files = { document: (file) => (this.loaded.add(file), files.document(file)) };
    const sources = isLibraryFile(source.root) ? [] : [source];
    tally.programs++;
    const program = tally.time("names", () => buildProgram(library(), sources, recording));
    this.analyser = new Analyser(createTypes(program), strict, tally);
    this.crate = program.crates.at(-1) ?? program.library;
    const seen = new Map<string, number>();
    for (const def of this.crate.defs) {
      if (def.kind === "module" || def.kind === "variant" || def.kind === "macro") continue;
      const { file } = def.span.anchor;
      const label = `${file}\0${isFunction(def) ? "fn" : def.kind} ${def.name}`;
      const ordinal = (seen.get(label) ?? 0) + 1;
      seen.set(label, ordinal);
      const check = new Check(def, `${label} ${ordinal}`, this.analyser);
      this.checks.set(def, check);
      memo(this.byFile, file, () => []).push(check);
    }
  }

  /** Forgets what a change outdates, and gives those checks. `undefined` when the whole build is outdated. */
  affectedBy(change: Change): readonly Check[] | undefined {
    if (change.kind === "items") return undefined;
    const edited = new Set(change.kind === "bodies" ? change.items.map(({ body }) => body) : []);
    const affected = new Set<Def>();
    for (const { defs } of edited.size > 0 ? this.analyser.types.program.crates : []) {
      for (const def of defs) {
        if (def.kind !== "fn" || !edited.has(def.ast.body)) continue;
        const others = this.analyser.bodyChanged(def);
        if (!others) return undefined;
        for (const other of others) affected.add(other);
      }
    }
    return [...affected].flatMap((def) => this.checks.get(def) ?? []);
  }

  /** The innermost item that is written around the offset. */
  checkAt(file: string, offset: number): Check | undefined {
    let best: { check: Check; size: number } | undefined;
    for (const check of this.byFile.get(file) ?? []) {
      const { start, end } = extentOf(check.def);
      if (start <= offset && offset <= end && end - start < (best?.size ?? Infinity))
        best = { check, size: end - start };
    }
    return best?.check;
  }
}

export class Project {
  readonly settings: ProjectSettings;
  /** The files and the functions that the user asked about. They are kept verified as they change. */
  readonly askedFiles = new Set<string>();
  readonly askedChecks = new Set<string>();
  /** Asked for by path, so it stays although none of its files is open. */
  pinned = false;
  /** Errors of the crate as a whole count, as it was not asked for in part. */
  whole = true;
  /** The last build, even when it is outdated. */
  last: Build | undefined;
  private outdated = true;

  constructor(
    readonly target: Target,
    private readonly files: Files,
    private readonly strict: boolean,
    private readonly tally: Tally,
  ) {
    this.settings = settingsFor(target.source.root);
  }

  get current(): Build | undefined {
    return this.outdated ? undefined : this.last;
  }

  get build(): Build {
    if (this.outdated || !this.last) {
      this.last = new Build(this.target.source, this.files, this.strict || this.settings.strict, this.tally);
      this.outdated = false;
    }
    return this.last;
  }

  outdate(): void {
    this.outdated = true;
  }

  /** Whether the file is one of the crate's own modules, rather than a dependency's. */
  owns(file: string): boolean {
    if (file === this.target.source.root) return true;
    const { byFile, loaded, analyser, crate } = this.build;
    if (byFile.has(file)) return true;
    const others = analyser.types.program.crates.filter((other) => other !== crate);
    return loaded.has(file) && !others.some(({ defs }) => defs.some(({ span }) => span.anchor.file === file));
  }

  usesContracts(): boolean {
    const files = [this.target.source.root, ...this.build.byFile.keys()];
    return !this.build.crate.isLibrary && files.some((file) => usesContracts(this.files.document(file)?.text));
  }
}
