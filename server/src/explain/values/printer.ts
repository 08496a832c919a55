// The one printer of values, for hovers, hints, the panel and the timeline. It says as much as fits in a given width.
import { memo, nth } from "../../../../shared/src/util";
import { arg, is, isOp, not } from "../../logic/build";
import { printConstructor, printTerm } from "../../logic/print";
import type { Term } from "../../logic/term";
import { mapChildren } from "../../logic/traverse";
import type { LineIndex } from "../lines";
import { asRead, cellNamed, handleOf } from "./cells";
import { baseOf, type Change, changesFrom, MAX_WRITES, writesIn } from "./changes";
import { Names } from "./names";
import { asReceiver, bare, fieldAccess } from "./parts";
import { FULL_SIZE } from "./terms";
import type { Trace } from "./trace";

export interface Shown {
  readonly text: string;
  /** Equal to the term that was asked for, on its path. */
  readonly term: Term;
  /** The values that the text refers to by name. */
  readonly names: readonly Term[];
}

export interface Style {
  readonly width: number;
  /** How many lines it may take, rather than leave something out. */
  readonly lines?: number;
  /** These are shown by name, whatever is known of them. */
  readonly kept?: ReadonlySet<Term>;
  /** A value that the reader has just seen, to which this one may be compared. */
  readonly previous?: Shown;
  /** This is spelled out, though it has a name. */
  readonly opened?: Term;
  /** With `@`, as in a contract. */
  readonly pearlite?: boolean;
  /** Every value that has a name is shown by it. */
  readonly terse?: boolean;
}

/** Each step shows more values by their names. */
const SIZES = [FULL_SIZE, 24, 12, 6, 1];
/** In a text that is still too long, the parts of more characters than these are left out. */
const LIMITS = [200, 120, 80, 60, 45, 32, 20, 10, 2];
const NO_LIMIT = 400;
/** Up to this length, saying a value again is clearer than referring to it. */
export const SHORT = 24;

export class Printer {
  readonly names: Names;

  constructor(
    readonly trace: Trace,
    readonly lines: LineIndex,
    readonly inContract = false,
  ) {
    this.names = new Names(trace, lines, inContract);
  }

  show(term: Term, path: Term, style: Style): Shown {
    const { width, lines = 1 } = style;
    const wide = { ...style, width: width + (lines - 1) * (width - SHORT / 2) };
    return (
      this.whole(term, path, style) ??
      (lines > 1 ? this.whole(term, path, wide) : undefined) ??
      this.shortened(this.expand(term, path, style.terse ? 0 : 6, style), wide)
    );
  }

  /** Nothing if some of it would have to be left out. */
  whole(term: Term, path: Term, style: Style): Shown | undefined {
    let last: Term | undefined;
    for (const size of style.terse ? [0] : SIZES) {
      // What is no larger than this size has no part that a name would now replace.
      if (last && this.trace.terms.size(last) <= size) continue;
      const expanded = this.expand(term, path, size, style);
      if (expanded === last || this.trace.terms.size(expanded) > NO_LIMIT / 2) continue;
      last = expanded;
      const shown = this.fitting(expanded, style, NO_LIMIT);
      if (shown) return shown;
    }
    return undefined;
  }

  private expand(term: Term, path: Term, size: number, { kept, opened }: Style): Term {
    const expand = (part: Term): Term => this.trace.terms.expand(part, path, { size, kept });
    return this.withNone(term === opened ? mapChildren(term, expand) : expand(term), new Map());
  }

  /** `x != None` reads better than `matches!(x, Some(..))`. */
  private withNone(term: Term, done: Map<Term, Term>): Term {
    return memo(done, term, () => {
      const part = this.trace.terms.labels.has(term) ? term : mapChildren(term, (child) => this.withNone(child, done));
      const none = part.kind === "is" && part.ctor.name === "Some" && part.ctor.sort.constructors.length === 2;
      return none ? not(is(nth(part.ctor.sort.constructors, 1 - part.ctor.index), arg(part))) : part;
    });
  }

  private shortened(term: Term, style: Style): Shown {
    for (const limit of LIMITS) {
      const shown = this.fitting(term, style, limit);
      if (shown) return shown;
    }
    return { text: "..", term, names: [] };
  }

  private fitting(term: Term, { width, previous, opened, pearlite = false }: Style, limit: number): Shown | undefined {
    const attempt = (write: (writer: Writer) => string): Shown | undefined => {
      const writer = new Writer(this, { width, pearlite, limit, opened });
      const text = write(writer);
      return text.length <= width ? { text, term, names: [...writer.names] } : undefined;
    };
    const changes = previous && previous.text.length > SHORT ? changesFrom(previous.term, term) : [];
    const isPartial = changes.length > 0 && changes.every(({ route }) => route.length > 0);
    return (
      (isPartial ? attempt((writer) => writer.changes("the same", changes)) : undefined) ??
      attempt((writer) => writer.value(term, true))
    );
  }
}

/** One attempt at a text. `limit` is the most characters that a field or an element may take. */
class Writer {
  names = new Set<Term>();
  /** Parts are printed apart, each with its own limit, so all of them together have one too. */
  private room = NO_LIMIT;

