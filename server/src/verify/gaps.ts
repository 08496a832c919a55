// The functions that a proof takes at their word, and that have not been verified themselves.
import { memo } from "../../../shared/src/util";
import type { Def } from "../names/defs";
import { qualifiedName } from "../names/path";
import type { CrateSource } from "../names/source";
import type { Check } from "./check";
import { identityOf } from "../project/discovery";
import type { Project } from "./project";

export class Gaps {
  private readonly projectOf = new Map<CrateSource, Project | undefined>();

  constructor(private readonly projects: readonly Project[]) {}

  /** Those of another crate start with its name. */
  under({ def: root, premises, analyser }: Check): readonly string[] {
    return premises.flatMap((key) => {
      const def = analyser.defOf(key);
      if (!def || this.isVerified(def, key)) return [];
      return def.crate === root.crate ? qualifiedName(def) : `${def.crate.name}::${qualifiedName(def)}`;
    });
  }

  /** A dependency counts as verified only if it was checked with the very features and `cfg` that it is used with. */
  private isVerified({ crate: { source } }: Def, key: string): boolean {
    const build = memo(this.projectOf, source, () => {
      const identity = identityOf(source);
      return this.projects.find(({ target }) => target.identity === identity);
    })?.current;
    const def = build?.analyser.defOf(key);
    const check = def && build?.checks.get(def);
    return check?.phase === "done" && check.status === "verified";
  }
}
