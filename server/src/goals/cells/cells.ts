// The memory of one running body at one point: reading it, changing it, and what is left of it after other code has run.
//
// Other code cannot touch a cell in three cases. It is *private*: this function made it, and no value that could hold a
// cell of its type has been within reach of other code since. It is *exclusive*: a variable owns it or borrows it
// mutably, and it is not lent. Or a guard *pins* its content.
import { lazy, must, nth } from "../../../../shared/src/util";
import { and, eq, FALSE, implies, not, or, TRUE } from "../../logic/build";
import { INT } from "../../logic/sorts";
import type { Term } from "../../logic/term";
import { unsupported } from "../../syntax/diagnostic";
import { printTy } from "../../types/print";
import { tyKey } from "../../types/subst";
import type { Instance, Ty } from "../../types/ty";
import { contractScope, writtenContract } from "../contracts/contracts";
import { bindAll } from "../contracts/pearlite/patterns";
import { evaluate } from "../contracts/pearlite/pearlite";
import { type Heap, type Memory, readMemory, type Slot } from "../theory/memory";
import type { Point } from "../theory/places";
import { type CellReader, newScope } from "../theory/scope";
import { type Effects, effectsOfCallable } from "./effects";
import type { Holding } from "./holdings";
import {
  contentOf,
  contentSlot,
  countSlot,
  familyOf,
  isMarked,
  markedMethod,
  mayAlias,
  nameOf,
  reachOf,
} from "./kinds";

/** Stands for all types of cell, where a type could not be read. */
const EVERY_CELL = "*";
/** Whoever has a guard can change the count of its cell, and its type does not say which cell that is. */
const GUARDED = "guarded";

export class Cells {
  readonly holdings: () => readonly Holding[];

  constructor(
    readonly point: Point,
    holdings: () => readonly Holding[],
  ) {
    this.holdings = lazy(holdings);
  }

  get heap(): Heap {
    return must(this.point.cursor.heap);
  }

  private update(change: Partial<Heap>): void {
    this.point.cursor.heap = { ...this.heap, ...change };
  }

  /** Gives meaning to the library's `cell_read` functions, in the memory as it is now. */
  reader(heap = this.heap): CellReader {
    const { theory } = this.point.at;
    const read: CellReader = (callee, args, span) => {
      const { instance } = theory.env.resolve(callee);
      const { def } = instance;
      const [ty, other] = instance.args.filter((arg) => arg.kind !== "region");
      const name = (): Term => {
        if (ty && isMarked(theory, ty, "Shared")) return nameOf(theory, ty, nth(args, 0));
        return unsupported(span, `\`${def.name}\` needs one of std's cells, and not \`${printTy(must(ty))}\``);
      };
      const body = theory.types.body(def);
      if (body) {
        const scope = newScope(theory.inside(def, instance.args), { cells: read });
        return evaluate(bindAll(scope, body.params, args), body.value);
      }
      if (def.name === "name") return name();
      if (def.name === "count") return readMemory(theory, heap.memory, countSlot(theory, must(ty)), nth(args, 0));
      if (def.name === "is_private") return this.isPrivate(heap, name());
      if (def.name === "is_alone") return or(this.isPrivate(heap, name()), this.isOwn(heap, name(), "undisturbed"));
      if (def.name === "may_write") {
        const { unknown, contents } = effectsOfCallable(theory, must(ty));
        return unknown || [...contents.values()].some((cell) => mayAlias(theory, cell, must(other))) ? TRUE : FALSE;
      }
      const cell = name();
      return readMemory(theory, heap.memory, contentSlot(theory, must(ty), span), cell);
    };
    return read;
  }

