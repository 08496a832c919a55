// All the guesses at one helper's postconditions that type, and that none of its sampled calls refutes.
import { nth } from "../../../../shared/src/util";
import { isSequence } from "../../explain/fixes/source";
import { as } from "../../explain/replay/data";
import type { FnDef, ModuleDef } from "../../names/defs";
import { builtinOf, isLangAdt } from "../../types/lang";
import type { Binding, Body, Expr } from "../../types/tree";
import type { Types } from "../../types/types";
import { Bench, readAt, type Spot } from "../bench";
import { implication } from "../guesses/claims";
import { Runner } from "../runner";
import type { Sample } from "../samples";
import { parametersOf, sampleCalls } from "./calls";
import { bounds, type Column, divisions, equations, splitsOf, untold } from "./numbers";
import { isAlike, type Place, placesOf, view } from "./places";
import { aboutSequences, chosenElements } from "./sequences";
import { type Call, callsOf, readings } from "./wishes";

/** What the caller brings. */
export interface Vocabulary {
  /** Where the names of `logic` are in scope. */
  readonly scope: ModuleDef | undefined;
  readonly logic: readonly FnDef[];
  readonly wishes: readonly Expr[];
  readonly constants: readonly bigint[];
}

/** Where two would do, the earlier is the one to show. */
export interface Candidates {
  readonly general: readonly string[];
  /** Those that hold only under some comparison of the inputs. They are many, and seldom needed. */
  readonly conditional: readonly string[];
}

/** Some of the calls, told apart by their results or by whether a sequence is empty. */
interface Case {
  readonly samples: readonly Sample[];
  readonly outputs: readonly Binding[];
  readonly isOfResult: boolean;
  readonly wrap: (text: string) => string;
}

const MOST_COLUMNS = 20;

export function spotOf(types: Types, def: FnDef, scope: ModuleDef | undefined, more: readonly Binding[] = []): Spot {
  const contract = types.contract(def);
  const variables = [...new Set([...parametersOf(contract), contract.result, ...more])];
  return { keyword: def.span, variables, scope, changed: new Set(), atEntry: new Map(), before: new Map() };
}

function casesOfResult({ types, def, samples, site }: Bench<Spot>): readonly Case[] {
  const { result } = types.contract(def);
  const { ty } = result;
  const where = (premise: string, holds: (sample: Sample) => boolean): Case => ({
    samples: samples.filter(holds),
    outputs: [],
    isOfResult: true,
    wrap: (text) => implication(premise, text),
  });
  if (ty.kind === "bool")
    return [true, false].map((it) => where(it ? "result" : "!result", ({ values }) => values.get(result) === it));
  const isOption = isLangAdt(types.program, ty, "Option");
  if (ty.kind !== "adt" || !(isOption || isLangAdt(types.program, ty, "Result"))) return [];
  const name = ["found", "value", "payload"].find((it) => !site.variables.some((each) => each.name === it)) ?? "found_";
  return ty.def.variants.map(({ name: variant, index, fields }): Case => {
    const isIt = ({ values }: Sample): boolean => as("data", values.get(result))?.index === index;
    if (fields.length === 0) return where(`result == ${variant}`, isIt);
    const payload = { ...result, name, ty: nth(ty.args, variant === "Err" ? 1 : 0) };
    const opened = samples.filter(isIt).map((sample) => {
      const value = nth(as("data", sample.values.get(result))?.fields ?? [], 0);
      return { ...sample, values: new Map(sample.values).set(payload, value) };
    });
    const wrap = (text: string): string => `match result { ${variant}(${name}) => ${text}, _ => true }`;
    return { samples: opened, outputs: [payload], isOfResult: true, wrap };
  });
}

