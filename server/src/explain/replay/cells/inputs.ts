// Makes the cells and the `Rc`s among the arguments of a run, with what they hold. Only shared references and handles
// can lead to the same one.
import { nth } from "../../../../../shared/src/util";
import { contentOf, holdsCellInPlace, isMarked, reachOf } from "../../../goals/cells/kinds";
import { invariant } from "../../../goals/contracts/pearlite/predicates";
import { type AdtTy, sortOf } from "../../../goals/theory/sorts";
import type { Sort } from "../../../logic/term";
import { type Value, valueKey } from "../../../logic/value";
import { printTy } from "../../../types/print";
import { tyKey } from "../../../types/subst";
import type { Ty } from "../../../types/ty";
import { mayBorrow } from "../../values/parts";
import { as, asInt, type Datum, hole, record, Stuck } from "../data";
import type { Machine } from "../machine";
import { datumOf, valueOf } from "../values";
import { countKey, ownedParts } from "./changes";
import { CONTENT } from "./store";

export interface Content {
  /** The way to the cell from a parameter. */
  readonly path: string;
  readonly sort: Sort;
  readonly value: Value;
}

export interface CellInputs {
  readonly planned: readonly Content[];
  /** For the other cells. `depth` is the number of cells around this one. */
  readonly improvise?: (sort: Sort, depth: number) => Value | undefined;
  /** Arguments that are equal in every way are the same. */
  readonly aliased?: boolean;
  /** The caller has a guard of one of the `RefCell`s that it shares, by their order. */
  readonly borrowed?: { readonly index: number; readonly count: bigint };
  /** They are not the ones for which a goal was refuted, so a run that ends well says nothing. */
  readonly guessed?: boolean;
  /** The run only gives samples, so a content that cannot be chosen may stay unknown. */
  readonly isRough?: boolean;
}

const DEEPEST = 8;

interface Spot {
  /** As the user would write it. */
  readonly name: string;
  readonly path: string;
  readonly depth: number;
  readonly isShared: boolean;
}

export class CellMaker {
  readonly contents: Content[] = [];
  /** Copies for the pointers that were made to alias, so that the run can be tried with them apart. */
  readonly copies: Content[] = [];
  /** What the values of the arguments do not show, each to follow "where". */
  readonly remarks: string[] = [];
  private readonly targets = new Map<string, { spot: Spot; datum: Datum; contents: readonly Content[] }>();
  private refCells = 0;
  private guards = 0;

  constructor(
    private readonly machine: Machine,
    private readonly inputs: CellInputs,
  ) {}

  argument(name: string, ty: Ty, datum: Datum): Datum {
    return this.within(ty, datum, { name, path: name, depth: 0, isShared: false });
  }

  private within(ty: Ty, datum: Datum, spot: Spot): Datum {
    const { theory } = this.machine;
    if (reachOf(theory, ty).cells.size === 0) return datum;
    if (ty.kind === "ref" && ty.mutable) {
      const fields = as("data", datum)?.fields;
      return fields ? record(fields.with(0, this.within(ty.to, nth(fields, 0), spot))) : datum;
    }
    if (ty.kind === "ref") {
      const make = (): Datum => this.within(ty.to, datum, { ...spot, isShared: true });
      const isTarget = holdsCellInPlace(theory, ty.to) && !isMarked(theory, ty.to, "Handle");
      return isTarget ? this.target(ty, ty.to, datum, spot, make) : make();
    }
    if (isMarked(theory, ty, "Concurrent")) return datum;
    if (isMarked(theory, ty, "Handle")) {
      const handle = this.target(ty, contentOf(theory, ty), datum, spot, () => this.handle(ty, spot));
      this.addHandle(handle);
      return handle;
    }
    if (isMarked(theory, ty, "Shared")) return ty.def.name === "Weak" ? datum : this.cell(ty, spot);
    const owned = ownedParts(theory, ty, datum);
    const parts = owned?.parts.map(({ ty: own, value, name, path }) =>
      this.within(own, value, { ...spot, name: spot.name + name, path: `${spot.path}/${path}${name}` }),
    );
    return owned && parts ? owned.whole(parts) : datum;
  }

