// One crate under verification: its build, its settings, and what the user has asked of it.
import { identical, query } from "../db/queries";
import type { Files } from "../names/source";
import type { Target } from "../project/discovery";
import { type ProjectSettings, settingsFor } from "../project/settings";
import type { Document } from "../syntax/document";
import { Build } from "./build";
import type { Tally } from "./tally";

const CONTRACTS =
  /\bcreusot_(std|contracts)\b|(#\[\s*|\b(creusot|portent)\s*,\s*)(requires|ensures|invariant|variant|logic|predicate|trusted|may_panic|pledge)\b|\b(proof_assert|pearlite)!/;

export function usesContracts(text: string | undefined): boolean {
  return text !== undefined && CONTRACTS.test(text);
}

const documentUsesContracts = query(({ text }: Document) => usesContracts(text), { same: identical });

export class Project {
  readonly settings: ProjectSettings;
  /** The files and the functions that the user asked about. They are kept verified as they change. */
  readonly askedFiles = new Set<string>();
  readonly askedChecks = new Set<string>();
  /** Asked for by path, so it stays although none of its files is open. */
  pinned = false;
  /** Errors of the crate as a whole count, as it was not asked for in part. */
  whole = true;
  readonly build: Build;

  constructor(
    readonly target: Target,
    private readonly files: Files,
    strict: boolean,
    tally: Tally,
  ) {
    this.settings = settingsFor(target.source.root, target.survey);
    this.build = new Build(target.source, files, strict || this.settings.strict, tally, this.settings.assumeNoPanic);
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
    const documents = files.flatMap((file) => this.files.document(file) ?? []);
    return !this.build.crate.isLibrary && documents.some(documentUsesContracts);
  }
}
