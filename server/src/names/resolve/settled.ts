// Keeps a change to a crate's items from spreading. After such a change the crate's tables are filled again, and whatever
// has read them is outdated. So the later stages never read them: they ask small questions, and an unchanged answer stops
// the change there. Reading a table directly is slower, and never wrong.
import { Answers } from "../../db/queries";
import type { Def } from "../defs";
import type { Module } from "../modules";

function isPlain(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function isBroken(value: unknown): value is Def & { kind: "broken" } {
  return typeof value === "object" && value !== null && !isPlain(value) && "kind" in value && value.kind === "broken";
}

/** Compares plain data by its parts, and definitions and text by identity. What stands for an error is made anew each time. */
export function sameAnswer(old: unknown, fresh: unknown): boolean {
  if (old === fresh) return true;
  if (Array.isArray(old) && Array.isArray(fresh))
    return old.length === fresh.length && old.every((each, index) => sameAnswer(each, fresh[index]));
  if (isBroken(old) && isBroken(fresh)) return old.name === fresh.name && sameAnswer(old.diagnostic, fresh.diagnostic);
  if (!isPlain(old) || !isPlain(fresh) || "offset" in old) return false;
  return Object.keys({ ...old, ...fresh }).every((key) => sameAnswer(old[key], fresh[key]));
}

export function newAnswers(): Answers<unknown> {
  return new Answers({ same: sameAnswer });
}

/** Whether the tables of the scope's crate are complete, and nothing is reading them directly. */
export function isSettled({ crate }: Module): boolean {
  const { search } = crate.library;
  return !crate.isLibrary && !crate.isCollecting && !search.isAnswering && search.depth === 0;
}

/** An answer that is made of other settled answers. The `question` must tell all else that it depends on. */
export function remembered<T>(scope: Module, question: string, answer: () => T): T {
  return isSettled(scope)
    ? (scope.answers.get(scope.isRefilled ? question : `${scope.id} ${question}`, answer) as T)
    : answer();
}

/** The answer to a question about the tables, as seen from `scope`. It is worked out again after each change to them. */
export function settled<T>(scope: Module, question: string, answer: () => T): T {
  if (!isSettled(scope)) return answer();
  const { crate } = scope;
  const { search } = crate.library;
  return remembered(scope, question, () => {
    crate.settle();
    search.isAnswering = true;
    try {
      return answer();
    } finally {
      search.isAnswering = false;
    }
  });
}
