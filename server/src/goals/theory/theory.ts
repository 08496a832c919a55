// The sorts and symbols that the goals of one item are stated with. Every generic is instantiated down to that item's
// own parameters, which stay abstract.
import { memo } from "../../../../shared/src/util";
import { Reads } from "../../db/reads";
import { apply, fnSymbol } from "../../logic/build";
import type { FnSymbol, Meaning, Sort, Term } from "../../logic/term";
import type { ConstDef, Def, FnDef } from "../../names/defs";
import { assumable } from "../../rules/recursion/assumptions";
import { unsupported } from "../../syntax/diagnostic";
import { mapTy, someTy, substitute, tysKey } from "../../types/subst";
import { standIns } from "../../types/traits/members";
import type { Instance, Substitution, Ty } from "../../types/ty";
import type { Env, Resolved, Types } from "../../types/types";
import type { Additions, Presumed } from "./additions";
import type { Cursor } from "./ledger";
import type { Semantics } from "./semantics";

export interface GoalOptions {
  /** As in Creusot, no helper is seen through, and no loop is unrolled. */
  readonly strict?: boolean;
  readonly additions?: Additions;
  readonly presumed?: Presumed | undefined;
}

/** What the goals of an item rest on. It grows as the solver asks what symbols mean. */
export class Dependencies {
  readonly uses = new Set<Def>();
  readonly bodies = new Set<Def>();
  readonly unseen = new Set<FnDef>();
  readonly lemmas = new Set<FnSymbol>();
  readonly takenNotToPanic = new Set<string>();
  /** What is read for those meanings, on which the goals depend as on anything else. */
  readonly reads = Reads.deferred();
}

export type SymbolHeader = Omit<FnSymbol, "id" | "meaning" | "notation"> & { readonly notation?: FnSymbol["notation"] };

export const NO_MEANING: Meaning = { axioms: [] };

export class Theory {
  readonly sorts = new Map<string, Sort>();
  readonly symbols = new Map<string, FnSymbol>();
  /** Whether `inv` and `resolve` are just `true`, by predicate and type. */
  readonly trivial = new Map<string, boolean>();
  /** Whether a helper obeys the static rules. */
  readonly lawful = new Map<Def, boolean>();
  /** The bodies that are being unfolded or executed in place, so that recursion ends. */
  readonly unfolding: Def[] = [];
  /** The users' logic functions that have been named, by instance. */
  readonly mentioned = new Map<string, Resolved<FnDef>>();
  /** The preconditions of closures without a contract, each with a way to state it as the goals of the body. */
  readonly inferred = new Map<FnSymbol, (cursor: Cursor, args: readonly Term[]) => void>();
  /** How many calls of helpers have been executed in place. */
  helperCalls = 0;
  readonly own: Instantiation;
  readonly assumable: ReturnType<typeof assumable>;

  constructor(
    readonly semantics: Semantics,
    readonly types: Types,
    readonly def: FnDef | ConstDef,
    readonly env: Env,
    readonly dependencies: Dependencies,
    readonly options: GoalOptions,
    /** What the item's own `impl Trait` results stand for. */
    private readonly hiddenTypes: readonly Ty[] = [],
  ) {
    this.own = new Instantiation(this, new Map());
    this.assumable = assumable(types, def);
  }

  normalize(ty: Ty): Ty {
    const normal = this.env.normalize(ty);
    if (!someTy(normal, ({ kind }) => kind === "opaque")) return normal;
    return this.env.normalize(mapTy(normal, (part) => (part.kind === "opaque" ? this.reveal(part) : undefined)));
  }

  /** What an `impl Trait` stands for: in the item's own result, or in that of a method whose impl is known. */
  private reveal(opaque: Ty & { readonly kind: "opaque" }): Ty {
    const { types } = this;
    const { def, index } = opaque;
    const args = opaque.args.map((arg) => this.normalize(arg));
    const resultOf = (of: Instance): Ty =>
      this.env.normalize(substitute(types.signature(of.def).result, types.substitution(of.def, of.args)));
    const { instance } = this.env.resolve({ def, args });
    if (instance.def !== def) {
      const standIn = standIns(def, resultOf({ def, args }), resultOf(instance)).get(index);
      return standIn ? this.normalize(standIn) : unsupported(def.span, "an `impl Trait` within the bounds of another");
    }
    // For another `Self`, an impl may have replaced the default body.
    const isOwn = def === this.def && (def.owner?.kind !== "trait" || tysKey(args) === tysKey(types.identity(def)));
    const hidden = isOwn ? this.hiddenTypes[index] : undefined;
    return hidden ? substitute(hidden, types.substitution(def, args)) : { ...opaque, args };
  }

  /** The view from inside `def`, at these arguments. */
  inside(def: Def, args: readonly Ty[]): Instantiation {
    return new Instantiation(this, this.types.substitution(def, args));
  }

  symbol(key: string, header: SymbolHeader, meaning: (self: FnSymbol) => Meaning = () => NO_MEANING): FnSymbol {
    return memo(this.symbols, key, () => {
      const self: FnSymbol = fnSymbol({ notation: "function", ...header }, () =>
        this.dependencies.reads.during(() => meaning(self)),
      );
      return self;
    });
  }

  /** Applies a function of which nothing is known but that equal arguments give equal results. */
  unknown(key: string, name: string, args: readonly Term[], result: Sort): Term {
    const params = args.map((arg) => arg.sort);
    const sorts = [...params, result].map((sort) => sort.id).join();
    const notation = args.length === 0 ? "constant" : "function";
    return apply(this.symbol(`unknown ${key} ${sorts}`, { name, notation, params, result }), args);
  }
}

/** Carries the types of some generic code over to those of the item that is being verified. */
export class Instantiation {
  private readonly known = new Map<Ty, Ty>();

  constructor(
    readonly theory: Theory,
    readonly substitution: Substitution,
  ) {}

  ty(ty: Ty): Ty {
    return memo(this.known, ty, () => this.theory.normalize(substitute(ty, this.substitution)));
  }

  instance<D extends FnDef | ConstDef>({ def, args }: Instance<D>): Instance<D> {
    return { def, args: args.map((arg) => this.ty(arg)) };
  }
}
