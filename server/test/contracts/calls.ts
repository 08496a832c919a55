// Writes the call of a probe as Rust, with the paths that std has.
import { must, nth } from "../../../shared/src/util";
import type { Def } from "../../src/names/defs";
import { qualifiedName } from "../../src/names/path";
import { langAlias, langTrait } from "../../src/types/lang";
import { printTy } from "../../src/types/print";
import { someTy } from "../../src/types/subst";
import type { Ty } from "../../src/types/ty";
import { shapeOf } from "../../src/goals/contracts/contracts";
import type { Theory } from "../../src/goals/theory/theory";
import type { Library, Probe } from "./instances";

export class Calls {
  private readonly modules: readonly string[];

  constructor(private readonly library: Library) {
    const visible = library.types.program.library.defs.filter(
      (it) => it.kind === "module" && it.visibility === "public",
    );
    this.modules = visible
      .map(qualifiedName)
      .filter((path) => path.startsWith("std::") && !path.includes("prelude"))
      .sort((a, b) => a.split("::").length - b.split("::").length);
  }

  /** How people would name the call. */
  name(probe: Probe): string {
    return this.callee(probe, this.library.theory(probe.closures), true).replace(/\bstd::(?:[a-z_]+::)+(?=[A-Z])/g, "");
  }

  /** The body of a function that makes the arguments, calls, and observes the result. */
  body(probe: Probe): string {
    const theory = this.library.theory(probe.closures);
    const { params, result } = shapeOf(theory, probe.callee);
    const made = params.map((ty, i) =>
      ty.kind === "param"
        ? `let a${i} = noted(closure());`
        : `let a${i} = argument::<${this.type(ty, probe, theory)}>();`,
    );
    const args = params.map((ty, i) => {
      if (ty.kind !== "param") return `a${i}`;
      const { inputs, output } = this.signature(ty, probe, theory);
      const names = inputs.map((_, j) => `x${j},`).join("");
      return `move |${names}| called::<_, ${this.type(output, probe, theory)}>(a${i}, (${names}))`;
    });
    const iterates = theory.env.holds({
      kind: "trait",
      trait: langTrait(theory.types.program, "Iterator"),
      args: [result],
    });
    const isRange = result.kind === "adt" && qualifiedName(result.def).startsWith("std::ops::");
    const plain = probe.contract.spec.ensures.length > 0 ? "result" : "unobserved";
    const observer = iterates && result.kind === "adt" && !isRange ? "iterator" : plain;
    return `${made.join(" ")} ${observer}(${this.callee(probe, theory, false)}(${args.join(", ")}))`;
  }

  private callee(probe: Probe, theory: Theory, shown: boolean): string {
    const { types } = theory;
    const { def, args } = probe.callee;
    const { owner } = def;
    const outer = owner ? types.generics(owner).length : 0;
    // std may order its type parameters otherwise, so they are given only where the arguments leave one open.
    const inferred = types.generics(def).every((param, i) => {
      const isIt = (ty: Ty): boolean => ty.kind === "param" && ty.param === param;
      return i < outer || param.kind === "lifetime" || types.signature(def).params.some((ty) => someTy(ty, isIt));
    });
    const own = args.slice(outer).filter(({ kind }) => kind !== "region");
    const given = own.map((ty) => (ty.kind === "param" ? "_" : this.type(ty, probe, theory)));
    const generics = given.length > 0 && (shown || !inferred) ? `::<${given.join(", ")}>` : "";
    if (!owner) return this.path(def) + generics;
    const self = owner.kind === "trait" ? nth(args, 0) : theory.inside(def, args).ty(types.implHeader(owner).self);
    const trait = owner.kind === "trait" ? ` as ${this.applied(owner, args.slice(1, outer), probe, theory)}` : "";
    return `<${this.type(self, probe, theory)}${trait}>::${def.name}${generics}`;
  }

  private signature(closure: Ty, probe: Probe, theory: Theory): { inputs: readonly Ty[]; output: Ty } {
    const bound = probe.closures.find((it) => closure.kind === "param" && this.library.calledIn(it) === closure.param);
    const inputs = theory.normalize(nth(must(bound?.kind === "trait" ? bound : undefined).args, 1));
    const output = langAlias(theory.types.program, "FnOnce", "Output");
    return {
      inputs: inputs.kind === "tuple" ? inputs.elements : [],
      output: theory.normalize({ kind: "projection", def: output, args: [closure, inputs] }),
    };
  }

  private applied(def: Def, args: readonly Ty[], probe: Probe, theory: Theory): string {
    const shown = args.filter(({ kind }) => kind !== "region").map((ty) => this.type(ty, probe, theory));
    return shown.length > 0 ? `${this.path(def)}<${shown.join(", ")}>` : this.path(def);
  }

  private type(ty: Ty, probe: Probe, theory: Theory): string {
    const of = (part: Ty): string => this.type(part, probe, theory);
    if (ty.kind === "adt") return this.applied(ty.def, ty.args, probe, theory);
    if (ty.kind === "ref") return `&${ty.mutable ? "mut " : ""}${of(ty.to)}`;
    if (ty.kind === "slice") return `[${of(ty.element)}]`;
    if (ty.kind === "array") return `[${of(ty.element)}; ${of(ty.length)}]`;
    if (ty.kind === "tuple") return `(${ty.elements.map(of).join(", ")}${ty.elements.length === 1 ? "," : ""})`;
    if (ty.kind !== "param") return printTy(ty);
    const { inputs, output } = this.signature(ty, probe, theory);
    return `Box<dyn FnMut(${inputs.map(of).join(", ")}) -> ${of(output)}>`;
  }

  /** The library has modules that std lacks, but also offers each item where std does, which is no deeper. */
  private path(def: Def): string {
    const { program } = this.library.types;
    const offers = (module: string): boolean => {
      try {
        return program.libraryItem(`${module}::${def.name}`, def.kind === "fn" ? "value" : "type") === def;
      } catch {
        return false;
      }
    };
    const around = this.modules.filter((module) => qualifiedName(def).startsWith(`${module}::`));
    return `${around.find(offers) ?? this.modules.find(offers) ?? "std"}::${def.name}`;
  }
}