  /** What a pointer leads to, which an equal one before it may have made. */
  private target(ty: Ty, to: Ty, datum: Datum, spot: Spot, make: () => Datum): Datum {
    const value = this.inputs.aliased ? valueOf(datum, this.sortOf(ty)) : undefined;
    if (value === undefined) return make();
    const key = `${tyKey(ty)} ${valueKey(value)}`;
    const earlier = this.targets.get(key);
    if (earlier) {
      this.remarks.push(`\`${earlier.spot.name}\` and \`${spot.name}\` point to the same \`${printTy(to)}\``);
      for (const each of earlier.contents)
        this.copies.push({ ...each, path: spot.path + each.path.slice(earlier.spot.path.length) });
      return earlier.datum;
    }
    const count = this.contents.length;
    const made = make();
    if (this.contents.length > count)
      this.targets.set(key, { spot, datum: made, contents: this.contents.slice(count) });
    return made;
  }

  private handle(ty: AdtTy, spot: Spot): Datum {
    const { theory, store, logic } = this.machine;
    const [handle, guards] = [hole(), this.guards];
    store.allocate(ty, handle);
    const pointee = store.pointee(ty, handle);
    if (pointee === undefined) throw new Stuck("an input has no value");
    logic.trail.unify(pointee, this.content(ty, { ...spot, isShared: true }));
    // A guard of the caller's needs a handle of the caller's.
    store.write(countKey(theory, "Strong"), store.nameOf(handle), BigInt(this.guards - guards));
    store.write(countKey(theory, "Weaks"), store.nameOf(handle), 0n);
    return handle;
  }

  private addHandle(handle: Datum): void {
    const { theory, store } = this.machine;
    const [slot, name] = [countKey(theory, "Strong"), store.nameOf(handle) ?? hole()];
    store.write(slot, name, (asInt(store.now()(slot, name)) ?? 0n) + 1n);
  }

  private cell(ty: AdtTy, spot: Spot): Datum {
    const { theory, store } = this.machine;
    const cell = hole();
    store.allocate(ty, cell);
    store.write(CONTENT, store.nameOf(cell), this.content(ty, spot));
    if (ty.def.name !== "RefCell") return cell;
    const { borrowed } = this.inputs;
    const count = spot.isShared && this.refCells++ === borrowed?.index ? borrowed.count : 0n;
    if (count !== 0n) {
      this.guards++;
      this.remarks.push(`the caller holds a \`${count < 0n ? "RefMut" : "Ref"}\` of \`${spot.name}\``);
    }
    store.write(countKey(theory, "Borrows"), store.nameOf(cell), count);
    return cell;
  }

  private content(cell: Ty, spot: Spot): Datum {
    const { theory, formulas, logic } = this.machine;
    const { planned, improvise } = this.inputs;
    const ty = contentOf(theory, cell);
    const [sort, path, depth] = [this.sortOf(ty), `${spot.path}/`, spot.depth + 1];
    const value =
      planned.find((each) => each.path === path && each.sort === sort)?.value ?? improvise?.(sort, spot.depth);
    if (value === undefined && this.inputs.isRough) return hole();
    // The lender of a borrow in there would have to be made up too.
    if (value === undefined || depth > DEEPEST || mayBorrow(sort)) throw new Stuck("an input has no value");
    this.contents.push({ path, sort, value });
    const datum = this.within(ty, datumOf(value), { ...spot, path, depth });
    const valid = formulas.closed(theory.own, formulas.keyOf(CellMaker, [ty]), [[ty, datum]], (terms) =>
      invariant(theory, ty, nth(terms, 0), theory.def.span),
    );
    if (!logic.truth(valid.term, valid.bindings)) throw new Stuck("what a cell holds may break its type invariant");
    return datum;
  }

  private sortOf(ty: Ty): Sort {
    const { theory } = this.machine;
    return sortOf(theory, ty, theory.def.span);
  }
}