  constructor(
    private readonly printer: Printer,
    private readonly style: Pick<Style, "width" | "pearlite" | "opened"> & { readonly limit: number },
  ) {}

  value(term: Term, isWhole = false): string {
    if (this.room-- <= 0) return "..";
    // A bound reads best with its subject first.
    if ((isOp(term, "lt") || isOp(term, "le")) && arg(term).kind === "int" && !isOp(arg(term, 1), "ite") && isWhole)
      return `${this.printed(arg(term, 1))} ${term.op === "lt" ? ">" : ">="} ${this.printed(arg(term))}`;
    return this.asChanged(term) ?? this.printed(term);
  }

  /** `lead` comes first. Where the whole is too long, the longest values are left out. */
  changes(lead: string, changes: readonly Change[]): string {
    const { limit, width } = this.style;
    const shown = changes.slice(0, Math.max(3, limit / 2)).map(({ route, value }) => {
      const steps = route.map((step) => (typeof step === "string" ? step : `[${this.part(() => this.printed(step))}]`));
      const { text, names } = this.apart(() => this.operand(value));
      return { place: steps.join("").replace(/^\./, ""), text, names };
    });
    const rest = shown.length < changes.length ? [".."] : [];
    const render = (): string =>
      `${lead} with ${[...shown.map(({ place, text }) => `${place} = ${text}`), ...rest].join(", ")}`;
    for (const change of limit === NO_LIMIT ? [] : shown.toSorted((a, b) => b.text.length - a.text.length)) {
      if (render().length > width || change.text.length > limit) [change.text, change.names] = ["..", []];
    }
    for (const { names } of shown) for (const name of names) this.names.add(name);
    return render();
  }

  /** A text that may yet be left out, so its names are not counted. */
  private apart(write: () => string): { text: string; names: readonly Term[] } {
    const outer = this.names;
    this.names = new Set();
    const part = { text: write(), names: [...this.names] };
    this.names = outer;
    return part;
  }

  private part(write: () => string): string {
    const { text, names } = this.apart(write);
    if (text.length > this.style.limit && this.style.limit !== NO_LIMIT) return "..";
    for (const name of names) this.names.add(name);
    return text;
  }

  private printed(term: Term): string {
    const limit = this.style.limit === NO_LIMIT ? NO_LIMIT : Math.max(4, this.style.limit / 2);
    const nameOf = (part: Term): string | undefined => this.name(part) ?? this.special(part, part === term);
    const { terms } = this.printer.trace;
    return printTerm(term, {
      plain: !this.style.pearlite,
      limit,
      nameOf: this.style.pearlite ? terms.withViews(nameOf) : nameOf,
    });
  }

  private operand(term: Term): string {
    const changed = this.room-- > 0 ? this.asChanged(term) : "..";
    return changed === undefined ? this.printed(term) : `(${changed})`;
  }

  private name(term: Term): string | undefined {
    const name = term === this.style.opened ? undefined : this.printer.names.of(term);
    if (name !== undefined) this.names.add(term);
    return name;
  }

  /** What reads better than it does in Pearlite. */
  private special(term: Term, isWhole: boolean): string | undefined {
    if (this.room-- <= 0) return "..";
    const read = asRead(term);
    if (read) {
      const text = `${read.what}(${this.printed(handleOf(this.printer.trace.terms.equations, cellNamed(read.name) ?? read.name))})`;
      const moment = this.printer.names.of(read.moment)?.replace(/\w+\)$/, () => `${text})`);
      const label = this.printer.trace.terms.labels.get(read.moment);
      const isLoop = label && "step" in label && label.step && !label.step.statement;
      return (isLoop ? moment?.replace(/^\w+/, "loop") : moment) ?? `${read.isAtEntry ? "old" : "unknown"}(${text})`;
    }
    if (term.kind === "select" && fieldAccess(term.ctor, term.index) === ".unwrap()") {
      const option = this.operand(arg(term));
      return `${isOp(arg(term), "ite") ? `(${option})` : asReceiver(option)}.unwrap()`;
    }
    if (this.style.pearlite && bare(term) !== term) return undefined;
    const changed = isWhole ? undefined : this.asChanged(term);
    if (changed !== undefined) return `(${changed})`;
    if (term.kind !== "construct") return undefined;
    if (term.ctor.sort.role === "borrow" && !this.style.pearlite) return `&mut ${this.operand(arg(term))}`;
    const isAlone = term.args.length === 1;
    return printConstructor(
      term.ctor,
      term.args.map((field) => (isAlone ? this.value(field) : this.part(() => this.operand(field)))),
    );
  }

  private asChanged(term: Term): string | undefined {
    const base = this.printer.trace.terms.labels.has(bare(term)) ? undefined : baseOf(term);
    if (base && writesIn(term) > MAX_WRITES)
      return `${this.printed(base)} with ${writesIn(term)} writes to its elements`;
    const changes = base ? changesFrom(base, term) : [];
    if (!base || changes.length === 0 || changes.some(({ route }) => route.length === 0)) return undefined;
    const start = this.printed(base);
    return this.changes(isOp(base, "ite") ? `(${start})` : start, changes);
  }
}
