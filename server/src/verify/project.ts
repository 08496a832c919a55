// One crate under verification. It outlives edits; its build lasts until an interface changes.
import { memo } from "../../../shared/src/util";
import type { Crate, Def } from "../names/defs";
import { buildProgram } from "../names/program";
import type { CrateSource, Files } from "../names/source";
import type { Change, Document } from "../syntax/document";
import { createTypes } from "../types/context";
import { Analyser } from "./analysis";
import { Check } from "./check";
import type { Target } from "../project/discovery";
import { isLibraryFile } from "../project/files";
import { library } from "../project/library";
import { extentOf } from "./items";
import { outcomeOf } from "./outcome";
import { type Reading, skeletonOf, stillReads } from "./reuse";
import { type ProjectSettings, settingsFor } from "../project/settings";
import type { Tally } from "./tally";

const CONTRACTS =
  /\bcreusot_(std|contracts)\b|(#\[\s*|\b(creusot|portent)\s*,\s*)(requires|ensures|invariant|variant|logic|predicate|trusted)\b|\b(proof_assert|pearlite)!/;

export function usesContracts(text: string | undefined): boolean {
  return text !== undefined && CONTRACTS.test(text);
}

const scanned = new WeakMap<Document, { readonly text: string; readonly found: boolean }>();

function documentUsesContracts(document: Document | undefined): boolean {
  if (!document) return false;
  const { text } = document;
  const known = scanned.get(document);
  const found = known?.text === text ? known.found : usesContracts(text);
  scanned.set(document, { text, found });
  return found;
}

/** Rules out most functions without working out their extent, which lies within the texts of header and body. */
function liesApart(def: Def, offset: number): boolean {
  if (def.kind !== "fn" || !def.ast.body || def.ast.span.anchor !== def.span.anchor) return false;
  const header = def.span.anchor;
  const body = def.ast.body.span.anchor;
  const isBefore = offset < Math.min(header.offset, body.offset);
  return isBefore || offset > Math.max(header.offset + header.text.length, body.offset + body.text.length);
}

export class Build {
  readonly analyser: Analyser;
  readonly crate: Crate;
  readonly skeleton: string;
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
    this.crate = program.crates.at(-1) ?? program.library;
    const defs = (sources.length > 0 ? program.crates : [program.library]).flatMap((crate) => crate.defs);
    this.analyser = new Analyser(createTypes(program), strict, tally, defs);
    for (const def of this.crate.defs) {
      if (def.kind === "module" || def.kind === "variant" || def.kind === "macro") continue;
      const check = new Check(def, this.analyser);
      this.checks.set(def, check);
      memo(this.byFile, def.span.anchor.file, () => []).push(check);
    }
    const documents = [...this.loaded].flatMap((file) => files.document(file) ?? []);
    this.skeleton = tally.time("names", () => skeletonOf(documents, this.analyser.allKeys));
  }

  /** Whether all that a proof read is as it was. */
  supports(readings: readonly Reading[]): boolean {
    return readings.every((reading) => stillReads(reading, this.analyser.defOf(reading.key)));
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
    for (const { def, attempts, readings } of edited.size > 0 ? this.checks.values() : []) {
      // The analyser knows nothing of an inherited proof.
      if (attempts.length === 0 && !this.supports(readings)) affected.add(def);
    }
    return [...affected].flatMap((def) => this.checks.get(def) ?? []);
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
}

/** A complete proof, without its terms. */
interface Proof {
  readonly skeleton: string;
  readonly fields: Pick<Check, "inherited" | "readings" | "assumes" | "premises" | "advice" | "reviewed">;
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
  private readonly proofs = new Map<string, Proof>();

  constructor(
    readonly target: Target,
    private readonly files: Files,
    private readonly strict: boolean,
    private readonly tally: Tally,
  ) {
    this.settings = settingsFor(target.source.root, target.survey);
  }

  get current(): Build | undefined {
    return this.outdated ? undefined : this.last;
  }

  get build(): Build {
    if (this.outdated || !this.last) {
      this.last = new Build(this.target.source, this.files, this.strict || this.settings.strict, this.tally);
      this.outdated = false;
      this.inherit(this.last);
    }
    return this.last;
  }

  /** Call it before the checks are reset, as it keeps their proofs for later builds. */
  outdate(): void {
    const build = this.current;
    this.outdated = true;
    for (const check of build?.checks.values() ?? []) {
      const { key, phase, readings, findings, assumes, premises, advice, reviewed } = check;
      if (!build || phase !== "done" || readings.length === 0 || findings.length > 0) continue;
      if (check.status !== "verified" && check.status !== "trusted") continue;
      const fields = { inherited: outcomeOf(check).goals, readings, assumes, premises, advice, reviewed };
      this.proofs.set(key, { skeleton: build.skeleton, fields });
    }
  }

  private inherit(build: Build): void {
    const isBroken = build.crate.defs.some(({ kind }) => kind === "broken");
    // Comparing long strings is slow, and most proofs share theirs.
    const matches = new Map<string, boolean>();
    for (const [key, { skeleton, fields }] of this.proofs) {
      const def = build.analyser.defOf(key);
      const check = def && build.checks.get(def);
      if (check && memo(matches, skeleton, () => skeleton === build.skeleton) && build.supports(fields.readings)) {
        Object.assign(check, fields, { phase: "done" });
      } else if (!isBroken) this.proofs.delete(key);
    }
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
    return !this.build.crate.isLibrary && files.some((file) => documentUsesContracts(this.files.document(file)));
  }
}
