// Which Creusot a crate was written for. It is told from the code alone: strings and comments say nothing.
import { identical, query, sameItems } from "../../db/queries";
import type { Document } from "../../syntax/document";
import { codeOf } from "../../syntax/scan";
import type { CrateSource } from "../source";

/** What a crate's text shows about the Creusot that it was written for. */
export interface Era {
  /** `open` exists, so a body without it is private to its module. */
  readonly opacity: boolean;
  /** `prophetic` exists, so a function without it may not use `^`. */
  readonly strata: boolean;
  /** `snapshot!` exists, so `ghost!` means ghost code. */
  readonly snapshots: boolean;
  /** `resolve` is a function, and no longer a method of every type. */
  readonly coherence: boolean;
  /** A `#[trusted]` logic function shows its body, unless it is `opaque`. */
  readonly opaque: boolean;
  /** An impl of `OrdLogic` defines `lt_log`, and no longer `cmp_log`. */
  readonly partialOrder: boolean;
  /** The permission of a cell comes without a `Box`. */
  readonly sizedPerms: boolean;
  /** Names that have changed, with today's. */
  readonly names: ReadonlyMap<string, string>;
}

export const TODAY: Era = {
  opacity: true,
  strata: true,
  snapshots: true,
  coherence: true,
  opaque: true,
  partialOrder: true,
  sizedPerms: true,
  names: new Map(),
};

const OLD_SOURCE =
  /\b(?:use|crate)\s+(?:::)?creusot_contracts\b|#\[(?:predicate|open|law|pure)\b|\bSeq::EMPTY\b|\bShallowModel\b/;

/** What only the first versions under the name `creusot-std` had. */
const EARLY_STD =
  /\bord_laws_impl\b|\bfn\s+cmp_log\b|\bfn\s+protocol\s*\(\s*self\s*,|\bBox\s*<\s*Perm\s*<\s*PermCell\b/;

function says(pattern: RegExp): (document: Document) => boolean {
  return query(({ text }: Document) => pattern.test(text) && pattern.test(codeOf(text)), { same: identical });
}

const [isOld, isEarlyStd] = [says(OLD_SOURCE), says(EARLY_STD)];

const SIGNS = {
  strata: /[(,]\s*prophetic\s*[,)]/,
  snapshots:
    /\bsnapshot!|\bSnapshot\b|\b(?:GhostBox|PCell|PermCell|PtrOwn)\b|#\[(?:pure|check|terminates)\b|\bcreusot_std\b/,
  opacity: /#\[open\b|\blogic\([^\]]*\bopen\b/,
  coherence: /\bresolve_coherence\b/,
  ownGhost: /\b(?:struct|enum|type)\s+Ghost\b/,
  ModelTy: /\bModelTy\b/,
  view: /\bview\b/,
  ViewTy: /\bViewTy\b/,
  dead: /\bdead\b/,
  Snapshot: /\bSnapshot\b/,
  hist_inv: /\bhist_inv\b/,
  partialOrder: /\bPartialOrdLogic\b/,
  givenPublic: /\bfn\s+protocol\s*\(\s*self\s*,/,
  boxedPerms: /\bBox\s*<\s*Perm\s*<\s*PermCell\b/,
  ownBoxes: /\bBox::new\s*\(\s*\w*(?:perm|own)/,
  sizedPtrOwn: /\bptr_own::/,
} as const;
type Sign = keyof typeof SIGNS;

const OLD_INVARIANTS = [
  ["Protocol", "OldProtocol"],
  ["AtomicInvariant", "OldAtomicInvariant"],
  ["AtomicInvariantSC", "OldAtomicInvariant"],
  ["NonAtomicInvariant", "OldNonAtomicInvariant"],
  ["LocalInvariant", "OldNonAtomicInvariant"],
] as const;

const signsIn = query(
  ({ text }: Document): readonly Sign[] => {
    const code = codeOf(text);
    return (Object.keys(SIGNS) as Sign[]).filter((sign) => SIGNS[sign].test(code));
  },
  { same: sameItems },
);

/** `undefined` for a crate in today's spellings. */
export function eraShownBy({ dependencies }: CrateSource, documents: readonly Document[]): Era | undefined {
  const dependsOnOld = dependencies.some((each) => (each.package ?? each.name) === "creusot_contracts");
  const isContracts = dependsOnOld || documents.some(isOld);
  if (!isContracts && !documents.some(isEarlyStd)) return undefined;
  const signs = new Set(documents.flatMap(signsIn));
  const names = new Map<string, string>(signs.has("givenPublic") ? OLD_INVARIANTS : []);
  const shared = {
    partialOrder: signs.has("partialOrder"),
    sizedPerms: !signs.has("boxedPerms") || signs.has("ownBoxes"),
  };
  if (!isContracts) return { ...TODAY, ...shared, names };
  const strata = signs.has("strata");
  const snapshots = strata || signs.has("snapshots");
  const renamed = new Map<string, Sign>([
    ["shallow_model", "view"],
    ["ShallowModelTy", "ViewTy"],
    ["absurd", "dead"],
    ["unnest", "hist_inv"],
  ]);
  if (signs.has("ModelTy")) renamed.set("ModelTy", "ViewTy").set("model", "view");
  if (!snapshots && !signs.has("ownGhost")) renamed.set("Ghost", "Snapshot");
  // A renaming keeps the meaning only if the crate has no use of its own for the new name.
  for (const [old, modern] of renamed) if (!signs.has(modern)) names.set(old, modern);
  if (!signs.has("ownGhost")) names.set("GhostBox", "Ghost");
  if (signs.has("sizedPtrOwn")) names.set("PtrOwn", "OldPtrOwn");
  const opacity = signs.has("opacity");
  return { opacity, strata, snapshots, coherence: signs.has("coherence"), opaque: false, ...shared, names };
}

export function sameEra(a: Era | undefined, b: Era | undefined): boolean {
  const spelled = (era: Era | undefined): string => JSON.stringify(era && { ...era, names: [...era.names] });
  return spelled(a) === spelled(b);
}
