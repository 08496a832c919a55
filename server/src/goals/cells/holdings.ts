// The cells, handles and guards that the variables of a body lead to at one point, and which of them only it can reach.
import { memo, must, nth } from "../../../../shared/src/util";
import type { LoanInfo } from "../../borrows/analyse";
import { derived } from "../../db/queries";
import { and, FALSE, int, is, select, TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import { reversePostorder, successors } from "../../mir/graph";
import type { BlockId, Local, Mir, Place, Statement } from "../../mir/mir";
import { placeTy } from "../../mir/place";
import { operandsOf } from "../../mir/visit";
import type { Span } from "../../syntax/span";
import { builtinOf } from "../../types/lang";
import type { Ty } from "../../types/ty";
import { applyLogic } from "../contracts/pearlite/functions";
import { ownedComponents } from "../contracts/pearlite/predicates";
import { borrowsOf } from "../theory/bodies";
import type { State } from "../theory/goal";
import { type Heap, isFilled } from "../theory/memory";
import { fieldTypes, hasFields, ownedContent, elementType } from "../theory/sorts";
import type { Instantiation, Theory } from "../theory/theory";
import { component, current, element } from "../theory/values";
import { isMarked, markedMethod, nameOf, reachOf } from "./kinds";

export interface Holding {
  readonly ty: Ty;
  readonly value: Term;
  /** Of the cell itself, or of the one that it guards. */
  readonly name: Term;
  readonly kind: "cell" | "handle" | "weak" | "guard";
  /** Where it is there at all. */
  readonly when: Term;
  /** Two holdings with one owner are at different places in memory. */
  readonly owner: object;
  /** No reference to it exists. One within an `Rc` is also only as exclusive as the handle `inside`. */
  readonly exclusive: boolean;
  /** The same, but for references that were made only for the call at hand. */
  readonly undisturbed: boolean;
  readonly inside?: Holding;
}

/** The owner of all that variables own or borrow mutably. */
const VARIABLES = {};
const MAX_DEPTH = 6;
const MAX_HOLDINGS = 48;
/** Of an array, so many elements are followed. */
const MAX_ELEMENTS = 8;

/** A place as a path. An index ends it, so it then stands for the whole sequence. */
export function keyOf({ local, projections }: Place): { key: string; exact: boolean } {
  const stop = projections.findIndex(({ kind }) => kind !== "field" && kind !== "deref");
  const steps = (stop < 0 ? projections : projections.slice(0, stop)).map((step) =>
    step.kind === "field" ? `${step.variant?.index ?? 0}.${step.index}` : "*",
  );
  return { key: [local.id, ...steps].join("/"), exact: stop < 0 };
}

export function isWithin(inner: string, outer: string): boolean {
  return inner === outer || inner.startsWith(`${outer}/`);
}

function usedBy(statement: Statement): readonly Local[] {
  if (statement.kind === "boundsCheck") return [statement.sequence.local];
  if (statement.kind !== "assign") return [];
  const { place, value } = statement;
  const read = [...operandsOf(value), value].flatMap((each) => ("place" in each ? each.place.local : []));
  return place.projections.some(({ kind }) => kind === "deref") ? [...read, place.local] : read;
}

/** The variables that may be used from each statement or block on. The borrow checker keeps their references valid. */
export const liveness = derived((mir: Mir): ReadonlyMap<Statement | BlockId, ReadonlySet<Local>> => {
  const live = new Map<Statement | BlockId, ReadonlySet<Local>>();
  const blocks = reversePostorder(mir).toReversed();
  for (let again = true; again;) {
    again = false;
    for (const block of blocks) {
      let now: ReadonlySet<Local> = new Set(successors(block).flatMap((next) => [...(live.get(next) ?? [])]));
      for (const statement of block.statements.toReversed()) {
        const next = new Set(now);
        if (statement.kind === "assign" && statement.place.projections.length === 0) next.delete(statement.place.local);
        for (const local of usedBy(statement)) next.add(local);
        live.set(statement, (now = next));
      }
      again ||= now.size !== live.get(block.id)?.size;
      live.set(block.id, now);
    }
  }
  return live;
});

export class Loans {
  readonly all: readonly LoanInfo[];
  private readonly byStatement = new Map<Statement, LoanInfo[]>();

  constructor(
    private readonly at: Instantiation,
    private readonly mir: Mir,
  ) {
    const analysis = borrowsOf(at.theory.types, mir.source);
    // With the loans of other statements, every cell would pass for one that is not lent.
    if (analysis.mir !== mir) throw new Error("the loans are those of another body");
    this.all = analysis.loans;
    for (const loan of this.all) for (const each of loan.live) memo(this.byStatement, each, () => []).push(loan);
  }

  liveAt(statement: Statement): readonly LoanInfo[] {
    return this.byStatement.get(statement) ?? [];
  }

  /** The statements just before a call that only work out its arguments, and so can have handed no reference out. */
  preamble(call: Statement): ReadonlySet<Statement> {
    const statements = this.mir.blocks.find((block) => block.statements.includes(call))?.statements ?? [];
    const before = statements.slice(0, statements.indexOf(call));
    const isPlain = (each: Statement): boolean => {
      if (each.kind !== "assign")
        return each.kind === "boundsCheck" || (each.kind === "resolve" && placeTy(each.place).kind === "ref");
      if (each.place.local.binding || each.place.projections.length > 0) return false;
      if (each.value.kind !== "call") return true;
      const { def, args } = this.at.theory.env.resolve(this.at.instance(each.value.callee)).instance;
      return def.crate.isLibrary && def.name === "deref" && def.owner?.kind === "impl" && args.length > 0;
    };
    return new Set(before.slice(before.findLastIndex((each) => !isPlain(each)) + 1));
  }
}

export interface Viewpoint {
  readonly at: Instantiation;
  readonly mir: Mir;
  readonly state: State;
  readonly filled: Heap["filled"];
  readonly live: ReadonlySet<Local>;
  readonly loans: readonly LoanInfo[];
  /** The statements whose loans do not count for `undisturbed`. */
  readonly preamble?: ReadonlySet<Statement>;
  readonly span: Span;
}

interface Step extends Pick<Holding, "ty" | "value" | "when" | "owner" | "inside"> {
  /** Missing behind a shared reference, where no loan and no move can be. */
  readonly key: string | undefined;
  readonly exclusive: boolean;
  readonly undisturbed: boolean;
  readonly depth: number;
}

export function holdingsAt(view: Viewpoint): Holding[] {
  const { at, mir, state, filled, span } = view;
  const { theory } = at;
  const loans = view.loans.map((loan) => ({ ...loan, key: keyOf(loan.lender).key }));
  const found: Holding[] = [];
  const visit = (step: Step, valid: boolean): void => {
    const { ty, value, key } = step;
    const { cells, guards } = reachOf(theory, ty);
    if (cells.size + guards.length === 0 || step.depth > MAX_DEPTH || found.length > MAX_HOLDINGS) return;
    // What is lent mutably holds a prophecy.
    if (key && loans.some((loan) => loan.mutable && isWithin(key, loan.key))) return;
    const into = (part: Ty, term: Term, path: string | undefined, rest: Partial<Step> = {}): void => {
      const inner = key && path ? `${key}/${path}` : key;
      visit({ ...step, ty: part, value: term, key: inner, depth: step.depth + 1, ...rest }, valid);
    };
    const kind = kindOf(theory, ty);
    const isHere = key ? and(step.when, isFilled(filled, key)) : step.when;
    if (kind) {
      const around = key ? loans.filter((loan) => isWithin(key, loan.key) || isWithin(loan.key, key)) : [];
      if (isHere === FALSE || around.some((loan) => loan.mutable)) return;
      const holding: Holding = {
        ...step,
        kind,
        name: kind === "guard" ? component(value, 0) : nameOf(theory, ty, value),
        when: isHere,
        exclusive: step.exclusive && around.length === 0,
        undisturbed: step.undisturbed && around.every((loan) => view.preamble?.has(loan.statement)),
      };
      found.push(holding);
      const pointee = markedMethod(theory, ty, "Handle");
      if (!pointee || ty.kind !== "adt") return;
      const content = applyLogic(theory, pointee, [value], span);
      into(nth(ty.args, 0), content, undefined, {
        ...holding,
        ty: nth(ty.args, 0),
        value: content,
        key: undefined,
        owner: {},
        inside: holding,
      });
    } else if (ty.kind === "ref") {
      if (!valid) return;
      const shared = { key: undefined, when: isHere, owner: {}, exclusive: false, undisturbed: false };
      if (ty.mutable) into(ty.to, current(value), "*");
      else into(ty.to, value, "*", shared);
    } else if (builtinOf(ty) === "box") {
      into(must(ownedContent(ty)), value, "*");
    } else if (elementType(ty)) {
      // Moves and loans of single elements are not told apart, so any of them hides the whole sequence.
      if (key && (loans.some((loan) => loan.mutable && isWithin(loan.key, key)) || filled.has(`${key}/[]`))) return;
      const count = ty.kind === "array" && ty.length.kind === "const" ? Number(ty.length.value) : 0;
      for (let index = 0; index < Math.min(count, MAX_ELEMENTS); index++)
        into(must(elementType(ty)), element(value, int(index)), undefined);
    } else if (ty.kind === "adt" && hasFields(ty) && value.sort.kind === "data") {
      // The fields of the library's iterators are a model of them, and may repeat what they borrow.
      if (ty.def.crate.isLibrary && ty.def.ast.kind !== "enum") return;
      for (const ctor of value.sort.constructors) {
        const when = and(step.when, is(ctor, value));
        if (when === FALSE) continue;
        fieldTypes(theory, ty, nth(ty.def.variants, ctor.index)).forEach((field, index) => {
          into(field, select(ctor, index, value), `${ctor.index}.${index}`, { when });
        });
      }
    } else {
      for (const [index, part] of ownedComponents(theory, ty) ?? []) into(part, component(value, index), `0.${index}`);
    }
  };
  for (const local of mir.locals) {
    const value = state.get(local);
    if (!value || !filled.has(String(local.id))) continue;
    const root = { ty: at.ty(local.ty), value, when: TRUE, depth: 0, key: String(local.id) };
    // A static is read through a temporary of its own.
    const own = !local.promoted;
    visit(
      { ...root, owner: own ? VARIABLES : {}, exclusive: own, undisturbed: own },
      view.live.has(local) || mir.params.includes(local),
    );
  }
  return found;
}

function kindOf(theory: Theory, ty: Ty): Holding["kind"] | undefined {
  if (isMarked(theory, ty, "Handle")) return "handle";
  if (isMarked(theory, ty, "Shared")) return ty.def.name === "Weak" ? "weak" : "cell";
  return isMarked(theory, ty, "Guard") ? "guard" : undefined;
}
