// `inv` and `resolve` for each type: what the user's impl says, and the same of each part (sections 3 and 4 of the
// paper). Both mean the same in every item, which is what lets generic code assume them of a type parameter.
import { memo } from "../../../../../shared/src/util";
import { and, apply, eq, exists, FALSE, forall, implies, is, select, TRUE, variable } from "../../../logic/build";
import { BOOL, INT } from "../../../logic/sorts";
import type { Meaning, Term, Variable } from "../../../logic/term";
import type { FnDef } from "../../../names/defs";
import { isPortents } from "../../../names/library/std-index";
import type { Span } from "../../../syntax/span";
import { builtinOf, langMethod, langTrait } from "../../../types/lang";
import { ERASED, isAbstract } from "../../../types/subst";
import type { Instance, Ty } from "../../../types/ty";
import { conjunction, contractScope, specificationOf } from "../contracts";
import { destructor, surelyReturns } from "../../theory/destructors";
import { applyLogic } from "./functions";
import { hasPresumedInvariant, presumedInvariant } from "../presumed";
import {
  boundedKey,
  captureTypes,
  elementType,
  fieldTypes,
  hasFields,
  ownedContent,
  sortOf,
  typeArguments,
} from "../../theory/sorts";
import type { Theory } from "../../theory/theory";
import { borrow, component, current, everyElement, final } from "../../theory/values";

type Predicate = "inv" | "resolve";

const TRAITS = { inv: ["Invariant", "invariant"], resolve: ["Resolve", "resolve"] } as const;

export function invariant(theory: Theory, ty: Ty, value: Term, span: Span): Term {
  return holds(theory, "inv", ty, value, span);
}

export function resolution(theory: Theory, ty: Ty, value: Term, span: Span): Term {
  return holds(theory, "resolve", ty, value, span);
}

/** What giving up a value tells without its `Resolve` impl. */
export function structuralResolution(theory: Theory, ty: Ty, value: Term, span: Span): Term {
  // Nothing is known of the inside of an opaque type, but the impl's own proof of coherence may still assume it.
  const hidden = isAbstract(ty) || (ty.kind === "adt" && ty.def.spec.opaque);
  return hidden
    ? theory.unknown(`structural ${boundedKey(ty, span)}`, "structural_resolve", [value], BOOL)
    : structural(theory, "resolve", ty, value, span);
}

/**
 * The impl of the predicate's trait for a type. `possible`: none is known, but one applies to some instance of the
 * type's parameters. `forParts`: the library promises that it says nothing when nothing is said of the type arguments.
 */
export function userImpl(theory: Theory, predicate: Predicate, ty: Ty): "none" | "possible" | "forParts" | "some" {
  const ref = { trait: langTrait(theory.types.program, TRAITS[predicate][0]), args: [ty] };
  const evidence = theory.env.select(ref);
  if (!evidence) return theory.env.mayHold(ref) ? "possible" : "none";
  if (evidence.kind !== "impl" || !evidence.impl.crate.isLibrary) return "some";
  // Its bodies are verified as a user's are, and so rely on its invariants whatever the type arguments.
  if (ty.kind === "adt" && isPortents(ty.def)) return "some";
  if (ty.kind !== "adt" || builtinOf(ty) !== undefined) return "none";
  return typeArguments(ty).length === 0 || evidence.impl.spec.builtin === "always_invariant" ? "some" : "forParts";
}

/** A method of a trait at the trait's arguments. Its own lifetimes do not matter here. */
export function method(theory: Theory, def: FnDef, args: readonly Ty[]): Instance {
  return { def, args: theory.types.generics(def).map((_, index) => args[index] ?? ERASED) };
}

/** The parts of a tuple or closure that it owns, by field. A snapshot in a closure owns nothing. */
export function ownedComponents(theory: Theory, ty: Ty): readonly (readonly [number, Ty])[] | undefined {
  if (ty.kind === "tuple") return [...ty.elements.entries()];
  if (ty.kind !== "closure") return undefined;
  return [...captureTypes(theory, ty).entries()].filter(([index]) => ty.closure.captures[index]?.mode !== "snapshot");
}

function partTypes(theory: Theory, predicate: Predicate, ty: Ty): readonly Ty[] {
  if (ty.kind === "ref") return predicate === "inv" ? [ty.to] : [];
  const content = ownedContent(ty) ?? elementType(ty);
  if (content) return [content];
  if (ty.kind === "adt" && hasFields(ty)) return ty.def.variants.flatMap((variant) => fieldTypes(theory, ty, variant));
  return ownedComponents(theory, ty)?.map(([, part]) => part) ?? [];
}

function isEmpty(ty: Ty): boolean {
  return ty.kind === "never" || (ty.kind === "adt" && ty.def.variants.length === 0 && !ty.def.spec.opaque);
}

