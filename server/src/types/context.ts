// Puts the parts of the type checker together behind `Types`.
import { checkpoint } from "../db/interrupt";
import { isIntName } from "../../../shared/src/integers";
import { lazy, must, nth } from "../../../shared/src/util";
import { Answers, derived, query } from "../db/queries";
import type { AdtDef, ConstDef, Def, FnDef, MemberDef, Program } from "../names/defs";
import type * as ast from "../syntax/ast";
import { carriedBounds } from "./traits/bounds";
import { evaluate } from "./constants";
import { Declarations } from "./declarations";
import { ParamEnv } from "./traits/env";
import { ExternSpecs } from "./traits/extern";
import { headOf, ImplIndex } from "./traits/impls";
import { attempt } from "../syntax/diagnostic";
import {
  inferBody,
  inferChainLoops,
  inferConstant,
  inferContract,
  inferLogic,
  inferTarget,
  inferWithoutLogic,
} from "./infer/bodies";
import { checkItem } from "./items";
import { intTy } from "./lang";
import type { Site } from "./lower";
import { implementedBy } from "./traits/members";
import { predicateKey } from "./subst";
import type { Body } from "./tree";
import type { Instance, Predicate, Ty } from "./ty";
import type { Types } from "./types";

/** The integer type of `#[repr(..)]`, or `isize`. */
function discriminantTy(adt: AdtDef): Ty {
  return intTy(adt.repr.find(isIntName) ?? "isize");
}

/** With `standIn`, the types are those of drafts: see `Declarations`. */
export function createTypes(program: Program, standIn?: (def: Def) => Def): Types {
  const constant = (site: Site, expr: ast.Expr, ty: Ty): bigint =>
    // The item's own bounds may be what is being lowered, and a constant in a type cannot depend on them.
    evaluate(types, noBounds(), inferConstant(types, noBounds(), site, expr, ty));
  const decls = new Declarations(program, constant, standIn);
  const index = new ImplIndex(decls);
  const noBounds = lazy(() => new ParamEnv(decls, index, []));

  const envWith = (def: Def, extra: readonly Predicate[]): ParamEnv => {
    const bounds = [...decls.predicates(def), ...extra];
    return bounds.length === 0 ? noBounds() : new ParamEnv(decls, index, bounds);
  };
  const ownEnv = query((def: Def) => envWith(def, []));
  const widerEnvs = derived(() => new Answers<ParamEnv>());
  const env = (def: Def, extra: readonly Predicate[] = []): ParamEnv =>
    extra.length === 0 ? ownEnv(def) : widerEnvs(def).get(extra.map(predicateKey).join(), () => envWith(def, extra));
  const specEnv = (def: FnDef | ConstDef): ParamEnv => env(def, def.kind === "fn" ? decls.specPredicates(def) : []);

  const body = decls.defQuery((def: FnDef | ConstDef): Body | undefined => {
    const syntax = def.kind === "fn" ? def.ast.body : def.ast.value;
    if (!syntax || (def.kind === "fn" && def.crate.isLazy)) return undefined;
    checkpoint();
    const mode = def.spec.logic ? "logic" : "program";
    const infer = (): Body =>
      inferBody(types, specEnv(def), def, "parse" in syntax ? syntax.parse(mode) : syntax, mode);
    // A constant of a lazy crate whose initialiser cannot be read has some value of its type.
    return def.crate.isLazy ? attempt(infer) : infer();
  });

  const discriminants = decls.defQuery((adt: AdtDef): readonly bigint[] => {
    let next = 0n;
    return adt.variants.map(({ ast: { discriminant } }) => {
      if (discriminant) next = constant(decls.site(adt), discriminant, discriminantTy(adt));
      return next++;
    });
  });

  const implemented = decls.defQuery((member: MemberDef) => implementedBy(decls, member));

  const externTargets = decls.defQuery((spec: FnDef): readonly Instance[] => {
    if (!spec.externTarget) return [];
    const named = inferTarget(types, env(spec), spec, spec.externTarget, true);
    return [named, env(spec).resolve(named).instance];
  });
  const externs = new ExternSpecs(decls, externTargets);

  const types: Types = {
    program,
    generics: decls.generics,
    identity: decls.identity,
    substitution: (def, args) => decls.leading(def, args),
    predicates: decls.predicates,
    specPredicates: decls.specPredicates,
    signature: decls.signature,
    fieldType: decls.heldType,
    constType: decls.constType,
    aliasType: decls.aliasType,
    implHeader: decls.implHeader,
    ownImpls: (trait) => index.ownImpls(trait),
    implsFor: (trait, ty) => [
      ...index.withHead(trait, headOf(ty)),
      ...(ty.def.crate.isLazy ? index.ofDependencies({ trait, args: [ty] }, [must(headOf(ty))]) : []),
    ],
    inherent: (ty, name) => index.inherent(ty, name),
    implemented: implemented as Types["implemented"],
    declaredBounds: (ty) => carriedBounds(decls, ty),
    externSpec: (within, instance) => externs.find(within, instance),
    erasure: decls.defQuery(
      (def: FnDef) => def.spec.erasure?.target && inferTarget(types, env(def), def, def.spec.erasure.target, false),
    ),
    constParamType: (param) => decls.constParamType(param),
    discriminant: (variant) => nth(discriminants(variant.adt), variant.index),
    env,
    contract: decls.defQuery((def: FnDef | ConstDef) => inferContract(types, specEnv(def), def)),
    body,
    withLoops: (written, isWanted) => inferChainLoops(types, specEnv(written.def), written, isWanted),
    withoutLogic: (def, given) => inferWithoutLogic(types, env(def), def, must(def.ast.body).parse("program"), given),
    logic: (def, syntax, variables, scope) => inferLogic(types, specEnv(def), def, syntax, variables, scope),
    checkItem: decls.defQuery((def: Def) => checkItem({ types, decls, index, env, externTargets }, def)),
  };
  return types;
}
