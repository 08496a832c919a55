// Which cells a call, a drop or a loop may change, found from types and from the bodies that it can run. Whatever cannot
// be followed is `unknown`: it may change every cell that it can reach.
import { memo, nth } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import type { BasicBlock, Local, Mir, Operand, Rvalue } from "../../mir/mir";
import { placeTy } from "../../mir/place";
import { operandsOf, operandTy } from "../../mir/visit";
import type { FnDef } from "../../names/defs";
import { isIndexed } from "../../names/library/std-index";
import { behindInstance } from "../../rules/recursion/evidence";
import { Refusal } from "../../syntax/diagnostic";
import { builtinOf, langTrait } from "../../types/lang";
import { tyKey, tysKey } from "../../types/subst";
import type { Instance, TraitRef, Ty } from "../../types/ty";
import { stepOf } from "../contracts/cell-clauses";
import { contractSource, shapeOf, writtenContract } from "../contracts/contracts";
import { isDispatched } from "../contracts/callables/items";
import { method } from "../contracts/pearlite/predicates";
import { uncontracted } from "../contracts/uncontracted/uncontracted";
import { elaborate } from "../theory/bodies";
import { destructor } from "../theory/destructors";
import { typeArguments } from "../theory/sorts";
import type { Instantiation, Theory } from "../theory/theory";
import { disguises, hasHiddenField, isAbstract, isMarked, markedMethod, partsOf, reachOf } from "./kinds";
import {
  FORMATTING,
  isPlainToPrint,
  KEEPS_GUARDS,
  KEEPS_VALUES,
  leftBehind,
  LENDING_TYPES,
  printedBy,
} from "./library";

/** Past this many instances, the search stops and the effect is unknown. */
const MAX_INSTANCES = 400;

export class Effects {
  unknown = false;
  /** The types of cell whose contents it may write. */
  readonly contents = new Map<string, Ty>();
  /** The kinds of count that it may write, other than those of guards. */
  readonly counts = new Set<string>();
  /** It may leave more or fewer guards alive than it found. */
  guards = false;
  /** It hands values of these types to other threads, or takes such values from them. */
  readonly exchanged = new Map<string, Ty>();
  private readonly seen = new Set<string>();

  constructor(private readonly theory: Theory) {}

  get isEmpty(): boolean {
    return !this.unknown && !this.guards && this.contents.size + this.counts.size + this.exchanged.size === 0;
  }

  /** The search was cut short, so even of what is in sight not all is listed. */
  get isCutShort(): boolean {
    return this.seen.size > MAX_INSTANCES;
  }

  /** Follows each thing once. */
  private follow(key: string, work: () => void): void {
    if (this.seen.has(key)) return;
    try {
      if (this.seen.add(key).size > MAX_INSTANCES || key.length > 2000) this.giveUp();
      else work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.giveUp();
    }
  }

  private giveUp(): void {
    this.unknown = true;
  }

  call(callee: Instance): void {
    this.follow(`call ${callee.def.id} ${tysKey(callee.args)}`, () => {
      const { theory } = this;
      const resolved = theory.env.resolve(callee);
      const { instance } = resolved;
      const { def, args } = instance;
      if (def.spec.logic) return;
      if (isDispatched(resolved) || uncontracted(theory, resolved)) {
        this.giveUp();
        return;
      }
      if (def.crate.isLibrary) {
        this.library(instance);
        return;
      }
      theory.dependencies.bodies.add(def);
      const body = theory.options.strict || def.spec.trusted || def.crate.isLazy ? undefined : theory.types.body(def);
      if (!body || def.ast.modifiers.includes("async")) {
        this.giveUp();
        return;
      }
      const mir = elaborate(theory.types, body);
      this.code(theory.inside(def, args), mir, mir.blocks);
    });
  }