export function isTrivial(theory: Theory, predicate: Predicate, ty: Ty, span: Span): boolean {
  return memo(theory.trivial, `${predicate} ${boundedKey(ty, span)}`, () => {
    const reached = new Map([[boundedKey(ty, span), ty]]);
    for (const [key, part] of reached) {
      const known = theory.trivial.get(`${predicate} ${key}`);
      if (known === true) continue;
      if (known === false || isAbstract(part)) return false;
      if (predicate === "inv" ? isEmpty(part) : (part.kind === "ref" && part.mutable) || destructor(theory, part)) {
        return false;
      }
      if (predicate === "inv" && hasPresumedInvariant(theory, part)) return false;
      const impl = userImpl(theory, predicate, part);
      if (impl === "some" || impl === "possible") return false;
      const own = impl === "forParts" && part.kind === "adt" ? typeArguments(part) : [];
      for (const next of [...own, ...partTypes(theory, predicate, part)]) reached.set(boundedKey(next, span), next);
    }
    return true;
  });
}

function holds(theory: Theory, predicate: Predicate, ty: Ty, value: Term, span: Span): Term {
  if (isTrivial(theory, predicate, ty, span)) return TRUE;
  const impl = userImpl(theory, predicate, ty);
  const named = isAbstract(ty) || impl !== "none" || (ty.kind === "adt" && !ownedContent(ty)) || elementType(ty);
  if (!named) return structural(theory, predicate, ty, value, span);
  const header = { name: predicate, params: [sortOf(theory, ty, span)], result: BOOL };
  const symbol = theory.symbol(`${predicate} ${boundedKey(ty, span)}`, header, (self): Meaning => {
    const subject = variable("self", value.sort);
    const [trait, name] = TRAITS[predicate];
    const written = impl === "some" || impl === "forParts";
    const callee = (): Instance => method(theory, langMethod(theory.types.program, trait, name), [ty]);
    const user = written ? applyLogic(theory, callee(), [subject], span) : TRUE;
    const presumed = predicate === "inv" ? presumedInvariant(theory, ty, subject) : TRUE;
    const body = and(user, presumed, isAbstract(ty) ? TRUE : structural(theory, predicate, ty, subject, span));
    if (!isAbstract(ty) && impl !== "possible")
      return { definition: { params: [subject], guard: TRUE, body }, axioms: [] };
    const application = apply(self, [subject]);
    return { axioms: body === TRUE ? [] : [forall([subject], implies(application, body), [[application]])] };
  });
  return apply(symbol, [value]);
}

function structural(theory: Theory, predicate: Predicate, ty: Ty, value: Term, span: Span): Term {
  const drop = predicate === "resolve" ? destructor(theory, ty) : undefined;
  if (!drop) return ofParts(theory, predicate, ty, value, span);
  const promises = drop.def.spec.ensures.length > 0;
  return promises && surelyReturns(theory, drop.def) ? afterDestructor(theory, drop, ty, value, span) : TRUE;
}

/** The destructor borrows the value, and the fields are given up as it leaves them. */
export function afterDestructor(theory: Theory, drop: Instance, ty: Ty, value: Term, span: Span): Term {
  theory.dependencies.uses.add(drop.def);
  const binders: Variable[] = [variable("dropped", value.sort), variable("identity", INT)];
  const [left, id] = binders as [Variable, Variable];
  const specification = specificationOf(theory, drop, span);
  const scope = contractScope(specification, [borrow(value, left, id)]);
  const { requires, ensures } = specification.contract;
  const ran = implies(conjunction(scope, requires), conjunction(scope, ensures));
  return exists(binders, and(ran, invariant(theory, ty, left, span), ofParts(theory, "resolve", ty, left, span)));
}

function ofParts(theory: Theory, predicate: Predicate, ty: Ty, value: Term, span: Span): Term {
  const of = (part: Ty, term: Term): Term => holds(theory, predicate, part, term, span);
  if (isEmpty(ty)) return predicate === "inv" ? FALSE : TRUE;
  if (ty.kind === "ref") {
    if (predicate === "resolve") return ty.mutable ? eq(final(value), current(value)) : TRUE;
    return ty.mutable ? and(of(ty.to, current(value)), of(ty.to, final(value))) : of(ty.to, value);
  }
  const content = ownedContent(ty);
  // Ghost values are erased, so their destructors never run.
  if (content) return predicate === "resolve" && erasesDestructor(theory, ty, span) ? TRUE : of(content, value);
  const item = elementType(ty);
  if (item) return everyElement(value, (each) => of(item, each));
  const owned = ownedComponents(theory, ty);
  if (owned) return and(...owned.map(([index, part]) => of(part, component(value, index))));
  const { sort } = value;
  if (ty.kind !== "adt" || !hasFields(ty) || sort.kind !== "data") return TRUE;
  return and(
    ...sort.constructors.flatMap((ctor) => {
      const variant = ty.def.variants[ctor.index];
      const fields = variant ? fieldTypes(theory, ty, variant) : [];
      return implies(is(ctor, value), and(...fields.map((field, index) => of(field, select(ctor, index, value)))));
    }),
  );
}

/** Whether `ty` is a `Ghost` of something that has a destructor with a contract. */
export function erasesDestructor(theory: Theory, ty: Ty, span: Span): boolean {
  if (builtinOf(ty) !== "ghost") return false;
  const reached = new Map([[boundedKey(ty, span), ty]]);
  for (const part of reached.values()) {
    if (destructor(theory, part)?.def.spec.ensures.length) return true;
    const own = part.kind === "adt" && !hasFields(part) ? typeArguments(part) : [];
    for (const next of [...own, ...partTypes(theory, "resolve", part)]) reached.set(boundedKey(next, span), next);
  }
  return false;
}
