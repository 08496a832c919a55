// Which code may call which. Programs cannot call logic, nor logic programs; only prophetic logic looks into the future;
// and code that promises to terminate or to be fit for `ghost!` calls only what promises as much.
import type { FnDef, ImplDef } from "../names/defs";
import { isUnreadFunction, isUnreadImpl } from "../names/unread";
import type { Diagnostic } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import { builtinOf, langMethod, langTraitName } from "../types/lang";
import { printTrait, printTy } from "../types/print";
import type { Instance, Predicate, Ty } from "../types/ty";
import type { Env, Types } from "../types/types";
import { type Behind, behindCoercion, behindInstance, behindOpaque } from "./recursion/evidence";
import { error } from "./report";
import {
  type Check,
  type CodeDef,
  type LogicContext,
  type ProgramContext,
  type Site,
  checkOf,
  checkedBody,
  closureCheck,
  discardedIn,
  isProphetic,
  satisfies,
} from "./sites";

const GHOST_ONLY: ReadonlySet<string> = new Set(["new", "into_inner", "deref", "deref_mut"]);

/** The provided methods of std that do nothing but call another method of their trait. */
const PROVIDED: Readonly<Partial<Record<string, string>>> = {
  "PartialEq::ne": "eq",
  ...Object.fromEntries(["lt", "le", "gt", "ge"].map((name) => [`PartialOrd::${name}`, "partial_cmp"])),
};

function selfBuiltin(types: Types, def: FnDef): string | undefined {
  return def.crate.isLibrary && def.owner?.kind === "impl" ? builtinOf(types.implHeader(def.owner).self) : undefined;
}

/** Moves a value into or out of `Ghost`. In a program, where the value does not exist, that makes no sense. */
function isGhostOnly(types: Types, def: FnDef): boolean {
  return GHOST_ONLY.has(def.name) && selfBuiltin(types, def) === "ghost";
}

/** What calling a value of the type promises. */
function callCheck(types: Types, env: Env, callee: Ty): Check {
  if (callee.kind === "ref") return callCheck(types, env, callee.to);
  if (callee.kind === "closure") return closureCheck(callee.closure);
  if (callee.kind === "fnItem") {
    return callee.def.kind === "variant" ? "ghost" : calleeCheck(types, env, { def: callee.def, args: callee.args });
  }
  // A `dyn` closure can be handed itself, and so run forever without any recursion in sight.
  if (callee.kind === "dyn") return undefined;
  const trait = types.program.libraryItem("creusot_std::ghost::FnGhost");
  return trait.kind === "trait" && env.holds({ kind: "trait", trait, args: [callee] }) ? "ghost" : undefined;
}

function weakest(checks: readonly Check[]): Check {
  return checks.reduce<Check>((a, b) => (satisfies(a, b) ? b : a), "ghost");
}

function calleeCheck(types: Types, env: Env, callee: Instance): Check {
  const { def, args } = callee;
  const trait = def.owner?.kind === "trait" ? langTraitName(types.program, def.owner) : undefined;
  const [self] = args;
  if (self && (trait === "Fn" || trait === "FnMut" || trait === "FnOnce")) {
    const check = callCheck(types, env, self);
    if (check !== undefined) return check;
  }
  const { instance, evidence } = env.resolve(callee);
  if (evidence?.kind === "builtin" && trait === "Clone" && self?.kind === "tuple") {
    return weakest(self.elements.map((element) => calleeCheck(types, env, { def, args: [element, ...args.slice(1)] })));
  }
  const basis =
    evidence?.kind === "impl" && instance.def === def && trait ? PROVIDED[`${trait}::${def.name}`] : undefined;
  if (trait && basis) return calleeCheck(types, env, { def: langMethod(types.program, trait, basis), args });
  // An impl that promises less than its trait is rejected where it is written.
  const specified = types.externSpec(env, instance) ?? instance;
  const [own, declared] = [checkOf(specified.def) ?? checkOf(instance.def), checkOf(def)];
  const promised = satisfies(own, declared) ? own : declared;
  const pattern = promised && calledPattern(types, callee);
  return pattern ? weakest([promised, callCheck(types, env, pattern)]) : promised;
}

/** The pattern of a search in a text, if it is a function and not characters. */
function calledPattern(types: Types, { def, args }: Instance): Ty | undefined {
  const searches = (bound: Predicate): boolean => bound.kind === "trait" && bound.trait.name === "Pattern";
  const pattern =
    def.crate.isLibrary && types.predicates(def).some(searches)
      ? args.findLast(({ kind }) => kind !== "region")
      : undefined;
  const isText = (ty: Ty): boolean =>
    ty.kind === "ref"
      ? isText(ty.to)
      : ["char", "str", "slice", "array"].includes(ty.kind) || (ty.kind === "adt" && ty.def.name === "String");
  return pattern && !isText(pattern) ? pattern : undefined;
}

function future(span: Span, what: string, { within }: LogicContext, def: CodeDef): Diagnostic {
  const why =
    within === "snapshot"
      ? "a snapshot is a value of the program, which cannot depend on its own future; use it in a contract or `proof_assert!`"
      : within === "variant"
        ? "a variant must be known when it is compared; use current values"
        : `\`${def.name}\` is not prophetic; mark it \`#[logic(prophetic)]\``;
  return error(span, "prophetic", `${what}, but ${why}`);
}