/** A helper without a precondition often gives something useless on an empty sequence, or past its end. */
function casesOfInputs(bench: Bench<Spot>, places: readonly Place[], outputs: readonly Binding[]): readonly Case[] {
  const inputs = places.filter(({ role }) => role === "input");
  const indices = inputs.filter(({ ty }) => ty.kind === "int" && ty.type.name === "usize").slice(0, 2);
  const lengths = inputs.flatMap((it) => (isSequence(it.ty) ? `${view(it)}.len()` : [])).slice(0, 2);
  const premises = [
    ...lengths.flatMap((length) => [`0 < ${length}`, ...indices.map((index) => `${view(index)} <= ${length}`)]),
    ...inputs.flatMap(({ text, ty }) => (ty.kind === "bool" ? [text, `!${text}`] : [])),
  ];
  return premises.flatMap((premise) => {
    const samples = bench.where(premise);
    const wrap = (text: string): string => implication(premise, text);
    return samples.length < bench.samples.length ? { samples, outputs, isOfResult: false, wrap } : [];
  });
}

function columnsOf(bench: Bench<Spot>, places: readonly Place[], calls: readonly Call[]): readonly Column[] {
  const measures = places.flatMap((place) => {
    const { ty, role, before } = place;
    const ways = ty.kind === "int" ? [view] : [(it: Pick<Place, "text">) => `${view(it)}.len()`];
    const isSigned = ty.kind === "int" && ty.type.min < 0n;
    return ways.map((way) => ({ text: way(place), role, before: before && way({ text: before }), isSigned }));
  });
  const all = [
    ...measures.map((it) => ({ ...it, isPlain: !it.text.includes("[") })),
    ...calls.map((it) => ({ ...it, isPlain: false, isSigned: true })),
  ];
  return all
    .filter(({ text }) => builtinOf(bench.typed(text)?.ty ?? { kind: "never" }) === "int")
    .map((it) => ({ ...it, values: bench.numbers(it.text) ?? [] }))
    .slice(0, MOST_COLUMNS);
}

/** That an output is as it was, or is some input, and the same for the logic functions that give no number. */
function identities(places: readonly Place[], calls: readonly Call[]): readonly string[] {
  const outputs = places.filter(({ role }) => role === "output");
  const others = (place: Place): readonly Place[] =>
    places.filter((it) => it.role !== "output" && place.ty.kind !== "int" && isAlike(it.ty, place.ty));
  const given = calls.filter(({ role }) => role === "input");
  return [
    ...outputs.flatMap((place) => (place.before && !isSequence(place.ty) ? `${place.text} == ${place.before}` : [])),
    ...outputs.flatMap((place) =>
      isSequence(place.ty) ? [] : others(place).map((it) => `${place.text} == ${it.text}`),
    ),
    // An input can be among these, if the helper does not return otherwise.
    ...places.flatMap(({ text, ty }) => (ty.kind === "bool" ? [text, `!${text}`] : [])),
    ...outputs.flatMap((place) =>
      given.map(({ text }) => `${isSequence(place.ty) ? view(place) : place.text} == ${text}`),
    ),
    ...calls.flatMap(({ text, role, before }) => [
      ...(role === "output" ? [text, `!${text}`] : []),
      ...(before ? [`${text} == ${before}`, `${before} ==> ${text}`] : []),
    ]),
  ];
}

/** That a truth value is a comparison of the inputs, or tells whether one is divisible. */
function decisions(
  places: readonly Place[],
  columns: readonly Column[],
  constants: readonly bigint[],
): readonly string[] {
  const flags = places.filter(({ role, ty }) => role === "output" && ty.kind === "bool");
  if (flags.length === 0) return [];
  const remainders = divisions(columns, constants).filter(({ text }) => text.includes("%"));
  const tests = [
    ...splitsOf(columns, constants).map(({ text }) => text),
    ...remainders.flatMap(({ text }) => [`${text} == 0`, `${text} != 0`]),
  ];
  return flags.flatMap(({ text }) => tests.map((test) => `${text} == (${test})`));
}

