// Tries Pearlite at the head of a loop, or at a return, without the solver: types it, and evaluates it on the samples.
import { memo } from "../../../shared/src/util";
import { freeBindings } from "../explain/fixes/source";
import { Reads } from "../explain/replay/cells/store";
import { asInt, type Datum, Stuck } from "../explain/replay/data";
import { reachOf, isMarked } from "../goals/cells/kinds";
import { isCellLogic, mentionsCells } from "../goals/contracts/cell-clauses";
import { evaluate } from "../goals/contracts/pearlite/pearlite";
import { newScope } from "../goals/theory/scope";
import { sortOf } from "../goals/theory/sorts";
import type { Instantiation } from "../goals/theory/theory";
import { variable } from "../logic/build";
import type { Variable } from "../logic/term";
import type { FnDef, ModuleDef } from "../names/defs";
import { parseAll } from "../syntax/parse/cursor";
import { lex } from "../syntax/lexer";
import { parseExpr } from "../syntax/parse/exprs";
import { locate, type Span } from "../syntax/span";
import { attempt } from "../syntax/diagnostic";
import { langTy } from "../types/lang";
import type { Binding, Expr } from "../types/tree";
import type { Ty } from "../types/ty";
import type { Types } from "../types/types";
import { children } from "../types/body/walk";
import { SampleEvaluation } from "./evaluation";
import type { Sample } from "./samples";
import { type Site, snapshotsOf } from "./sites";

/** With fewer samples past the first round, too much holds by chance for them to choose among true formulas. */
const ENOUGH_SAMPLES = 8;

/** The head of a loop, or the return of a function. */
export type Spot = Pick<Site, "keyword" | "variables" | "changed" | "atEntry" | "before" | "scope">;

/** Undefined when the text is not Pearlite that can stand at that loop. */
export function readAt(
  types: Types,
  def: FnDef,
  site: Spot,
  text: string,
  extra: readonly Binding[] = [],
): Expr | undefined {
  const variables = [...site.variables, ...snapshotsOf([site]).map(({ binding }) => binding), ...extra];
  return readLogic(types, def, site.keyword, text, variables, site.scope);
}

/** The same for any variables. Its errors and goals would be shown at `place`. */
export function readLogic(
  types: Types,
  def: FnDef,
  place: Span,
  text: string,
  variables: readonly Binding[],
  scope?: ModuleDef,
): Expr | undefined {
  const { file, start } = locate(place);
  const anchor = { file, offset: start, text };
  return attempt(() =>
    types.logic(
      def,
      parseAll(lex(anchor), "logic", { anchor, start: 0, end: text.length }, parseExpr),
      variables,
      scope,
    ),
  );
}

function readsCellsNow(expr: Expr): boolean {
  if (expr.kind === "old") return false;
  return (expr.kind === "call" && isCellLogic(expr.callee.def)) || children(expr).some(readsCellsNow);
}

/** The value on a sample, with `index` for the free variable. */
type Reader = (sample: Sample, index?: bigint) => Datum | undefined;

export class Bench<S extends Spot = Site> {
  readonly isRich: boolean;
  private readonly read = new Map<string, Expr | undefined>();

  constructor(
    readonly types: Types,
    readonly def: FnDef,
    readonly site: S,
    readonly samples: readonly Sample[],
    private readonly at: Instantiation,
  ) {
    this.isRich = samples.filter(({ round }) => round > 0).length >= ENOUGH_SAMPLES;
  }

  typed(text: string): Expr | undefined {
    if (!this.read.has(text)) this.read.set(text, readAt(this.types, this.def, this.site, text));
    return this.read.get(text);
  }

  /** What is known of everything else outlasts the loop by itself. */
  moves(text: string): boolean {
    const expr = this.typed(text);
    return (
      expr !== undefined &&
      (readsCellsNow(expr) || [...freeBindings(expr)].some((binding) => this.site.changed.has(binding)))
    );
  }

  /** A function of the user's may have the name of the library's. */
  readsCell(text: string): boolean {
    const expr = this.typed(text);
    return expr !== undefined && mentionsCells(expr) && this.reader(expr) !== undefined;
  }

  reachesCell(ty: Ty): boolean {
    const { theory } = this.at;
    return [...reachOf(theory, this.at.ty(ty)).cells.values()].some((cell) => !isMarked(theory, cell, "Handle"));
  }

  /** A name for a bound variable that hides nothing. */
  freeName(wish: string, others: readonly string[] = []): string {
    const taken = new Set([...this.site.variables.map(({ name }) => name), ...others]);
    return [wish, "k", "j", "m", "l"].find((name) => !taken.has(name)) ?? this.freeName(`${wish}_`, others);
  }

  /** How a bound integer is declared. `Int` has to be imported, and is the default. */
  declared(name: string): string {
    return this.typed("forall<k: Int> k == 0") ? `${name}: Int` : name;
  }

  /** Its value on each sample, if it always has one. */
  numbers(text: string): readonly bigint[] | undefined {
    const reader = this.reader(this.typed(text));
    const values = reader && this.samples.map((sample) => asInt(reader(sample)));
    return values?.every((value) => value !== undefined) ? values : undefined;
  }

  /** The samples of which it is true. */
  where(text: string): readonly Sample[] {
    const reader = this.reader(this.typed(text));
    return this.samples.filter((sample) => reader?.(sample) === true);
  }

  mayHold(text: string): boolean {
    const expr = this.typed(text);
    const reader = expr?.ty.kind === "bool" ? this.reader(expr) : undefined;
    if (!reader) return false;
    let [held, isSenseless] = [false, false];
    for (const sample of this.samples) {
      const value = reader(sample);
      if (value === false) return false;
      if (value === true) held = true;
      else isSenseless ||= sample.run.returned;
    }
    // One that can be evaluated, but not always, reads past the end of a sequence.
    return !(held && isSenseless);
  }

  /** A formula about the integer `name`. */
  property(text: string, name: string): Reader | undefined {
    const ty = langTy(this.types.program, "Int");
    const index = { name, ty, span: this.site.keyword, mutable: false, hidden: false };
    const expr = readAt(this.types, this.def, this.site, text, [index]);
    return expr?.ty.kind === "bool" && freeBindings(expr).has(index) ? this.reader(expr, index) : undefined;
  }

  private reader(expr: Expr | undefined, index?: Binding): Reader | undefined {
    const { at } = this;
    const used = new Map<Binding, Variable>();
    const outer = (binding: Binding): Variable =>
      memo(used, binding, () => variable(binding.name, sortOf(at.theory, at.ty(binding.ty), binding.span)));
    const reads = new Reads();
    const term = expr && attempt(() => evaluate(newScope(at, { outer, ...reads.surroundings(at.theory) }), expr));
    if (!term) return undefined;
    let isStuck = false;
    return ({ values, cells }, position) => {
      const bindings = new Map<Variable, Datum>();
      for (const [binding, name] of used) {
        const value = binding === index ? position : values.get(binding);
        if (value !== undefined) bindings.set(name, value);
      }
      const closed = reads.at({ term, bindings }, cells?.now, cells?.old);
      try {
        return isStuck ? undefined : attempt(() => new SampleEvaluation().value(term, closed.bindings));
      } catch (error) {
        if (!(error instanceof Stuck)) throw error;
        // It has used up its steps, and would do so again.
        isStuck = true;
        return undefined;
      }
    };
  }
}