function inLogic(types: Types, def: CodeDef, { expr }: Site, context: LogicContext): Diagnostic | undefined {
  // The variant of a prophetic function only orders its own unfoldings.
  const prophetic = isProphetic(context) || (context.within === "variant" && def.spec.logic?.prophetic === true);
  if (expr.kind === "final") {
    return prophetic ? undefined : future(expr.span, "`^` reads the final value of a borrow", context, def);
  }
  const used = expr.kind === "call" ? expr.callee : expr.kind === "fnItem" ? functionOf(expr.ty) : undefined;
  if (used === undefined) return undefined;
  const callee = types.env(def).resolve(used).instance.def;
  const { logic } = callee.spec;
  if (logic?.prophetic && !prophetic) return future(expr.span, `\`${callee.name}\` is prophetic`, context, def);
  // A program function may be named, for its `precondition` and `postcondition`.
  if (logic || expr.kind !== "call" || (callee.name === "new" && selfBuiltin(types, callee) === "box"))
    return undefined;
  const advice = callee.crate.isLibrary ? "use the value's view (`x@`) or a logic function" : "mark it `#[logic]`";
  return error(expr.span, "purity", `logic cannot call the program function \`${callee.name}\`; ${advice}`);
}

/** The function that a value of the type stands for. */
export function functionOf(ty: Ty): Instance | undefined {
  return ty.kind === "fnItem" && ty.def.kind === "fn" ? { def: ty.def, args: ty.args } : undefined;
}

/** `Deref` for `Ghost` and `Snapshot` is not the program function that the trait declares. */
function isUnfit(types: Types, impl: ImplDef, erased: boolean): boolean {
  const { self, trait } = types.implHeader(impl);
  const name = trait && langTraitName(types.program, trait.trait);
  if (name !== "Deref" && name !== "DerefMut") return false;
  return builtinOf(self) === "snapshot" || (builtinOf(self) === "ghost" && !erased);
}

function throughBounds(types: Types, behind: Behind, erased: boolean, span: Span): Diagnostic | undefined {
  const unfit = behind.impls.find(({ impl }) => impl.crate.isLibrary && isUnfit(types, impl, erased));
  if (unfit === undefined) return undefined;
  const bound = `${unfit.ref.args.slice(0, 1).map(printTy).join()}: ${printTrait(unfit.ref)}`;
  return error(span, "purity", `\`${bound}\` would let program code read a value that exists only in proofs`);
}

function inProgram(types: Types, def: CodeDef, { expr }: Site, context: ProgramContext): Diagnostic | undefined {
  const { span } = expr;
  if (expr.kind === "coerce" && expr.how === "unsize") {
    return throughBounds(types, behindCoercion(types, types.env(def), expr.operand.ty, expr.ty), context.erased, span);
  }
  const used = expr.kind === "call" ? expr.callee : expr.kind === "fnItem" ? functionOf(expr.ty) : undefined;
  if (used === undefined) return undefined;
  const env = types.env(def);
  const { instance } = env.resolve(used);
  const { name, spec } = instance.def;
  if (spec.logic || used.def.spec.logic) {
    const what =
      selfBuiltin(types, instance.def) === "snapshot" ? "read a snapshot" : `use the logic function \`${name}\``;
    return error(
      span,
      "purity",
      `program code cannot ${what}; do that in a contract, \`proof_assert!\` or \`snapshot!\``,
    );
  }
  if (expr.kind === "fnItem" && spec.openInvResult) {
    return error(
      span,
      "open-invariant",
      `\`${name}\` may return a broken invariant, so it can only be called directly`,
    );
  }
  if (isGhostOnly(types, instance.def)) {
    const what = name === "new" ? "make" : "look into";
    if (context.erased) return undefined;
    return error(span, "ghost", `program code cannot ${what} a \`Ghost\` value; put this in \`ghost! { .. }\``);
  }
  if (expr.kind === "call" && context.check && !satisfies(calleeCheck(types, env, used), context.check)) {
    const where = context.erased ? "`ghost!` blocks" : `\`#[check(${context.check})]\` code`;
    const called =
      used.def.owner?.kind === "trait" && used.def.name.startsWith("call") ? "this closure" : `\`${name}\``;
    // Creusot may well have a contract that says so.
    const isUnknown =
      isUnreadFunction(instance.def) ||
      behindInstance(types, env, instance).impls.some(({ impl }) => isUnreadImpl(impl));
    const code = isUnknown ? "unsupported" : context.check === "ghost" ? "ghost" : "termination";
    return error(span, code, `${where} cannot call ${called}, which is not marked \`#[check(${context.check})]\``);
  }
  return throughBounds(types, behindInstance(types, env, instance), context.erased, span);
}

export function checkPurity(types: Types, def: CodeDef, sites: readonly Site[]): readonly Diagnostic[] {
  // Naming a lemma brings it into the proof. Nothing can call it when the value is thrown away.
  const mentions = new Set(
    sites.flatMap(({ expr, context }) =>
      expr.kind === "block" && context.mode === "program"
        ? discardedIn(expr).filter(({ kind }) => kind === "fnItem")
        : [],
    ),
  );
  const found = sites
    .filter(({ expr }) => !mentions.has(expr))
    .map((site) =>
      site.context.mode === "logic"
        ? inLogic(types, def, site, site.context)
        : inProgram(types, def, site, site.context),
    );
  const hidden = def.spec.logic ? [] : (checkedBody(types, def)?.hiddenTypes ?? []);
  if (!def.spec.logic) found.push(throughBounds(types, behindOpaque(types, def, hidden), false, def.span));
  return found.filter((each) => each !== undefined);
}