/** Yields wherever it can be paused. */
export function* guessesFor(types: Types, def: FnDef, body: Body, vocabulary: Vocabulary): Generator<void, Candidates> {
  const { scope, logic, wishes, constants } = vocabulary;
  const contract = types.contract(def);
  const params = parametersOf(contract);
  const { places: own, settled, inner } = placesOf(types, def, params, [contract.result]);
  const spot = spotOf(types, def, scope);
  const runner = new Runner(types, def, body);
  const premises = settled.flatMap((text) => readAt(types, def, spot, text) ?? []);
  const samples = yield* sampleCalls(runner, contract, premises, constants);
  const guarded = (text: string): string =>
    settled.length > 0 && inner.some((place) => text.includes(place)) ? `${settled.join(" && ")} ==> ${text}` : text;

  const known = new Set<string>();
  const general: string[] = [];
  function* guess({ samples: some, outputs, isOfResult, wrap }: Case): Generator<void, readonly Column[]> {
    const bench = new Bench(types, def, spotOf(types, def, scope, outputs), some, runner.at);
    const named = placesOf(types, def, params, outputs).places;
    const places = [...named, ...chosenElements(named)];
    const calls = logic.flatMap((callee) => callsOf(types, callee, named));
    const columns = columnsOf(bench, places, calls);
    const told = columns.filter(({ values }) => values.length > 0);
    const unknown = columns.filter(({ text, values }) => values.length > 0 || !text.includes("["));
    const single = [
      ...identities(
        places,
        calls.filter((call) => !columns.some(({ text }) => text === call.text)),
      ),
      ...equations(told, constants),
      ...decisions(places, told, constants),
      ...wishes.flatMap((wish) => readings(bench, wish, named, isOfResult)),
      ...(isOfResult ? calls.flatMap(({ text }) => [text, `!${text}`]) : []),
      ...bounds(told, constants, true),
      ...untold(unknown, some.length),
    ];
    const kept = new Set<string>();
    const refuted = new Set<string>();
    const holds = (text: string): boolean =>
      known.has(text) || kept.has(text) || (!refuted.has(text) && (bench.mayHold(text) || !refuted.add(text)));
    const elementwise = some.length > 0 ? aboutSequences(bench, places, constants, isOfResult) : [];
    for (const texts of [...single.map((text) => [text]), ...elementwise]) {
      const text = texts.find(holds);
      if (text !== undefined && !known.has(text)) kept.add(text);
      yield;
    }
    general.push(...[...kept].map((text) => guarded(wrap(text))));
    if (some === samples) for (const text of kept) known.add(text);
    return told;
  }

  const whole = new Bench(types, def, spot, samples, runner.at);
  const columns = yield* guess({ samples, outputs: [contract.result], isOfResult: false, wrap: (text) => text });
  for (const each of [...casesOfResult(whole), ...casesOfInputs(whole, own, [contract.result])]) {
    if (each.samples.length > 0 || samples.length === 0) yield* guess(each);
    else if (each.isOfResult) general.push(each.wrap("false"));
  }
  const conditional = conditionals(whole, columns, constants).map(guarded);
  return { general: [...new Set(general)], conditional };
}

/** Each under the widest comparison that makes it true. */
function conditionals(bench: Bench<Spot>, columns: readonly Column[], constants: readonly bigint[]): readonly string[] {
  const found = new Map<string, (readonly boolean[])[]>();
  return splitsOf(columns, constants).flatMap(({ text: premise, holds }) => {
    const some = columns.map((column) => ({ ...column, values: column.values.filter((_, index) => holds[index]) }));
    return [...new Set([...equations(some, constants), ...bounds(some, constants, false)])].flatMap((text) => {
      const wider = found.get(text) ?? [];
      if (wider.some((other) => holds.every((it, index) => !it || other[index])) || bench.mayHold(text)) return [];
      found.set(text, [...wider, holds]);
      return `${premise} ==> ${text}`;
    });
  });
}
