// Finds the impls that may apply to a type. Headers are lowered only for the traits and names that are asked for.
import { push } from "../../../../shared/src/util";
import { Answers, derived, identical, query, sameItems, tracked } from "../../db/queries";
import { ANY_TYPE } from "../../names/library/catalogue";
import type { BrokenDef, ConstDef, FnDef, ImplDef, ModuleDef, TraitDef } from "../../names/defs";
import { attempt } from "../../syntax/diagnostic";
import type { Declarations } from "../declarations";
import { resolveTrait } from "../lower";
import { tyKey } from "../subst";
import type { TraitRef, Ty } from "../ty";
import { DependencyImpls, lazyCratesIn } from "./dependency-impls";

export type ValueMember = FnDef | ConstDef;

/** The outermost constructor of a type, or `undefined` for one that may stand for any. */
export function headOf(ty: Ty): string | undefined {
  if (ty.kind === "param" || ty.kind === "projection" || ty.kind === "infer") return undefined;
  if (ty.kind === "adt") return `${ty.def.name}#${ty.def.id}`;
  if (ty.kind === "tuple") return `(${ty.elements.length}`;
  if (ty.kind === "ref" || ty.kind === "pointer") return `${ty.kind}${ty.mutable ? " mut" : ""}`;
  return ty.kind === "int" || ty.kind === "float" ? tyKey(ty) : ty.kind;
}

/** The library's catalogue knows a type by its name alone. */
function nameOf(head: string | undefined): string {
  return head?.split("#")[0] ?? ANY_TYPE;
}

type ByHead<T> = ReadonlyMap<string | undefined, readonly T[]>;

function grouped<T>(all: readonly T[], selfOf: (each: T) => Ty | undefined): ByHead<T> {
  const table = new Map<string | undefined, T[]>();
  for (const each of all) {
    const self = selfOf(each);
    if (self) push(table, headOf(self), each);
  }
  return table;
}

function lists<T>(): Answers<readonly T[]> {
  return new Answers({ same: sameItems });
}

/** Each list is a query of its own, so that a new impl or method disturbs only those who would have found it. */
export class ImplIndex {
  private readonly byTrait = derived(lists<ImplDef>);
  private readonly indexedByTrait = derived(lists<ImplDef>);
  private readonly undeclaredByTrait = derived(lists<ImplDef>);
  private readonly byName = lists<ValueMember>();
  private readonly inScope = derived(lists<ValueMember>);

  /** The users' impls. */
  private readonly filed = tracked(() => {
    const [ofTrait, ofMemberName] = [new Map<TraitDef | undefined, ImplDef[]>(), new Map<string, ValueMember[]>()];
    /** Inherent impls with a part that cannot be read. */
    const damaged: ImplDef[] = [];
    for (const impl of this.decls.program.impls) {
      if (impl.ast.trait) push(ofTrait, this.traitOf(impl), impl);
      else {
        for (const member of impl.members) if (member.kind !== "alias") push(ofMemberName, member.name, member);
        if (impl.broken.length > 0) damaged.push(impl);
      }
    }
    return { ofTrait, ofMemberName, damaged };
  });

  private readonly damaged = tracked(() => this.filed().damaged, sameItems);

  /** The impls in the users' crates whose header can be read. */
  readonly ownImpls = query(
    (trait: TraitDef): readonly ImplDef[] =>
      (this.filed().ofTrait.get(trait) ?? []).filter((impl) => this.headerOf(impl)),
    { same: sameItems },
  );

  private readonly ownByHead = query((trait: TraitDef) =>
    grouped(this.ownImpls(trait), (impl) => this.headerOf(impl)?.self),
  );

  /** Whether some impl of the trait was left out because its header cannot be read. */
  readonly incomplete = query(
    (trait: TraitDef) => this.ownImpls(trait).length < (this.filed().ofTrait.get(trait)?.length ?? 0),
    { same: identical },
  );

  /** Whether some impl is for a trait or type that is out of sight, and so may bring any method. */
  readonly hasUnreadImpl = tracked(() => this.decls.program.impls.some((impl) => !this.headerOf(impl)), identical);

  private readonly traitOf = query(
    (impl: ImplDef): TraitDef | undefined => {
      const path = impl.ast.trait;
      return path && attempt(() => resolveTrait(this.decls.site(impl), path));
    },
    { same: identical },
  );

  private readonly dependencies = new DependencyImpls({
    traitOf: (impl) => this.traitOf(impl),
    headOf: (impl) => {
      const header = this.headerOf(impl);
      return header ? headOf(header.self) : null;
    },
  });

  constructor(private readonly decls: Declarations) {}

  /** What the lazy crates add to `candidates`. */
  ofDependencies({ trait, args }: TraitRef, heads: readonly string[]): readonly ImplDef[] {
    const crates = new Set([...(trait.crate.isLazy ? [trait.crate] : []), ...lazyCratesIn(args)]);
    return [...crates].flatMap((crate) =>
      [...heads, undefined].flatMap((head) => this.dependencies.in(crate, trait, head)),
    );
  }

  /** The inherent impls that a lazy crate has for one of its types. */
  private inherentInDependency(self: Ty): readonly ImplDef[] {
    const crates = self.kind === "adt" ? [self.def.crate] : self.kind === "dyn" ? lazyCratesIn([self]) : [];
    return crates.flatMap((crate) => (crate.isLazy ? this.dependencies.in(crate, null, headOf(self)) : []));
  }

  private libraryImpls(trait: TraitDef, headName?: string): ImplDef[] {
    const named = trait.crate.isLibrary ? this.decls.program.shelf.traitImpls(trait.name, headName) : [];
    return named.filter((impl) => this.traitOf(impl) === trait);
  }