  private library(instance: Instance): void {
    const { theory } = this;
    const { def, args } = instance;
    const { file } = def.span.anchor;
    const source = contractSource(theory, instance);
    // Its ghost permissions can bring a cell from another thread. A contract of the user's says nothing of cells.
    const isGhostState = !/(?:^|\/)std\//.test(file) && !file.endsWith("cell.rs");
    if (!source.def.crate.isLibrary || (isGhostState && (def.spec.check !== "ghost" || file.includes("/sync/")))) {
      this.giveUp();
      return;
    }
    const { params } = shapeOf(theory, instance);
    if (params.some((ty) => reachOf(theory, ty).parts.some(hidesCode))) {
      this.giveUp();
      return;
    }
    const runsCode = this.callbacks(instance);
    if (this.steps(instance) || def.spec.builtin !== undefined) return;
    if (runsCode) for (const arg of args) this.drop(arg);
    for (const ty of KEEPS_VALUES.has(def.name) ? leftBehind(def, params) : params)
      this.drop(ty.kind === "ref" && ty.mutable ? ty.to : ty);
  }

  /** The code that a function of the library runs through its bounds. Says whether any of it is the user's. */
  callbacks(instance: Instance): boolean {
    const { theory } = this;
    const { types, env } = theory;
    const { impls, others, associated } = behindInstance(types, env, instance);
    const isCall = ({ trait }: TraitRef): boolean => trait.crate.isLibrary && /^Fn(?:Mut|Once)?$/.test(trait.name);
    const callables = others.filter(isCall).map(({ args }) => nth(args, 0));
    // What is printed only when the call panics does not count.
    const runs = ({ trait }: TraitRef): boolean =>
      trait.members.some((member) => member.kind === "fn" && !member.spec.logic) &&
      !(trait.name === "Debug" && /^(?:unwrap|expect)(?:_err)?$/.test(instance.def.name));
    if (others.some((ref) => runs(ref) && env.select(ref)?.kind !== "builtin")) this.giveUp();
    for (const ty of callables) this.callable(ty);
    const used = impls.filter(({ ref }) => runs(ref));
    for (const { impl, ref } of used) {
      if (isIndexed(impl) || FORMATTING.has(ref.trait.name)) this.giveUp();
      for (const member of ref.trait.members) {
        if (member.kind !== "fn" || member.spec.logic) continue;
        const isOwn = impl.members.some(({ name }) => name === member.name);
        // A default of the library's runs only other members, and a member of the library's only what is listed here.
        if (!isOwn && ref.trait.crate.isLibrary) continue;
        const each = { def: member, args: [...ref.args, ...types.identity(member).slice(ref.args.length)] };
        if (!impl.crate.isLibrary) this.call(each);
        else if (isMarked(theory, nth(ref.args, 0), "Shared") || impl.span.anchor.file.includes("std/sync"))
          this.steps(env.resolve(each).instance);
      }
    }
    const runsCode = callables.length > 0 || used.some(({ impl, ref }) => !impl.crate.isLibrary || makesValues(ref));
    if (runsCode) for (const ty of associated) this.drop(ty);
    return runsCode;
  }

  callable(ty: Ty): void {
    if (ty.kind === "fnItem") {
      if (ty.def.kind === "fn") this.call({ def: ty.def, args: ty.args });
      // Its caller is out of sight, so nothing says what becomes of a guard that it returns.
      if (ty.def.kind === "fn" && reachOf(this.theory, shapeOf(this.theory, { ...ty, def: ty.def }).result).guards[0])
        this.guards = true;
    } else if (ty.kind !== "closure") this.giveUp();
    else {
      this.follow(`closure ${tyKey(ty)}`, () => {
        const mir = elaborate(this.theory.types, ty.closure);
        this.code(this.theory.inside(ty.closure.owner, ty.args), mir, mir.blocks);
      });
    }
  }

  /** What the contract of a function of the library says that it does. Says whether it has such clauses. */
  private steps(instance: Instance): boolean {
    const { at, cells } = writtenContract(this.theory, instance, instance.def.span);
    for (const { call } of cells?.ensures.flatMap((clause) => stepOf(clause) ?? []) ?? []) {
      const { def, args } = at.instance(call.callee);
      const ty = args.find((arg) => arg.kind !== "region");
      if (def.name === "meets_others") this.giveUp();
      else if (!ty) continue;
      else if (def.name === "stores" || def.name === "changes") this.contents.set(tyKey(ty), ty);
      else if (def.name === "exchanges") this.exchanged.set(tyKey(ty), ty);
      else if (def.name === "discards") this.drop(ty);
      else if (def.name === "sets" && !isMarked(this.theory, ty, "Guard")) this.counts.add(tyKey(ty));
    }
    return cells !== undefined;
  }

