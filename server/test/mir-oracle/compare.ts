// Pairs each function of a crate with rustc's body for it, and says whether they agree or why they were not compared.
import { must } from "../../../shared/src/util";
import { analyseBorrows } from "../../src/borrows/analyse";
import { buildMir } from "../../src/mir/build";
import type { Mir } from "../../src/mir/mir";
import type { ConstDef, Def, FnDef } from "../../src/names/defs";
import { qualifiedName } from "../../src/names/path";
import type { FileStore } from "../../src/project/files";
import { Refusal } from "../../src/syntax/diagnostic";
import { locate, type Span } from "../../src/syntax/span";
import type { Types } from "../../src/types/types";
import { type Finding, findingOf, isError } from "../../src/verify/faults";
import { extentOf, hasGoals, isDerived, isTrusted, specOf } from "../../src/verify/items";
import type { Build } from "../../src/verify/build";
import { BodyComparer, type Comparison } from "./bodies";
import type { Compiled } from "./compile";
import { withBuffers } from "./destructors";
import { RustcBodies, type RustcBody, startOf } from "./rustc-bodies";

type Verdict =
  | { readonly kind: "same"; readonly caveats: readonly string[] }
  | { readonly kind: "different"; readonly differences: readonly string[] }
  | { readonly kind: "skipped"; readonly reason: string; readonly detail?: string };

export type Outcome = { readonly name: string; readonly file: string; readonly line: number } & Verdict;

const UNSUPPORTED = "Portent does not support it";

function skipped(reason: string, detail?: string): Verdict {
  return { kind: "skipped", reason, detail };
}

function different(difference: string): Verdict {
  return { kind: "different", differences: [difference] };
}

/** Whether a finding says that rustc would refuse the code, or is a crash. */
function blamesRust(finding: Finding): boolean {
  return isError(finding) && /^(E\d+|syntax|lifetime|internal-error)$/.test(finding.code);
}

class CrateComparison {
  private readonly types: Types;
  private readonly buffered: Types;
  private readonly bodies: RustcBodies;
  private readonly comparer: BodyComparer;
  private readonly taken = new Set<RustcBody>();

  constructor(
    private readonly build: Build,
    private readonly files: FileStore,
    private readonly compiled: Compiled,
    private readonly goals: boolean,
  ) {
    this.types = build.analyser.types;
    this.buffered = withBuffers(this.types);
    this.bodies = new RustcBodies(compiled.mir);
    this.comparer = new BodyComparer(this.types, files, this.bodies);
  }

  outcomes(): Outcome[] {
    const known = this.build.crate.defs.flatMap((def) => {
      const verdict = this.verdictOn(def);
      const place = { name: qualifiedName(def), file: def.span.anchor.file, line: this.comparer.lineOf(def.span) };
      return verdict ? [{ ...place, ...verdict }] : [];
    });
    return [...known, ...this.unseen()];
  }

  /** A function that Portent does not list is a silent gap, unless it reports an item that it cannot read. */
  private unseen(): Outcome[] {
    const { defs, diagnostics } = this.build.crate;
    const gap = defs.some((def) => def.kind === "broken") || diagnostics.some(({ code }) => code === "unsupported");
    const verdict = gap
      ? skipped(UNSUPPORTED, "it lies in an item that cannot be read")
      : different("Portent sees no such function");
    return this.bodies.beyond(defs).map((body) => {
      const { file = "", line = 0 } = startOf(body) ?? {};
      return { name: body.path, file: this.compiled.sourceOf(file), line, ...verdict };
    });
  }

  private verdictOn(def: Def): Verdict | undefined {
    try {
      if (hasGoals(def) && !specOf(def)?.logic && (def.kind === "fn" ? def.ast.body : def.ast.value))
        return this.compareItem(def);
      // Of the other items there is no MIR. Where rustc has seen all of them, Portent must accept them.
      if (this.build.crate.usesCreusot || this.compiled.faults.length > 0) return undefined;
      const error = this.build.analyser.wellFormedness(def).find(blamesRust);
      return error && this.refused(error);
    } catch (error) {
      if (error instanceof Refusal) return skipped(UNSUPPORTED, error.message);
      return different(`the comparison failed: ${String(error)}`);
    }
  }