  headerOf(impl: ImplDef): ReturnType<Declarations["implHeader"]> | undefined {
    return attempt(() => this.decls.implHeader(impl));
  }

  /** The impls whose header can be read. It reads all of the library's, so prefer `candidates`. */
  ofTrait(trait: TraitDef): readonly ImplDef[] {
    return [...this.ownImpls(trait), ...this.libraryImpls(trait)];
  }

  /** The impls for types with one of these heads, and the blanket impls. */
  candidates(trait: TraitDef, heads: readonly string[]): readonly ImplDef[] {
    return [...heads, undefined].flatMap((head) => this.withHead(trait, head));
  }

  /** The impls for exactly this head, or the blanket impls. */
  withHead(trait: TraitDef, head: string | undefined): readonly ImplDef[] {
    return this.byTrait(trait).get(head ?? "", () => [
      ...(this.ownByHead(trait).get(head) ?? []),
      ...this.libraryImpls(trait, nameOf(head)).filter((impl) => headOf(this.decls.implHeader(impl).self) === head),
    ]);
  }

  /** The impls that std has for these heads, and its blanket impls. The library may declare some of them too. */
  indexed(trait: TraitDef, heads: readonly string[]): readonly ImplDef[] {
    if (!trait.crate.isLibrary) return [];
    const { index } = this.decls.program.shelf;
    return [...heads, undefined].flatMap((head) =>
      this.indexedByTrait(trait).get(head ?? "", () =>
        index.traitImpls(trait.name, nameOf(head)).filter((impl) => {
          const header = this.decls.implHeader(impl);
          // The impls for function pointers are written for a parameter.
          return header.trait?.trait === trait && (head === "fnPointer" || headOf(header.self) === head);
        }),
      ),
    );
  }

  /** Those of `indexed` that are for some type for which the library has no impl. */
  undeclared(trait: TraitDef, heads: readonly string[], isDeclared: (impl: ImplDef) => boolean): readonly ImplDef[] {
    return this.undeclaredByTrait(trait).get(heads.join(), () =>
      this.indexed(trait, heads).filter((impl) => !isDeclared(impl)),
    );
  }

  /** The functions and constants of this name that std has in inherent impls for the head of `self`. */
  indexedInherent(self: Ty, name: string): readonly ValueMember[] {
    const head = headOf(self);
    if (head === undefined || (self.kind === "adt" && !self.def.crate.isLibrary)) return [];
    return this.decls.program.shelf.index
      .inherentImpls(name, nameOf(head))
      .filter((impl) => headOf(this.decls.implHeader(impl).self) === head)
      .flatMap((impl) => impl.members.flatMap((each) => (each.kind === "alias" ? [] : each)));
  }

  /** The functions and constants of this name in inherent impls for the head of `self`. */
  inherent(self: Ty, name: string): readonly ValueMember[] {
    const head = headOf(self);
    if (head === undefined) return [];
    // The library shares the methods of its number types through impls for a bounded parameter.
    const shared = self.kind === "int" || self.kind === "float" ? this.members(name, undefined) : [];
    const external = this.inherentInDependency(self).flatMap((impl) =>
      impl.members.flatMap((each) => (each.name === name && each.kind !== "alias" ? each : [])),
    );
    return [...this.members(name, head), ...shared, ...external];
  }

  /** The names for which `inherent` may find something. */
  inherentNames(self: Ty): readonly string[] {
    const head = headOf(self);
    if (head === undefined) return [];
    if (self.kind === "adt" && self.def.crate.isLazy)
      return this.inherentInDependency(self).flatMap((impl) => impl.members.map(({ name }) => name));
    const isOwn = self.kind === "adt" && !self.def.crate.isLibrary;
    return isOwn ? [...this.filed().ofMemberName.keys()] : this.decls.program.shelf.memberNames(nameOf(head));
  }

  private members(name: string, head: string | undefined): readonly ValueMember[] {
    const { decls } = this;
    const isOwn = (member: ValueMember): boolean => {
      const self = attempt(() => decls.selfType(member));
      return self !== undefined && headOf(self) === head;
    };
    return this.byName.get(`${name} ${head ?? ""}`, () => [
      ...(this.filed().ofMemberName.get(name) ?? []).filter(isOwn),
      ...decls.program.shelf
        .inherentImpls(name, nameOf(head))
        .filter((impl) => headOf(decls.implHeader(impl).self) === head)
        .flatMap((impl) => impl.members.flatMap((each) => (each.name === name && each.kind !== "alias" ? each : []))),
    ]);
  }

  /** A part of an inherent impl for the head of `self` that cannot be read, and that may define `name`. */
  unread(self: Ty, name: string): BrokenDef | undefined {
    const impls = this.damaged().filter((impl) => {
      const header = this.headerOf(impl);
      return header !== undefined && headOf(header.self) === headOf(self);
    });
    const broken = [...impls, ...this.inherentInDependency(self)].flatMap((impl) => impl.broken);
    return broken.find(
      (each) => each.name === name || (each.crate.isLazy ? each.name === "_" : !each.isFunction && !each.undecided),
    );
  }

  /** The functions and constants of this name in the traits that are in scope. */
  traitMembers(scope: ModuleDef, name: string): readonly ValueMember[] {
    return this.inScope(scope).get(name, () => {
      const { program } = this.decls;
      return program
        .traitsInScope(scope, name)
        .flatMap((trait) => trait.members.flatMap((each) => (each.name === name && each.kind !== "alias" ? each : [])));
    });
  }
}
