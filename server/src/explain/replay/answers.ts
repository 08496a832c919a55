// The results that a run gives to trusted stubs, such as `fn rand<T>() -> T { unimplemented!() }`. A stub does nothing
// but what its contract says, so its results are inputs of the program. A trusted function with real code is no stub:
// a run in which it returned what that code never does would show a bug that is not there.
import { memo } from "../../../../shared/src/util";
import type { TrustedCall } from "../../goals/theory/goal";
import type { Sort } from "../../logic/term";
import { printValue, type Value } from "../../logic/value";
import type { FnDef } from "../../names/defs";
import type { Model } from "../../solver/solver";
import { locate, type Span, spanText } from "../../syntax/span";

export interface Question {
  readonly def: FnDef;
  readonly span: Span;
  readonly sort: Sort;
}

export interface Answer extends Question {
  readonly value: Value;
}

/** Offers results for a call. The first that meets the contract is taken. */
export type Oracle = (question: Question) => Iterable<Value>;

export interface Answers {
  /** Those for one place in the code are given in order. */
  readonly planned: readonly Answer[];
  /** For where they have run out, or break the contract. */
  readonly improvise?: Oracle;
}

const PLACEHOLDER = /^\{\s*((unimplemented|todo|panic|unreachable)!\s*\(\s*("[^"]*")?\s*\)|loop\s*\{\s*\})\s*;?\s*\}$/;
const MOST_SHOWN = 24;

export function isStub({ ast: { body }, spec, crate }: FnDef): boolean {
  return spec.trusted && !crate.isLibrary && body !== undefined && PLACEHOLDER.test(spanText(body.span));
}

/** It serves one run. */
export function oracleOf({ planned, improvise }: Answers): Oracle {
  const queues = new Map<string, Value[]>();
  const queueAt = (span: Span): Value[] => memo(queues, JSON.stringify(locate(span)), () => []);
  for (const { span, value } of planned) queueAt(span).push(value);
  return function* (question) {
    if (!isStub(question.def)) return;
    yield* queueAt(question.span).splice(0, 1);
    yield* improvise?.(question) ?? [];
  };
}

/** What the calls on the model's path return. */
export function answersIn(model: Model, calls: readonly TrustedCall[]): Answers {
  const planned = calls.flatMap(({ def, span, path, result }) => {
    const value = model.evaluate(path) === true ? model.evaluate(result) : undefined;
    return value === undefined ? [] : { def, span, sort: result.sort, value };
  });
  return { planned };
}

/** Such as "`rand` returns in turn 3, true". */
export function wordAnswers(answers: readonly Answer[]): string {
  const byName = new Map<string, string[]>();
  for (const { def, value, sort } of answers) memo(byName, def.name, () => []).push(printValue(value, sort));
  const listed = (values: readonly string[]): string =>
    values.slice(0, MOST_SHOWN).join(", ") +
    (values.length > MOST_SHOWN ? ` and ${values.length - MOST_SHOWN} more` : "");
  return [...byName]
    .map(([name, values]) => `\`${name}\` returns ${values.length > 1 ? "in turn " : ""}${listed(values)}`)
    .join(" and ");
}
