// Which Creusot a crate was written for. It is told from the code alone: strings and comments say nothing.
import { identical, query, sameItems } from "../db/queries";
import type { Document } from "../syntax/document";
import { codeOf } from "../syntax/scan";
import type { CrateSource } from "./source";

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
  /** Names that have changed, with today's. */
  readonly names: ReadonlyMap<string, string>;
}

export const TODAY: Era = { opacity: true, strata: true, snapshots: true, coherence: true, names: new Map() };

const OLD_SOURCE =
  /\b(?:use|crate)\s+(?:::)?creusot_contracts\b|#\[(?:predicate|open|law|pure)\b|\bSeq::EMPTY\b|\bShallowModel\b/;

const isOld = query(({ text }: Document) => OLD_SOURCE.test(text) && OLD_SOURCE.test(codeOf(text)), {
  same: identical,
});

const SIGNS = {
  strata: /[(,]\s*prophetic\s*[,)]/,
  snapshots: /\bsnapshot!|\bSnapshot\b|\bGhostBox\b|#\[(?:pure|check|terminates)\b|\bcreusot_std\b/,
  opacity: /#\[open\b|\blogic\([^\]]*\bopen\b/,
  coherence: /\bresolve_coherence\b/,
  ownGhost: /\b(?:struct|enum|type)\s+Ghost\b/,
  ModelTy: /\bModelTy\b/,
  view: /\bview\b/,
  ViewTy: /\bViewTy\b/,
  dead: /\bdead\b/,
  Snapshot: /\bSnapshot\b/,
} as const;
type Sign = keyof typeof SIGNS;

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
  if (!dependsOnOld && !documents.some(isOld)) return undefined;
  const signs = new Set(documents.flatMap(signsIn));
  const strata = signs.has("strata");
  const snapshots = strata || signs.has("snapshots");
  const names = new Map<string, Sign>([
    ["shallow_model", "view"],
    ["ShallowModelTy", "ViewTy"],
    ["absurd", "dead"],
  ]);
  if (signs.has("ModelTy")) names.set("ModelTy", "ViewTy").set("model", "view");
  if (!snapshots && !signs.has("ownGhost")) names.set("Ghost", "Snapshot");
  // A renaming keeps the meaning only if the crate has no use of its own for the new name.
  for (const [old, modern] of names) if (signs.has(modern)) names.delete(old);
  return { opacity: signs.has("opacity"), strata, snapshots, coherence: signs.has("coherence"), names };
}

export function sameEra(a: Era | undefined, b: Era | undefined): boolean {
  const spelled = (era: Era | undefined): string => JSON.stringify(era && { ...era, names: [...era.names] });
  return spelled(a) === spelled(b);
}
