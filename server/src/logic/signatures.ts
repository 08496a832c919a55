// The sort of each operator's result, and the check that its arguments fit.
import { unreachable } from "../../../shared/src/util";
import { baseSort, BOOL, INT, REAL, seqSort } from "./sorts";
import type { Op, Sort, Term } from "./term";

/** Throws on an ill-sorted application. */
export function resultSort(name: Op, args: readonly Term[]): Sort {
  const sort = signature(name, args[0]?.sort ?? BOOL, args[1]?.sort ?? BOOL, args.length);
  if (sort?.length === args.length + 1 && args.every((arg, index) => arg.sort === sort[index + 1])) return sort[0];
  throw illSorted(name, args);
}

export function illSorted(name: string, args: readonly Term[]): Error {
  return new Error(`ill-sorted term: ${name}(${args.map((arg) => `${arg.sort.name}#${arg.sort.id}`).join(", ")})`);
}

/** The result, then the parameters, given the sorts of the first two arguments. */
function signature(name: Op, a: Sort, b: Sort, count: number): readonly [Sort, ...Sort[]] | undefined {
  const number = a === REAL ? REAL : INT;
  switch (name) {
    case "not":
      return [BOOL, BOOL];
    case "and":
    case "or":
      return [BOOL, ...new Array<Sort>(count).fill(BOOL)];
    case "implies":
      return [BOOL, BOOL, BOOL];
    case "ite":
      return [b, BOOL, b, b];
    case "eq":
      return [BOOL, a, a];
    case "add":
    case "sub":
    case "mul":
    case "div":
      return [number, number, number];
    case "rem":
    case "ediv":
    case "emod":
      return [INT, INT, INT];
    case "neg":
      return [number, number];
    case "lt":
    case "le":
      return [BOOL, number, number];
    case "toReal":
      return [REAL, INT];
    case "unwrap":
      return a.kind === "machine" || a.kind === "char" || a.kind === "sized" ? [baseSort(a), a] : undefined;
    case "bitNot":
      return a.kind === "machine" ? [a, a] : undefined;
    case "bitAnd":
    case "bitOr":
    case "bitXor":
      return a.kind === "machine" ? [a, a, a] : undefined;
    case "shl":
    case "shr":
    case "rotl":
    case "rotr":
      return a.kind === "machine" ? [a, a, INT] : undefined;
    case "countOnes":
    case "leadingZeros":
    case "trailingZeros":
      return a.kind === "machine" ? [INT, a] : undefined;
    case "fadd":
    case "fsub":
    case "fmul":
    case "fdiv":
      return a.kind === "float" ? [a, a, a] : undefined;
    case "fneg":
      return a.kind === "float" ? [a, a] : undefined;
    case "flt":
    case "fle":
    case "feq":
      return a.kind === "float" ? [BOOL, a, a] : undefined;
    case "singleton":
      return [seqSort(a), a];
    case "len":
      return a.kind === "seq" ? [INT, a] : undefined;
    case "at":
      return a.kind === "seq" ? [a.element, a, INT] : undefined;
    case "update":
      return a.kind === "seq" ? [a, a, INT, a.element] : undefined;
    case "concat":
      return a.kind === "seq" ? [a, a, a] : undefined;
    case "subsequence":
      return a.kind === "seq" ? [a, a, INT, INT] : undefined;
    case "count":
      return a.kind === "seq" ? [INT, a, a.element] : undefined;
    case "permutation":
      return a.kind === "seq" ? [BOOL, a, a] : undefined;
    case "get":
      return a.kind === "map" ? [a.value, a, a.key] : undefined;
    case "set":
      return a.kind === "map" ? [a, a, a.key, a.value] : undefined;
    // Their arguments do not tell their sort, so each has a builder of its own.
    case "wrap":
    case "truncate":
    case "empty":
    case "floatOfBits":
      return undefined;
    default:
      return unreachable(name);
  }
}
