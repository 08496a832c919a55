// What a postcondition of a helper can speak of: its parameters and its result, followed through references and fields.
import { atom, isSequence } from "../../explain/fixes/source";
import type { FnDef } from "../../names/defs";
import { builtinOf } from "../../types/lang";
import { substitute } from "../../types/subst";
import type { Binding } from "../../types/tree";
import type { Ty } from "../../types/ty";
import type { Types } from "../../types/types";

/** The caller decides an `input` before the call, and a `later` one through a borrow that it gets back. */
export type Role = "input" | "later" | "output";

export interface Place {
  readonly text: string;
  /** Neither a reference nor a box. */
  readonly ty: Ty;
  readonly role: Role;
  /** For a final value, the same place at the start. */
  readonly before?: string | undefined;
}

export interface Places {
  readonly places: readonly Place[];
  /**
   * That the caller writes no more through the borrows within a final value, as in `*^x == ^^x`. Without that, nothing
   * can be said of the places in `inner`.
   */
  readonly settled: readonly string[];
  readonly inner: readonly string[];
}

const DEEPEST_FIELD = 2;
const MOST_PLACES = 24;

/** The text before `@`, a field or a method, which see through a reference. */
export function receiver(text: string): string {
  return atom(text.replace(/^\*(?=\w+$)/, ""));
}

export function view({ text }: Pick<Place, "text">): string {
  return `${receiver(text)}@`;
}

/** Whether values of the two types could stand in each other's place in a formula. */
export function isAlike(a: Ty, b: Ty): boolean {
  if (isSequence(a) || isSequence(b)) return isSequence(a) && isSequence(b);
  return a.kind === "adt" && b.kind === "adt" ? a.def === b.def : a.kind === b.kind || b.kind === "param";
}

export function content(ty: Ty): Ty {
  const inner = ty.kind === "ref" ? ty.to : ty.kind === "adt" && builtinOf(ty) === "box" ? ty.args[0] : undefined;
  return inner ? content(inner) : ty;
}

function fieldsOf(types: Types, def: FnDef, ty: Ty): readonly (readonly [string, Ty])[] {
  if (ty.kind === "tuple") return ty.elements.map((part, index) => [String(index), part]);
  if (ty.kind !== "adt" || ty.def.ast.kind !== "struct" || ty.def.crate.isLibrary) return [];
  const substitution = types.substitution(ty.def, ty.args);
  return (ty.def.variants[0]?.fields ?? []).map((field) => [
    field.name,
    types.env(def).normalize(substitute(types.fieldType(field), substitution)),
  ]);
}

interface Route {
  readonly fields: number;
  readonly borrows: number;
  readonly isFinal: boolean;
}

export function placesOf(types: Types, def: FnDef, inputs: readonly Binding[], outputs: readonly Binding[]): Places {
  const [places, settled, inner]: [Place[], string[], string[]] = [[], [], []];
  const visit = (place: Place, route: Route): void => {
    const { text, ty, role, before } = place;
    const now = { ...place, text: `*${text}`, before: before && `*${before}` };
    if (ty.kind === "ref" && ty.mutable && route.isFinal) {
      if (role === "output") settled.push(`*${text} == ^${text}`);
      if (route.fields > 0) visit({ ...now, ty: ty.to }, route);
    } else if (ty.kind === "ref" && ty.mutable) {
      const below = { ...route, borrows: route.borrows + 1 };
      visit({ ...now, ty: ty.to }, below);
      if (route.borrows > 0 && role === "input") inner.push(`^${text}`);
      const last = { text: `^${text}`, ty: ty.to, role: role === "input" ? "output" : "later" } as const;
      visit(role === "input" ? { ...last, before: now.text } : last, { ...below, isFinal: true });
    } else if (ty.kind === "ref" || builtinOf(ty) === "box") {
      visit({ ...now, ty: ty.kind === "ref" ? ty.to : content(ty) }, route);
    } else {
      if (ty.kind !== "tuple") places.push(place);
      for (const [name, part] of route.fields < DEEPEST_FIELD ? fieldsOf(types, def, ty) : []) {
        const field = (whole: string): string => `${receiver(whole)}.${name}`;
        visit(
          { text: field(text), ty: part, role, before: before && field(before) },
          { ...route, fields: route.fields + 1 },
        );
      }
    }
  };
  const start = { fields: 0, borrows: 0, isFinal: false };
  for (const { name, ty } of outputs) visit({ text: name, ty, role: "output" }, start);
  for (const { name, ty } of inputs) visit({ text: name, ty, role: "input" }, start);
  return { places: places.slice(0, MOST_PLACES), settled, inner };
}