  /** What guards do when they are dropped is left to `guards`. */
  drop(ty: Ty): void {
    if (ty.kind !== "adt" && ty.kind !== "closure" && !isAbstract(ty)) {
      if (ty.kind === "tuple" || ty.kind === "array" || ty.kind === "slice")
        for (const part of partsOf(this.theory, ty) ?? []) this.drop(part);
      return;
    }
    this.follow(`drop ${tyKey(ty)}`, () => {
      const { theory } = this;
      if (theory.env.isCopy(ty) || isMarked(theory, ty, "Guard")) return;
      const parts = partsOf(theory, ty);
      if (!parts || isAbstract(ty) || hasHiddenField(ty)) {
        this.giveUp();
        return;
      }
      const released = markedMethod(theory, ty, "Released");
      if (released) {
        this.steps(released);
        return;
      }
      if (ty.kind === "adt" && ty.def.crate.isLibrary) {
        const borrows = ty.args.length > typeArguments(ty).length;
        if (ty.def.name === "ManuallyDrop" || (borrows && LENDING_TYPES.has(ty.def.name))) return;
        // Such a destructor may call a trait of its arguments, or hold a `dyn`.
        const hasOwn = theory.types.implsFor(langTrait(theory.types.program, "Drop"), ty).length > 0;
        const isPlain = parts.every((part) => reachOf(theory, part).parts.every(isPlainData));
        if ((isIndexed(ty.def) && ty.def.spec.opaque) || ty.def.name === "Error") {
          this.giveUp();
          return;
        }
        if (hasOwn && borrows && !isPlain) {
          this.giveUp();
          return;
        }
      }
      const own = destructor(theory, ty);
      if (own) this.call(method(theory, own.def, own.args));
      for (const part of parts) this.drop(part);
    });
  }

  /** A whole body, or with `loop` the blocks of one of its loops. */
  code(at: Instantiation, mir: Mir, blocks: readonly BasicBlock[], loop = false): void {
    const { theory } = this;
    // Unsafe code may write a cell through its address.
    if (!loop && mir.locals.some(({ ty }) => ty.kind === "pointer")) this.giveUp();
    const statements = blocks.flatMap((block) => block.statements);
    const ends = new Set(statements.flatMap((each) => (each.kind === "storageDead" ? each.local : [])));
    const holdsGuard = (ty: Ty): boolean => mayMoveGuard(theory, at.ty(ty));
    const isOuter = (local: Local): boolean =>
      mir.params.includes(local) || local === mir.result || (loop && local.binding !== undefined && !ends.has(local));
    // Every guard that is made here dies here, as long as guards move only between plain variables of this code.
    const moves = (place: Operand & { kind: "move" | "copy" }): boolean =>
      holdsGuard(placeTy(place.place)) &&
      (isOuter(place.place.local) || place.place.projections.some(({ kind }) => kind !== "field"));
    if (!loop) {
      for (const local of mir.locals) {
        const isLent = local === mir.params[0] && mir.closure && mir.closure.kind !== "FnOnce";
        if (local !== mir.result && !local.promoted && !isLent) this.drop(at.ty(local.ty));
        if (isOuter(local) && holdsGuard(local.ty)) this.guards = true;
      }
    }
    for (const local of loop ? ends : []) this.drop(at.ty(local.ty));
    for (const statement of statements) {
      if (statement.kind !== "assign") continue;
      const { place, value, span } = statement;
      if (place.projections.length > 0 || (loop && isOuter(place.local))) this.drop(at.ty(placeTy(place)));
      const operands = operandsOf(value).flatMap((operand) => (operand.kind === "move" ? operand : []));
      const escapes =
        value.kind !== "use" &&
        !keepsGuards(at, value) &&
        operands.some(({ place: from }) => holdsGuard(placeTy(from)));
      if (escapes || operands.some(moves) || moves({ kind: "move", place, span })) this.guards = true;
      // The caller tells by their types where its cells can have gone.
      if (!loop && value.kind === "cast" && disguises(theory, at.ty(operandTy(value.operand)), at.ty(placeTy(place))))
        this.giveUp();
      if (value.kind !== "call") continue;
      const callee = at.instance(value.callee);
      if (holdsGuard(placeTy(place)) && !keepsGuards(at, value)) this.guards = true;
      this.callAt(at, mir, callee, value.args);
    }
  }

