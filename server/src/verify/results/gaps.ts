// The functions that a proof takes at their word, and that have not been verified themselves.
import { memo } from "../../../../shared/src/util";
import type { Def } from "../../names/defs";
import { qualifiedName } from "../../names/path";
import type { CrateSource } from "../../names/source";
import { keyOf } from "../build";
import type { Check } from "../check";
import { identityOf } from "../../project/discovery";
import type { Project } from "../project";

export class Gaps {
  private readonly projectOf = new Map<CrateSource, Project | undefined>();

  constructor(private readonly projects: readonly Project[]) {}

  /** Those of another crate start with its name. */
  under({ def: root, premises }: Check): readonly string[] {
    return premises.flatMap((def) => {
      if (this.isVerified(def)) return [];
      return def.crate === root.crate ? qualifiedName(def) : `${def.crate.name}::${qualifiedName(def)}`;
    });
  }

  /** A dependency counts as verified only if it was checked with the very features and `cfg` that it is used with. */
  private isVerified(def: Def): boolean {
    const { source } = def.crate;
    const build = memo(this.projectOf, source, () => {
      const identity = identityOf(source);
      return this.projects.find(({ target }) => target.identity === identity);
    })?.build;
    const check = build?.checkWith(keyOf(def));
    return check?.phase === "done" && check.status === "verified";
  }
}
