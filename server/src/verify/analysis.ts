// Runs the stages before the solver on each definition of one program, and remembers what they gave.
import { memo, must } from "../../../shared/src/util";
import { generateGoals } from "../goals/generate";
import type { Obligations } from "../goals/theory/goal";
import type { Def, FnDef } from "../names/defs";
import { checkRules } from "../rules/check";
import { locate } from "../syntax/span";
import { someTy } from "../types/subst";
import type { Types } from "../types/types";
import { type Finding, findingOf, isError } from "./faults";
import { contains, extentOf, hasGoals, isFunction, isTrusted, specOf } from "./items";
import type { Tally } from "./tally";

export interface Analysis {
  readonly findings: readonly Finding[];
  /** Missing when there is an error, or the item has no goals by its kind. */
  readonly obligations?: Obligations;
}

export class Analyser {
  private readonly keys = new Map<Def, string>();
  private readonly defs = new Map<string, Def>();
  private readonly declarations = new Map<Def, readonly Finding[]>();
  private readonly checked = new Map<Def, readonly Finding[]>();
  private readonly analyses = new Map<Def, Analysis>();

  constructor(
    readonly types: Types,
    readonly strict: boolean,
    private readonly tally: Tally,
    /** The definitions that may be checked or rested on. */
    defs: readonly Def[],
  ) {
    const seen = new Map<string, number>();
    for (const def of defs) {
      const label = `${def.span.anchor.file}\0${isFunction(def) ? "fn" : def.kind} ${def.name}`;
      const ordinal = (seen.get(label) ?? 0) + 1;
      seen.set(label, ordinal);
      this.keys.set(def, `${label} ${ordinal}`);
      this.defs.set(`${label} ${ordinal}`, def);
    }
  }

  /** Names the same definition in later builds. One that the crates do not list has a key that matches nothing. */
  keyOf(def: Def): string {
    return this.keys.get(def) ?? `unlisted ${def.id}`;
  }

  defOf(key: string): Def | undefined {
    return this.defs.get(key);
  }

  get allKeys(): Iterable<string> {
    return this.defs.keys();
  }

  /** What is wrong with an item as its users see it: its attributes, its signature and its contract. */
  declaration(def: Def): readonly Finding[] {
    return memo(this.declarations, def, () =>
      this.stage("types", def, () => {
        if (def.kind === "broken") return [def.diagnostic];
        const findings = this.types.checkItem(def);
        if (findings.some(isError)) return findings;
        // Both throw a refusal for what is malformed.
        must(def.spec);
        if (hasGoals(def)) this.types.contract(def);
        return findings;
      }),
    );
  }

  /** The same with its body, and the rules of Pearlite. */
  wellFormedness(def: Def): readonly Finding[] {
    return memo(this.checked, def, () => {
      const findings = [...this.declaration(def)];
      if (!findings.some(isError) && hasGoals(def) && !isTrusted(def)) {
        findings.push(...this.stage("types", def, () => (this.types.body(def), [])));
      }
      if (!findings.some(isError)) findings.push(...this.stage("rules", def, () => checkRules(this.types, def)));
      return findings;
    });
  }

  analyse(def: Def): Analysis {
    return memo(this.analyses, def, () => {
      const findings = this.wellFormedness(def);
      if (findings.some(isError) || !hasGoals(def)) return { findings };
      this.tally.generated++;
      try {
        const obligations = this.tally.time("goals", () => generateGoals(this.types, def, { strict: this.strict }));
        return { findings, obligations };
      } catch (error) {
        return { findings: [...findings, attribute(def, findingOf(error, def.span))] };
      }
    });
  }

  /**
   * Forgets what rests on the old body of a function, and says which definitions that was. `undefined` when the body is
   * part of the interface, so that nothing can be kept.
   */
  bodyChanged(def: FnDef): readonly Def[] | undefined {
    if (this.bodyIsInterface(def)) return undefined;
    const affected: Def[] = [def];
    const spec = specOf(def);
    const mayBeSeen = spec !== undefined && (spec.transparent || spec.requires.length + spec.ensures.length === 0);
    // A generation that was refused has left no record of the bodies that it saw through.
    const refused = (other: Def): boolean => mayBeSeen && hasGoals(other) && !this.wellFormedness(other).some(isError);
    this.analyses.forEach(({ obligations }, other) => {
      if (other !== def && (obligations ? obligations.bodies.has(def) : refused(other))) affected.push(other);
    });
    this.checked.delete(def);
    for (const other of affected) this.analyses.delete(other);
    return affected;
  }

  /** Logic is unfolded, `const fn`s are evaluated, hidden types leak, and termination is judged on the call graph. */
  private bodyIsInterface(def: FnDef): boolean {
    const spec = specOf(def);
    if (this.types.program.bodyDeclaresItems(def)) return true;
    if (spec?.logic || spec?.check || def.ast.modifiers.includes("const")) return true;
    const inherited = (): boolean => {
      const member = this.types.implemented(def);
      return member !== undefined && specOf(member.def)?.check !== undefined;
    };
    if (this.declaration(def).some(isError)) return false;
    return inherited() || someTy(this.types.signature(def).result, (ty) => ty.kind === "opaque");
  }

  private stage(name: string, def: Def, run: () => readonly Finding[]): readonly Finding[] {
    try {
      return this.tally.time(name, run).map((finding) => attribute(def, finding));
    } catch (error) {
      return [attribute(def, findingOf(error, def.span))];
    }
  }
}

/** A function's error is shown on that function, even when the text at fault lies elsewhere. */
export function attribute(def: Def, finding: Finding): Finding {
  const place = locate(finding.span);
  if (def.kind === "fn" ? contains(extentOf(def), place) : place.file === def.span.anchor.file) return finding;
  const related = [{ span: finding.span, message: "the cause is here" }, ...(finding.related ?? [])];
  return { ...finding, span: def.span, related };
}