  /** A call in a body, where it can be seen what `format_args!` was given. */
  callAt(at: Instantiation, mir: Mir, callee: Instance, args: readonly Operand[]): void {
    const printed = printedBy(at, mir, callee, args);
    if (!printed) this.call(callee);
    else if (!printed.every((ty) => isPlainToPrint(this.theory, ty))) this.giveUp();
  }
}

function makesValues({ trait }: TraitRef): boolean {
  return /^(?:Clone|Default|ToOwned|From|Into|Iterator|IntoIterator)$/.test(trait.name);
}

/** These hold a `dyn`, or the initialiser of a `thread_local!`, which the library may call with no bound to show it. */
function hidesCode(ty: Ty): boolean {
  return (
    ty.kind === "adt" &&
    ty.def.crate.isLibrary &&
    /^(?:Arguments|Formatter|Error|LocalKey|Debug[A-Z]\w+)$/.test(ty.def.name)
  );
}

function isPlainData(ty: Ty): boolean {
  return !isAbstract(ty) && ty.kind !== "closure" && (ty.kind !== "adt" || builtinOf(ty) !== undefined);
}

/** Whether whoever has a value of the type can drop or leak a guard. */
function mayMoveGuard(theory: Theory, ty: Ty): boolean {
  return !(ty.kind === "ref" && !ty.mutable) && reachOf(theory, ty).guards.length > 0;
}

/** Whether a call that is not followed may drop or leak a guard. */
export function mayReleaseGuard(theory: Theory, def: FnDef, params: readonly Ty[], result: Ty): boolean {
  const keeps = def.crate.isLibrary && (KEEPS_VALUES.has(def.name) || KEEPS_GUARDS.has(def.name));
  return (keeps ? leftBehind(def, params) : [...params, result]).some((ty) => mayMoveGuard(theory, ty));
}

/** Whether each guard that a call takes or makes is in its result, or has been dropped. */
function keepsGuards(at: Instantiation, value: Rvalue): boolean {
  if (value.kind === "borrow") return true;
  if (value.kind !== "call") return false;
  const { theory } = at;
  const { def, args } = theory.env.resolve(at.instance(value.callee)).instance;
  if (!def.crate.isLibrary || isIndexed(def)) return false;
  return KEEPS_GUARDS.has(def.name) || args.every((arg) => reachOf(theory, arg).guards.length === 0);
}

const known = derived((_: Theory) => new Map<string, Effects>());

function effects(theory: Theory, key: string, fill: (found: Effects) => void): Effects {
  return memo(known(theory), key, () => {
    const found = new Effects(theory);
    fill(found);
    return found;
  });
}

export function effectsOfDrop(theory: Theory, ty: Ty): Effects {
  return effects(theory, `drop ${tyKey(ty)}`, (found) => {
    found.drop(ty);
    found.guards ||= ty.kind !== "ref" && mayMoveGuard(theory, ty);
  });
}

export function effectsOfCallable(theory: Theory, ty: Ty): Effects {
  return effects(theory, `callable ${tyKey(ty)}`, (found) => found.callable(ty));
}

export function effectsOfCallbacks(theory: Theory, instance: Instance): Effects {
  return effects(theory, `callbacks ${instance.def.id} ${tysKey(instance.args)}`, (found) => {
    found.callbacks(instance);
    for (const arg of instance.args) if (arg.kind === "closure") found.drop(arg);
  });
}
