// Which functions and structs may be given a presumption, and which functions then have to prove it.
import { peel } from "../../explain/fixes/source";
import { hasClauses } from "../../goals/contracts/contracts";
import type { Presumption } from "../../goals/theory/additions";
import type { AdtDef, Def, FieldDef, FnDef } from "../../names/defs";
import { callersOf, type Users, writersOf } from "../../rules/sight";
import { langTrait } from "../../types/lang";
import type { Expr } from "../../types/tree";
import type { Ty } from "../../types/ty";
import type { Types } from "../../types/types";
import { children } from "../../types/body/walk";

export type Holder = Presumption["holder"];

/** A written contract is left as it is, and so is that which an impl has from its trait. */
export function mayHavePrecondition(def: FnDef): boolean {
  const { spec, owner, visibility, ast } = def;
  if (visibility === "public" || hasClauses(def) || spec.trusted || spec.logic || spec.transparent) return false;
  return owner?.kind !== "trait" && !owner?.ast.trait && ast.params.length > 0 && !ast.modifiers.includes("extern");
}

/** The type of a method's receiver, if that is a struct with private fields and no written invariant. */
export function receiverOf(types: Types, def: FnDef): (Ty & { readonly kind: "adt" }) | undefined {
  const [first] = def.ast.hasSelf && !def.spec.logic ? types.signature(def).params : [];
  const ty = first && peel(first);
  if (ty?.kind !== "adt" || ty.def.crate !== def.crate || ty.def.ast.kind !== "struct") return undefined;
  if (ty.def.spec.opaque || privateFields(ty.def).length === 0) return undefined;
  return types.implsFor(langTrait(types.program, "Invariant"), ty).length === 0 ? ty : undefined;
}

export function privateFields({ variants }: AdtDef): readonly FieldDef[] {
  return variants.flatMap(({ fields }) => fields.filter(({ visibility }) => visibility !== "public"));
}

function isSound(users: Users): boolean {
  return !users.unseen && users.functions.every(({ spec }) => !spec.trusted);
}

/** Nothing is learnt where functions only call each other, as any precondition would do. */
function isEntered(types: Types, def: FnDef): boolean {
  const reached = new Set([def]);
  for (const each of reached) {
    const { functions, unseen } = mayHavePrecondition(each) ? callersOf(types, each) : { functions: [], unseen: each };
    if (each !== def && (unseen ?? functions.length === 0)) return true;
    for (const caller of functions) reached.add(caller);
  }
  return false;
}

function callers(types: Types, def: FnDef): readonly FnDef[] | undefined {
  const users = callersOf(types, def);
  return isSound(users) && isEntered(types, def) ? users.functions : undefined;
}

/** A struct without a constructor of its own is plain data, and the values that it happens to get say nothing. */
function writers(types: Types, field: FieldDef): readonly FnDef[] | undefined {
  const users = writersOf(types, field);
  const hasConstructor = users.functions.some(({ owner, ast }) => owner?.kind === "impl" && !ast.hasSelf);
  return isSound(users) && hasConstructor ? users.functions : undefined;
}

/** The fields that an invariant speaks of. Undefined if it uses `self` in another way. */
function fieldsIn(expr: Expr, self: Presumption["self"]): readonly FieldDef[] | undefined {
  if (expr.kind === "local") return expr.binding === self ? undefined : [];
  if (expr.kind === "field" && expr.base.kind === "local" && expr.base.binding === self) {
    const field = expr.base.ty.kind === "adt" ? expr.base.ty.def.variants[0]?.fields[expr.index] : undefined;
    return field && [field];
  }
  const parts = children(expr).map((part) => fieldsIn(part, self));
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

/** The functions that have to prove it. Undefined unless they are all in sight. */
export function dutiesOf(types: Types, { holder, expr, self }: Presumption): readonly FnDef[] | undefined {
  if (holder.kind === "fn") return callers(types, holder);
  const lists = fieldsIn(expr, self)?.map((field) => writers(types, field)) ?? [];
  return lists.length > 0 && lists.every((list) => list !== undefined) ? [...new Set(lists.flat())] : undefined;
}

/** Code that cannot be read, and so keeps the uses of the function or of its receiver out of sight. */
export function obstacles(types: Types, def: FnDef): readonly Def[] {
  const receiver = receiverOf(types, def);
  const users = [
    ...(mayHavePrecondition(def) ? [callersOf(types, def)] : []),
    ...(receiver ? privateFields(receiver.def).map((field) => writersOf(types, field)) : []),
  ];
  return users.flatMap(({ unseen }) => unseen ?? []);
}

/** The most functions that one search looks at. */
const MOST_FUNCTIONS = 40;

export interface Circle {
  /** Each with the function among whose variables its guesses are typed. Callees come before their callers. */
  readonly holders: ReadonlyMap<Holder, FnDef>;
  readonly functions: readonly FnDef[];
}

/** A generic struct's invariant is typed in a method that is as generic as the struct. */
function isGeneral({ args }: Ty & { readonly kind: "adt" }): boolean {
  const params = args.flatMap((arg) => (arg.kind === "param" ? arg.param : arg.kind === "region" ? [] : undefined));
  return !params.includes(undefined) && new Set(params).size === params.length;
}

/** The holders that the proof of `root` may need, the functions that have to prove them, and so on outwards. */
export function circleOf(types: Types, root: FnDef): Circle {
  const holders = new Map<Holder, FnDef>();
  const functions = new Set([root]);
  const admit = (holder: Holder, host: FnDef, users: readonly FnDef[]): void => {
    if (holders.has(holder) || users.length === 0 || new Set([...functions, ...users]).size > MOST_FUNCTIONS) return;
    holders.set(holder, host);
    for (const user of users) functions.add(user);
  };
  for (const def of functions) {
    if (mayHavePrecondition(def)) admit(def, def, callers(types, def) ?? []);
    const receiver = receiverOf(types, def);
    if (!receiver || !isGeneral(receiver)) continue;
    const users = privateFields(receiver.def).flatMap((field) => writers(types, field) ?? []);
    const isHost = (other: FnDef): boolean => {
      const own = receiverOf(types, other);
      return own?.def === receiver.def && isGeneral(own);
    };
    admit(receiver.def, users.find(isHost) ?? def, users);
  }
  return { holders, functions: [...functions] };
}