  /** `reached` are the types of cell that the code at hand is given. */
  isPrivate({ allocations, exposures }: Heap, name: Term, reached: ReadonlySet<string> = new Set(), slot?: Slot): Term {
    const isOfGuard = slot !== undefined && !slot.cell && isOfGuards(slot.label);
    const has = (cells: ReadonlySet<string>, cell: Ty): boolean =>
      cells.has(tyKey(cell)) || cells.has(EVERY_CELL) || (isOfGuard && cells.has(GUARDED));
    return or(
      ...allocations.map((made) => {
        if (has(reached, made.cell)) return FALSE;
        const exposed = exposures.flatMap(({ cells, when }) => (has(cells, made.cell) ? when : []));
        return and(made.when, eq(name, made.name), not(or(...exposed)));
      }),
    );
  }

  /** A handle keeps others from its counts and its content only while it is the only one. */
  private soleWhen(heap: Heap, holding: Holding | undefined): Term {
    if (!holding) return TRUE;
    const own = holding.kind === "handle" ? this.ask(heap, holding, "is_unique") : TRUE;
    return and(own, this.soleWhen(heap, holding.inside));
  }

  private ask(heap: Heap, { ty, value }: Holding, name: string): Term {
    const { at, span } = this.point;
    return this.reader(heap)(must(markedMethod(at.theory, ty, "Handle", name)), [value], span);
  }

  private isOwn(heap: Heap, name: Term, how: "exclusive" | "undisturbed"): Term {
    const own = this.holdings().filter((each) => each[how] && (each.kind === "cell" || each.kind === "handle"));
    return or(...own.map((each) => and(each.when, eq(name, each.name), this.soleWhen(heap, each))));
  }

  private isPinned(name: Term): Term {
    const guards = this.holdings().filter(({ kind }) => kind === "guard");
    return or(...guards.map((each) => and(each.when, eq(name, each.name))));
  }

  private forget(when: Term, lost: (slot: Slot, name: Term) => Term): void {
    const epoch = this.point.cursor.variable("moment", INT);
    this.update({ memory: { kind: "forget", before: this.heap.memory, when, epoch, lost, reads: new Map() } });
  }

  private forgetUnprotected(
    when: Term,
    affects: (slot: Slot) => boolean,
    reached?: ReadonlySet<string>,
    how: "exclusive" | "undisturbed" = "exclusive",
  ): void {
    const { heap } = this;
    this.holdings();
    this.forget(when, (slot, name) => {
      if (!affects(slot)) return FALSE;
      const pinned = slot.cell ? this.isPinned(name) : FALSE;
      return not(or(this.isPrivate(heap, name, reached, slot), this.isOwn(heap, name, how), pinned));
    });
  }

  /** Other threads take their steps. */
  interfere(): void {
    this.forgetUnprotected(TRUE, ({ concurrent }) => concurrent, undefined, "undisturbed");
  }

  private cellsIn(tys: readonly Ty[]): Set<string> {
    const reaches = tys.map((ty) => reachOf(this.point.at.theory, ty));
    const keys = reaches.flatMap(({ cells, partial }) => (partial ? [EVERY_CELL] : [...cells.keys()]));
    return new Set(reaches.some(({ guards }) => guards.length > 0) ? [...keys, GUARDED] : keys);
  }

  expose(tys: readonly Ty[], when = TRUE): void {
    const cells = this.cellsIn(tys);
    if (cells.size === 0 || when === FALSE) return;
    this.update({ exposures: [...this.heap.exposures, { cells, when: and(this.point.cursor.path.term, when) }] });
  }

  /**
   * Code with these effects runs, and is given or gives back values of the types `given`. Of those, only `handed` go to
   * the part of it that is out of sight.
   */
  run(effects: Effects, given: readonly Ty[], when = TRUE, handed = given): void {
    const { theory } = this.point.at;
    const written = [...effects.contents.values()];
    const exchanged = [...effects.exchanged.values()];
    if (effects.unknown || handed !== given || given.some((ty) => reachOf(theory, ty).hides)) this.expose(handed, when);
    this.expose([...written.map((cell) => contentOf(theory, cell)), ...exchanged], when);
    if (effects.isEmpty) return;
    const changed = [...written, ...exchanged.flatMap((ty) => [...reachOf(theory, ty).cells.values()])];
    if (effects.unknown) this.forgetUnprotected(when, () => true);
    const anything = exchanged.some((ty) => reachOf(theory, ty).partial);
    const affects = ({ cell, key, label }: Slot): boolean =>
      anything ||
      (cell
        ? changed.some((other) => mayAlias(theory, cell, other))
        : changed.length > written.length || effects.counts.has(key) || (effects.guards && isOfGuards(label)));
    this.forgetUnprotected(when, affects, this.cellsIn(given));
  }

