// What a caller has to prove, said of a helper's own places, and the logic functions in which it is said.
import { conjuncts, descendants, freeBindings, isSequence } from "../../explain/fixes/source";
import type { FnDef } from "../../names/defs";
import { builtinOf } from "../../types/lang";
import { attempt } from "../../syntax/diagnostic";
import type { Body, Expr } from "../../types/tree";
import type { Ty } from "../../types/ty";
import type { Types } from "../../types/types";
import type { Bench, Spot } from "../bench";
import { bare, say } from "../guesses/claims";
import { content, isAlike, type Place, receiver, type Role, view } from "./places";

const [MOST_WISHES, MOST_READINGS, MOST_CALLS] = [12, 48, 16];

/** The postconditions, assertions and invariants of a function, and the contracts of the functions that it calls. */
export function wishesOf(types: Types, def: FnDef, body: Body): readonly Expr[] {
  const inBody = descendants(body.value).flatMap((each) => {
    if (each.kind === "proofAssert") return each.body;
    if (each.kind === "loop") return each.invariants.flatMap(({ expr, implicit }) => (implicit ? [] : expr));
    const callee = each.kind === "call" ? each.callee.def : undefined;
    const isOwn = callee && !callee.crate.isLibrary && !callee.spec.logic;
    const contract = isOwn ? attempt(() => types.contract(callee)) : undefined;
    return contract ? [...contract.requires, ...contract.ensures].map(({ expr }) => expr) : [];
  });
  const { requires, ensures } = types.contract(def);
  const all = [...ensures.map(({ expr }) => expr), ...inBody, ...requires.map(({ expr }) => expr)];
  return [...new Set(all.flatMap((expr) => conjuncts(bare(expr))))].slice(0, MOST_WISHES);
}

export function logicIn(wishes: readonly Expr[]): readonly FnDef[] {
  const called = wishes.flatMap(descendants).flatMap((each) => (each.kind === "call" ? each.callee.def : []));
  return [...new Set(called)].filter(({ crate, spec }) => !crate.isLibrary && spec.logic);
}

function choices<T>(options: readonly (readonly T[])[], most: number): readonly (readonly T[])[] {
  return options.reduce<readonly (readonly T[])[]>(
    (rows, some) => rows.flatMap((row) => some.map((each) => [...row, each])).slice(0, most),
    [[]],
  );
}

function borrowed(text: string): string {
  return /^\*\w+$/.test(text) ? text.slice(1) : `&${text}`;
}

/** The wish with places of the helper for its variables, in each way that has an output among them. */
export function readings(bench: Bench<Spot>, wish: Expr, places: readonly Place[], isCase: boolean): readonly string[] {
  const free = freeBindings(wish);
  const slotOf = (part: Expr): string | undefined => {
    if (part.kind === "local") return free.has(part.binding) ? part.binding.name : undefined;
    const inner = part.kind === "deref" || part.kind === "borrow" || part.kind === "final" ? part.operand : undefined;
    const slot = inner && slotOf(inner);
    return slot && part.kind === "final" ? `^${slot}` : slot;
  };
  const slots = new Map<string, Ty>();
  say(bench, {
    expr: wish,
    reading(part) {
      const slot = slotOf(part);
      if (slot) slots.set(slot, content(part.ty));
      return slot;
    },
  });
  const names = [...slots.keys()];
  const options = [...slots.values()].map((ty) => places.filter((place) => isAlike(place.ty, ty)));
  return choices(options, MOST_READINGS).flatMap((chosen) => {
    if (new Set(chosen).size < chosen.length || !(isCase || chosen.some(({ role }) => role === "output"))) return [];
    const said = (isBorrowed: boolean): string =>
      say(bench, {
        expr: wish,
        reading(part) {
          const text = chosen[names.indexOf(slotOf(part) ?? "")]?.text;
          return text && isBorrowed && part.ty.kind === "ref" ? borrowed(text) : text;
        },
      });
    return [said(false), said(true)].find((text) => bench.typed(text)) ?? [];
  });
}

export interface Call {
  readonly text: string;
  readonly role: Role;
  readonly before: string | undefined;
}

/** The calls of a logic function on the places that fit its parameters. */
export function callsOf(types: Types, callee: FnDef, places: readonly Place[]): readonly Call[] {
  const options = types.signature(callee).params.map((param) => {
    const kind = builtinOf(param);
    const fits = ({ ty, role }: Place): boolean =>
      kind === "int"
        ? ty.kind === "int" && role === "input"
        : kind === "seq"
          ? isSequence(ty)
          : isAlike(ty, content(param));
    const passed = (text: string): string =>
      kind === "int" || kind === "seq" ? view({ text }) : param.kind === "ref" ? borrowed(text) : text;
    const own = places
      .filter(fits)
      .map(({ text, role, before }): Call => ({ text: passed(text), role, before: before && passed(before) }));
    const lengths = places.filter(({ ty, role }) => kind === "int" && isSequence(ty) && role === "input");
    const ends = [...lengths.map((it) => `${view(it)}.len()`), ...(lengths.length > 0 ? ["0"] : [])];
    return [...own, ...ends.map((text): Call => ({ text, role: "input", before: undefined }))];
  });
  const applied = ([first = "", ...rest]: readonly string[]): string =>
    callee.ast.hasSelf
      ? `${receiver(first.replace(/^&/, ""))}.${callee.name}(${rest.join(", ")})`
      : `${callee.name}(${[first, ...rest].join(", ")})`;
  return choices(options, MOST_CALLS).flatMap((args): Call[] => {
    if (new Set(args.map(({ text }) => text)).size < args.length) return [];
    const role = (["output", "later"] as const).find((each) => args.some((it) => it.role === each)) ?? "input";
    const hasBefore = role === "output" && args.every((it) => it.role === "input" || it.before);
    const before = hasBefore ? applied(args.map((it) => it.before ?? it.text)) : undefined;
    return [{ text: applied(args.map(({ text }) => text)), role, before }];
  });
}
