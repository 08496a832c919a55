// The stages before the solver, as queries about each definition of one program.
import { must } from "../../../shared/src/util";
import { checkpoint } from "../db/interrupt";
import { query } from "../db/queries";
import { generateGoals } from "../goals/generate";
import type { Obligations } from "../goals/theory/goal";
import type { ConstDef, Def, FnDef } from "../names/defs";
import { checkRules } from "../rules/check";
import { locate } from "../syntax/span";
import type { Types } from "../types/types";
import { type Finding, findingOf, isError } from "./faults";
import { contains, extentOf, hasGoals, isTrusted, specOf } from "./items";
import type { Tally } from "./tally";
import { bodySites } from "../rules/sites";
import { lazyCratesIn } from "../types/traits/dependency-impls";

export interface Analysis {
  readonly findings: readonly Finding[];
  /** Missing when there is an error, or the item has no goals by its kind. */
  readonly obligations?: Obligations;
}

/** A definition that was and is without fault gives those that rest on it no cause to be checked again. */
function bothClean(old: readonly Finding[], fresh: readonly Finding[]): boolean {
  return old.length === 0 && fresh.length === 0;
}

export class Analyser {
  constructor(
    readonly types: Types,
    readonly strict: boolean,
    private readonly tally: Tally,
  ) {}

  /** What is wrong with an item as its users see it: its attributes, its signature and its contract. */
  readonly declaration = query((def: Def) => this.headerFaults(def), { same: bothClean });

  private readonly headerFaults = query((def: Def): readonly Finding[] =>
    this.stage("types", def, () => {
      if (def.kind === "broken") return [def.diagnostic];
      if (hasGoals(def) && def.crate.doubt) return [def.crate.doubt];
      const impl = "owner" in def ? def.owner : def;
      if (impl?.kind === "impl" && impl.doubt) return [impl.doubt];
      // This and the contract throw a refusal for what is malformed. An unknown attribute may rewrite all the rest.
      must(def.spec);
      const findings = this.types.checkItem(def);
      if (findings.some(isError)) return findings;
      if (hasGoals(def)) this.types.contract(def);
      return findings;
    }),
  );

  /** The same with its body, and the rules of Pearlite. */
  readonly wellFormedness = query((def: Def) => this.faults(def), { same: bothClean });

  readonly analyse = query((def: Def): Analysis => {
    // Not through the queries with `same`, which would type the item just to learn that this is outdated.
    const findings = this.faults(def);
    if (findings.length > 0 && findings.every(({ code }) => code === "unsupported") && this.owesNothing(def))
      return { findings: [] };
    if (findings.some(isError) || !hasGoals(def)) return { findings };
    try {
      const obligations = this.tally.time("goals", () => generateGoals(this.types, def, { strict: this.strict }));
      this.tally.generated++;
      return { findings, obligations };
    } catch (error) {
      return { findings: [...findings, attribute(def, this.withDoubt(def, findingOf(error, def.span)))] };
    }
  });

  /** Only the interface of a dependency's type is read, so rustc may know better how it is copied, dropped or borrowed. */
  private withDoubt(def: FnDef | ConstDef, finding: Finding): Finding {
    if (!isOfRustc(finding)) return finding;
    const mentioned = bodySites(this.types, def).map(({ expr }) => expr.ty);
    return lazyCratesIn(mentioned).length > 0 ? { ...finding, code: "unsupported" } : finding;
  }

  /** A trusted program that refines no trait's contract has no goal. If it cannot be read, each use of it says so. */
  private owesNothing(def: Def): boolean {
    const spec = specOf(def);
    if (def.kind !== "fn" || !spec?.trusted || spec.logic || def.externTarget || def.crate.doubt) return false;
    return !(def.owner?.kind === "impl" && def.owner.ast.trait) && this.declaration(def).some(isError);
  }

  private readonly brokenRules = query((def: Def) => (checkpoint(), checkRules(this.types, def)));

  private faults(def: Def): readonly Finding[] {
    const findings = [...this.headerFaults(def)];
    if (!findings.some(isError) && hasGoals(def) && !isTrusted(def)) {
      findings.push(...this.stage("types", def, () => (this.types.body(def), [])));
    }
    if (!findings.some(isError)) findings.push(...this.stage("rules", def, () => this.brokenRules(def)));
    return findings;
  }

  private stage(name: string, def: Def, run: () => readonly Finding[]): readonly Finding[] {
    try {
      return this.tally.time(name, run).map((finding) => attribute(def, finding));
    } catch (error) {
      return [attribute(def, findingOf(error, def.span))];
    }
  }
}

function isOfRustc({ code }: Finding): boolean {
  return /^(E\d+|lifetime)$/.test(code);
}

/** A function's error is shown on that function, even when the text at fault lies elsewhere. */
export function attribute(def: Def, finding: Finding): Finding {
  const place = locate(finding.span);
  if (def.kind === "fn" ? contains(extentOf(def), place) : place.file === def.span.anchor.file) return finding;
  const related = [{ span: finding.span, message: "the cause is here" }, ...(finding.related ?? [])];
  // What rustc has compiled is no mistake of the user's.
  const isExternal = isOfRustc(finding) && def.crate.isInLazyCrate(place.file);
  return { ...finding, ...(isExternal && { code: "unsupported" }), span: def.span, related };
}