  write(slot: Slot, name: Term, value: Term, when: Term): void {
    const { theory } = this.point.at;
    const { cell } = slot;
    if (cell) {
      this.expose([contentOf(theory, cell)], and(when, not(this.isPrivate(this.heap, name))));
      // Under another type it is the same cell, with the same name, unless one is an array and the other an element.
      const isArray = (ty: Ty): boolean => {
        const { kind } = contentOf(theory, ty);
        return kind === "array" || kind === "slice" || kind === "param" || kind === "projection" || kind === "opaque";
      };
      const { heap } = this;
      this.holdings();
      this.forget(when, (other, at) => {
        if (!other.cell || other.key === slot.key || !mayAlias(theory, cell, other.cell)) return FALSE;
        const overlaps = cell.kind === "adt" && cell.def.name === "Cell" && (isArray(cell) || isArray(other.cell));
        return overlaps
          ? or(eq(at, name), not(or(this.isOwn(heap, at, "exclusive"), this.isPrivate(heap, at))))
          : eq(at, name);
      });
    }
    const memory: Memory = { kind: "write", before: this.heap.memory, when, slot, name, value, reads: new Map() };
    this.update({ memory });
  }

  /** A new cell has a name that nothing had before. */
  allocate(ty: Ty, value: Term, when: Term): void {
    const { at, cursor, span } = this.point;
    const name = nameOf(at.theory, ty, value);
    const others = [...this.heap.allocations, ...this.holdings()];
    const isNew = and(...others.map((other) => implies(other.when, not(eq(name, other.name)))));
    cursor.assume(implies(when, isNew), { kind: "typing" }, span);
    const made = { cell: familyOf(at.theory, ty), name, when: and(cursor.path.term, when) };
    this.update({ allocations: [...this.heap.allocations, made] });
  }

  /** What follows from the holdings: a guard shows in its count, and two places are two cells or two handles. */
  assumeFacts(): void {
    const { at, cursor, span } = this.point;
    const { theory } = at;
    const { heap } = this;
    const holdings = this.holdings();
    const facts = holdings.flatMap((one, index) => {
      const witness = markedMethod(theory, one.ty, "Witness");
      const pairs = holdings.slice(index + 1).flatMap((other) => {
        const isAlike = one.kind === other.kind && one.ty.kind === "adt" && other.ty.kind === "adt";
        if (!isAlike || one.kind === "guard" || one.kind === "weak" || !mayAlias(theory, one.ty, other.ty)) return [];
        const apart = [one, other].map((each) => (each.exclusive ? this.soleWhen(heap, each.inside) : FALSE));
        const same = and(
          one.when,
          other.when,
          one.owner === other.owner ? TRUE : or(...apart),
          eq(one.name, other.name),
        );
        return implies(same, one.kind === "handle" ? this.ask(heap, one, "is_shared") : FALSE);
      });
      return witness ? [implies(one.when, this.ensured(witness, one.value)), ...pairs] : pairs;
    });
    cursor.assume(and(...facts), { kind: "typing" }, span);
  }

  private ensured(instance: Instance, value: Term): Term {
    const specification = writtenContract(this.point.at.theory, instance, this.point.span);
    const scope = contractScope(specification, [value], undefined, { cells: this.reader() });
    return and(...(specification.cells?.ensures ?? []).map(({ expr }) => evaluate(scope, expr)));
  }
}

function isOfGuards(label: string): boolean {
  return label === "borrows" || label === "holders";
}