  private refused(finding: Finding): Verdict {
    const { code, message, span } = finding;
    if (code === "unsupported") return skipped(UNSUPPORTED, message);
    if (!blamesRust(finding)) return skipped("it breaks a rule of Creusot's", message);
    if (code !== "internal-error" && this.isErased(span)) return skipped("it has an error in a specification", message);
    return different(`rustc accepts it, and Portent says ${code}: ${message} (line ${this.comparer.lineOf(span)})`);
  }

  private isErased(span: Span): boolean {
    const { file, start } = locate(span);
    const text = this.files.text(file) ?? "";
    return (
      this.build.crate.usesCreusot &&
      /#\[|\b(snapshot|proof_assert)!/.test(text.slice(text.lastIndexOf("\n", start) + 1, start))
    );
  }

  private compareItem(def: FnDef | ConstDef): Verdict {
    if (isDerived(def)) return skipped("it is derived");
    const { file, start, end } = extentOf(def);
    const lineAt = (offset: number): number => this.files.lines(file).position(offset).line + 1;
    const within = (line: number): boolean => lineAt(start) <= line && line <= lineAt(end);
    const fault = this.compiled.faults.find((each) => each.file === file && within(each.line));
    if (fault) return skipped("rustc refuses it, or it needs more of Creusot than the stub has", fault.message);
    if (isTrusted(def)) return skipped("it is trusted");
    const named = this.bodies.named(def).filter((body) => !this.taken.has(body));
    const near = named.filter((body) => within(startOf(body)?.line ?? 0));
    if (named.length > 0) return this.compareWith(def, near.length > 0 ? near : named);
    if (def.kind === "const") return skipped("it is a constant that rustc prints no body for");
    if (this.compiled.faults.length > 0) return skipped("it lies in an item that rustc refuses");
    const error = this.build.analyser.wellFormedness(def).find(isError);
    return error ? this.refused(error) : different("rustc compiles no such function");
  }

  /** Errors that are not rustc's, such as an unsupported cycle, leave a body that can be compared. */
  private errorIn(def: FnDef | ConstDef): Finding | undefined {
    const { analyser } = this.build;
    try {
      const findings = this.goals ? analyser.analyse(def).findings : analyser.wellFormedness(def);
      const error = analyser.declaration(def).find(isError) ?? findings.find(blamesRust);
      return error ?? analyseBorrows(this.types, buildMir(this.types, must(this.types.body(def)))).diagnostics[0];
    } catch (error) {
      return findingOf(error, def.span);
    }
  }

  private compareWith(def: FnDef | ConstDef, candidates: readonly RustcBody[]): Verdict {
    const error = this.errorIn(def);
    if (error) return this.refused(error);
    const body = must(this.types.body(def));
    // A real `Vec` may outlive what its elements borrow, and one with a plain destructor may not.
    const fits = analyseBorrows(this.buffered, buildMir(this.buffered, body)).diagnostics.length === 0;
    const types = fits ? this.buffered : this.types;
    const mir = buildMir(types, body);
    // A macro makes many functions of one name at one place. They are told apart by their signatures, then by order.
    const signature = candidates.length > 1 ? this.comparer.ours(types, mir).signature : undefined;
    let first: Comparison | undefined;
    for (const candidate of candidates) {
      if (signature !== undefined && this.comparer.signatureOf(candidate) !== signature) continue;
      const comparison = this.compared(types, mir, candidate);
      first ??= comparison;
      if (comparison.differences.length > 0) continue;
      this.taken.add(candidate);
      const caveats = fits ? [] : ["the drops of `Vec` and `String` are left out"];
      return { kind: "same", caveats: [...comparison.caveats, ...caveats] };
    }
    return { kind: "different", differences: (first ?? this.compared(types, mir, must(candidates[0]))).differences };
  }

  private compared(types: Types, mir: Mir, candidate: RustcBody): Comparison {
    const comparison = { differences: [], caveats: new Set<string>() };
    this.comparer.compare(types, mir, must(this.types.body(mir.owner)).value, candidate, comparison);
    return comparison;
  }
}

export function compareCrate(build: Build, files: FileStore, compiled: Compiled, goals: boolean): Outcome[] {
  return new CrateComparison(build, files, compiled, goals).outcomes();
}
