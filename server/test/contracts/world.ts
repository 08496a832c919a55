// One run as the logic sees it: its values, and the meaning of what the library leaves uninterpreted. A closure is the
// number of its calls so far, an opaque value is its identity and its view, and a finite map or set is a sorted list.
import { memo, must, nth } from "../../../shared/src/util";
import { and, eq, FALSE, TRUE, variable } from "../../src/logic/build";
import type { FnSymbol, Sort, Term, Variable } from "../../src/logic/term";
import { floatFromBits } from "../../src/logic/value";
import { as, asInt, hole, record, seq, settled, type Datum } from "../../src/explain/replay/data";
import type { Application, Bindings, Closed } from "../../src/explain/replay/evaluate";
import type { Json, Run } from "./execute";
import { Search } from "./search";

/** A term over variables that stand for values of a run. */
export interface Formula {
  readonly term: Term;
  readonly params: readonly Variable[];
}

/** What the types of a call say about its sorts. */
export interface Models {
  isClosure(sort: Sort): boolean;
  /** `yields(iter, items)`, for an iterator with a specification. */
  yields(sort: Sort): Formula | undefined;
  /** The sort of the view of an opaque type. For a map or a set, also the deep model of a key and the sort of a value. */
  view(sort: Sort): { readonly sort: Sort; readonly key?: Formula; readonly value?: Sort };
}

export function closed({ term, params }: Formula, values: readonly Datum[]): Closed {
  return { term, bindings: new Map(params.map((param, i) => [param, nth(values, i)])) };
}

/** The states of the `n`th closure start at `n` times this. */
const STATES = 1000n;

/** Text that is the same for equal values; `undefined` while there is a hole. */
function keyOf(datum: Datum): string | undefined {
  const at = settled(datum);
  if (typeof at !== "object") return String(at);
  const parts = (at.kind === "seq" ? at.items : at.kind === "data" ? at.fields : undefined)?.map(keyOf);
  return !parts || parts.includes(undefined) ? undefined : `${at.kind === "data" ? at.index : ""}(${parts.join()})`;
}

type Entry = readonly [key: Datum, value: Datum];

function table(entries: readonly Entry[]): Datum | undefined {
  const byKey = new Map(entries.map((entry) => [keyOf(entry[0]), record(entry)]));
  return byKey.has(undefined) ? undefined : seq([...byKey.keys()].sort().map((key) => must(byKey.get(key))));
}

function entriesOf(datum: Datum | undefined): Entry[] | undefined {
  return as("seq", datum)?.items.map((item) => must(as("data", item)).fields as Entry);
}

const isFinite = (sort: Sort | undefined): boolean => /^F(Map|Set)</.test(sort?.name ?? "");

/** The functions of `FMap` and `FSet`, on the entries of the first argument. */
const FINITE: Readonly<Partial<Record<string, (own: Entry[], args: readonly Datum[]) => Datum | undefined>>> = {
  len: (own) => BigInt(own.length),
  insert: (own, args) => table([...own, [nth(args, 1), args[2] ?? true]]),
  remove: (own, args) => combine(own, [[nth(args, 1), true]], false),
  union: (own, args) => entriesOf(args[1]) && table([...own, ...must(entriesOf(args[1]))]),
  intersection: (own, args) => combine(own, entriesOf(args[1]), true),
  difference: (own, args) => combine(own, entriesOf(args[1]), false),
};

/** The entries of `own` whose keys `others` has, or lacks. */
function combine(own: readonly Entry[], others: readonly Entry[] | undefined, shared: boolean): Datum | undefined {
  const keys = new Set(others?.map(([key]) => keyOf(key)));
  return !others || keys.has(undefined) ? undefined : table(own.filter(([key]) => keys.has(keyOf(key)) === shared));
}

export class World extends Search {
  /** What is known of the iterators among the values, of which only the items were seen. */
  readonly observations: Closed[] = [];
  private readonly numbers = new Set<bigint>(Array.from({ length: 14 }, (_, i) => BigInt(i - 1)));
  /** The deep models of the keys of maps and sets. */
  private readonly keys = new Map<Sort, Datum[]>();

  constructor(
    private readonly run: Run,
    private readonly models: Models,
  ) {
    super();
    for (const [number] of JSON.stringify(run).matchAll(/(?<=")-?\d+(?=")/g)) {
      for (const step of [-1n, 0n, 1n]) this.numbers.add(BigInt(number) + step);
    }
  }

  decode(json: Json, sort: Sort): Datum {
    if (json === null) return hole();
    if (typeof json === "boolean") return json;
    if (typeof json === "string") {
      return sort.kind === "float" ? { kind: "float", value: floatFromBits(BigInt(json), sort.bits) } : BigInt(json);
    }
    if ("final" in json) return this.decode(nth(this.run.finals, json.final), sort);
    if ("closure" in json) return BigInt(json.closure) * STATES;
    if ("yields" in json) return this.iterator(json.yields, sort);
    if ("view" in json) return record([BigInt(json.identity), this.view(json.view, sort)]);
    if (sort.kind !== "data") {
      const items = must("variant" in json ? undefined : json, `a list for ${sort.name}`);
      return seq(items.map((item) => this.decode(item, must("element" in sort ? sort.element : undefined, sort.name))));
    }
    // A model such as that of `String` wraps the list that is observed.
    const { variant, fields } = "variant" in json ? json : { variant: "", fields: [json] };
    const ctor = must(sort.constructors.find(({ name }) => sort.role !== "enum" || name === variant));
    return record(
      ctor.fields.map((field, i) => this.decode(fields[i] ?? null, field.sort)),
      ctor.index,
    );
  }

