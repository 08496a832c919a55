// Replaces the uses of definitions by their bodies, and applies lambdas.
import { memo } from "../../../../shared/src/util";
import { arg, bool, int, isOp, ite, literalValue, select, TRUE, unwrap, wrap, is } from "../../logic/build";
import { Evaluator } from "../../logic/evaluate";
import { calleesOf, definitionOf, isRecursive, meaningOf, reach } from "../../logic/meanings";
import type { FnSymbol, Term } from "../../logic/term";
import { instantiate, mapChildren, subterms } from "../../logic/traverse";
import type { Profile } from "./profile";
import { isTable, tableConstant } from "./tables";
import { isHead } from "./triggers";

/** The most nodes in a body that is inlined, once what it calls has been inlined too. */
const SIZES = { wrappers: 8, small: 48, all: 400 } as const;

const SCALING: ReadonlySet<string> = new Set(["mul", "div", "rem", "ediv", "emod"]);

export class Inliner {
  private readonly done = new WeakMap<Term, Term>();
  private readonly bodies = new WeakMap<FnSymbol, Term | undefined>();

  constructor(
    private readonly profile: Profile,
    private readonly pinned: readonly FnSymbol[],
  ) {}

  expand(term: Term): Term {
    if (term.kind === "variable" || term.kind === "int" || term.kind === "bool") return term;
    let result = this.done.get(term);
    if (result === undefined) {
      result = this.reduce(mapChildren(term, (child) => this.expand(child)));
      this.done.set(term, result);
    }
    return result;
  }

  /** Rewrites the root of a term whose parts are expanded. */
  private reduce(term: Term): Term {
    if (term.kind === "apply") {
      if (isTable(term)) return tableConstant(term);
      const body = this.bodyOf(term.symbol);
      if (body !== undefined) return this.expand(instantiate(body, definitionOf(term.symbol)?.params ?? [], term.args));
      return (this.profile.bits || this.profile.inline === "all" ? computed(term) : undefined) ?? term;
    }
    if (!("args" in term) || term.args.length === 0) return term;
    const first = arg(term);
    // With its value, `k * pow2(32)` is linear.
    if (term.kind === "op" && SCALING.has(term.op)) {
      return mapChildren(term, (part) => (part.kind === "apply" ? computed(part) : undefined) ?? part);
    }
    if (isOp(term, "get") && first.kind === "lambda") {
      return this.expand(instantiate(first.body, [first.binder], [arg(term, 1)]));
    }
    if (!isOp(first, "ite") || !first.args.some((branch) => branch.kind === "construct" || isOp(branch, "wrap"))) {
      return term;
    }
    const inBranches = (take: (branch: Term) => Term): Term =>
      ite(arg(first), this.expand(take(arg(first, 1))), this.expand(take(arg(first, 2))));
    if (term.kind === "select") return inBranches((branch) => select(term.ctor, term.index, branch));
    if (term.kind === "is") return inBranches((branch) => is(term.ctor, branch));
    return isOp(term, "unwrap") ? inBranches(unwrap) : term;
  }

  private bodyOf(symbol: FnSymbol): Term | undefined {
    return memo(this.bodies, symbol, () => {
      const definition = definitionOf(symbol);
      if (definition === undefined || !isMacro(symbol) || (isRecursive(symbol) && !isLink(symbol))) return undefined;
      if (this.pinned.includes(symbol)) return undefined;
      const body = this.expand(definition.body);
      const parts = subterms(body).filter((part) => "args" in part || "body" in part);
      const { inline, bits } = this.profile;
      if (parts.length > (bits ? 10 * SIZES.all : SIZES[inline])) return undefined;
      if (inline === "all" || bits) return body;
      if (parts.some((part) => part.kind === "forall" || part.kind === "exists")) return undefined;
      // A body that is no trigger would leave a quantifier over the function with nothing to match.
      return inline === "wrappers" && !parts.every(isHead) ? undefined : body;
    });
  }
}

/** A symbol with axioms stays, as they are triggered by its applications. */
export function isMacro(symbol: FnSymbol): boolean {
  const { definition, axioms } = meaningOf(symbol);
  return definition?.guard === TRUE && axioms.length === 0;
}

function isStraight(symbol: FnSymbol): boolean {
  const body = definitionOf(symbol)?.body;
  if (body === undefined || !isMacro(symbol)) return false;
  return !subterms(body).some((part) => part.kind === "is" || isOp(part, "ite") || "body" in part);
}

/** A member of a recursive group that only passes on to others, so that it need not use up fuel. */
function isLink(symbol: FnSymbol): boolean {
  if (!isStraight(symbol)) return false;
  const { symbols, complete } = reach(symbol, (caller) => calleesOf(caller).filter(isStraight));
  return complete && !symbols.has(symbol);
}

function isConstant(term: Term): boolean {
  if (term.kind === "bool" || literalValue(term) !== undefined) return true;
  const builds = term.kind === "construct" || (term.kind === "op" && SPELLING.has(term.op));
  return builds && term.args.every(isConstant);
}

const SPELLING: ReadonlySet<string> = new Set(["empty", "singleton", "concat", "wrap"]);

/** The value of a defined function on constants, such as `pow(2, 64)`, which fuel would not reach. */
export function computed(term: Extract<Term, { kind: "apply" }>): Term | undefined {
  if (definitionOf(term.symbol) === undefined || !term.args.every(isConstant)) return undefined;
  const value = new Evaluator({}, 20_000).evaluate(term);
  if (typeof value === "boolean") return bool(value);
  if (typeof value !== "bigint") return undefined;
  return term.sort.kind === "int" ? int(value) : wrap(term.sort, int(value));
}