  override value(term: Term, bindings: Bindings): Datum | undefined {
    if (term.kind === "op" && term.op === "get") this.shapeMapping(nth(term.args, 0), bindings);
    if (term.kind !== "apply" || !this.isNative(term.symbol)) return super.value(term, bindings);
    const body = this.unfold(term, bindings);
    return body && this.value(body.term, body.bindings);
  }

  override unfold(term: Application, bindings: Bindings): Closed | undefined {
    const { symbol } = term;
    if (!this.isNative(symbol)) return super.unfold(term, bindings);
    if (["precondition", "inv"].includes(symbol.name)) return { term: TRUE, bindings };
    const args = term.args.map((it) => this.value(it, bindings));
    if (!args.every((it) => it !== undefined)) return undefined;
    if (symbol.name.startsWith("postcondition")) return this.call(symbol, args);
    const value = this.native(symbol, args);
    const name = variable(symbol.name, symbol.result);
    return value === undefined ? undefined : closed({ term: name, params: [name] }, [value]);
  }

  protected candidates(sort: Sort): readonly Datum[] | undefined {
    if (this.models.isClosure(sort)) {
      return this.run.calls.flatMap((calls, i) => [...calls, null].map((_, n) => BigInt(i) * STATES + BigInt(n)));
    }
    const numbers = [...this.numbers];
    if (sort.kind === "machine") return numbers.filter((n) => sort.type.min <= n && n <= sort.type.max);
    if (sort.kind === "char") return numbers.filter((n) => n >= 0n && n <= 0x10ffffn && n >> 11n !== 0x1bn);
    return sort.kind === "int" ? numbers : this.keys.get(sort);
  }

  private iterator(items: readonly Json[], sort: Sort): Datum {
    const [iter, yields] = [hole(), this.models.yields(sort)];
    if (yields) this.observations.push(closed(yields, [iter, this.decode(items, nth(yields.params, 1).sort)]));
    return iter;
  }

  private view(json: Json, of: Sort): Datum {
    const { sort, key, value } = this.models.view(of);
    if (!key) return this.decode(json, sort);
    const entries = (json as readonly Json[]).map((entry): Entry => {
      const parts = value ? (entry as { fields: readonly Json[] }).fields : [entry];
      const { term, bindings } = closed(key, [this.decode(nth(parts, 0), nth(key.params, 0).sort)]);
      return [must(this.value(term, bindings)), value ? this.decode(nth(parts, 1), value) : true];
    });
    memo(this.keys, key.term.sort, () => []).push(...entries.map(([model]) => model));
    return table(entries) ?? hole();
  }

  /** A `Mapping` that is only said to exist has a hole for each key. */
  private shapeMapping(map: Term, bindings: Bindings): void {
    const open = map.kind === "variable" ? as("hole", bindings.get(map)) : undefined;
    const values = new Map<string, Datum>();
    const get = (key: Datum): Datum | undefined => {
      const text = keyOf(key);
      return text === undefined ? undefined : memo(values, text, hole);
    };
    if (open) this.trail.unify(open, { kind: "map", get });
  }

  private isNative({ name, params: [first], result }: FnSymbol): boolean {
    if (first && this.models.isClosure(first))
      return /^(precondition|postcondition.*|hist_inv|inv|resolve)$/.test(name);
    if (name === "view") return first?.kind === "opaque";
    if (name === "empty") return isFinite(result);
    return (
      name === "from_code" || name === "to_utf8" || (isFinite(first) && (name === "contents_logic" || name in FINITE))
    );
  }

  /** Whether the closure's next call had these arguments and this result. */
  private call({ name, params }: FnSymbol, args: readonly Datum[]): Closed | undefined {
    const state = asInt(args[0]);
    if (state === undefined) return undefined;
    const calls = nth(this.run.calls, Number(state / STATES));
    const logged = calls[Number(state % STATES)];
    if (!logged) return { term: FALSE, bindings: new Map() };
    const real = [this.decode(logged[0], nth(params, 1)), this.decode(logged[1], nth(params, -1))];
    const expected = name === "postcondition_mut" ? [nth(real, 0), state + 1n, nth(real, 1)] : real;
    const pairs = params.slice(1).map((sort) => [variable("given", sort), variable("real", sort)] as const);
    const values = expected.flatMap((value, i) => [nth(args, i + 1), value]);
    return closed({ term: and(...pairs.map((pair) => eq(...pair))), params: pairs.flat() }, values);
  }

  private native({ name, result }: FnSymbol, args: readonly Datum[]): Datum | undefined {
    const [first, number] = [args[0], asInt(args[0])];
    if (name === "empty") return seq([]);
    if (name === "view") return as("data", first)?.fields[1];
    if (number !== undefined) {
      if (name === "from_code") return number;
      if (name === "to_utf8") return seq([...Buffer.from(String.fromCodePoint(Number(number)))].map(BigInt));
      if (name === "resolve") return number % STATES === BigInt(nth(this.run.calls, Number(number / STATES)).length);
      const later = asInt(args[1]);
      return later === undefined ? undefined : number <= later && number / STATES === later / STATES;
    }
    const own = entriesOf(first);
    if (!own || result.kind !== "map") return own && FINITE[name]?.(own, args);
    const option = (variant: string, fields: Datum[]): Datum =>
      record(
        fields,
        result.value.kind === "data" ? result.value.constructors.findIndex((it) => it.name === variant) : 0,
      );
    const get = (key: Datum): Datum | undefined => {
      if (keyOf(key) === undefined) return undefined;
      const found = own.find(([other]) => keyOf(other) === keyOf(key));
      if (result.value.kind === "bool") return found !== undefined;
      return found ? option("Some", [found[1]]) : option("None", []);
    };
    return { kind: "map", get };
  }
}
