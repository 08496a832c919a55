// Builds sorts. Structural sorts are shared, so `===` compares them; `opaqueSort` and `dataSort` are fresh each time.
import { INT_TYPES, type IntType } from "../../../shared/src/integers";
import { lazy, must } from "../../../shared/src/util";
import { freshId, WeakTable } from "./intern";
import type { Constructor, DataSort, FnSymbol, Sort, Term } from "./term";

export interface ConstructorShape {
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly sort: Sort }[];
}

const shared = new WeakTable<Sort>();
const sharedData = new WeakTable<DataSort>();

export const BOOL: Sort = { id: freshId(), name: "bool", kind: "bool" };
export const INT: Sort = { id: freshId(), name: "Int", kind: "int" };
export const REAL: Sort = { id: freshId(), name: "Real", kind: "real" };
export const CHAR: Sort = { id: freshId(), name: "char", kind: "char" };
export const UNIT: DataSort = tupleSort([]);

const MACHINE_SORTS: ReadonlyMap<string, Sort> = new Map(
  Object.values(INT_TYPES).map((type) => [type.name, { id: freshId(), name: type.name, kind: "machine", type }]),
);
const F32: Sort = { id: freshId(), name: "f32", kind: "float", bits: 32 };
const F64: Sort = { id: freshId(), name: "f64", kind: "float", bits: 64 };

export function machineSort(type: IntType): Sort {
  return must(MACHINE_SORTS.get(type.name));
}

export function floatSort(bits: 32 | 64): Sort {
  return bits === 32 ? F32 : F64;
}

export function seqSort(element: Sort): Sort {
  return shared.intern(`q${element.id}`, (id) => ({ id, name: short(`Seq<${element.name}>`), kind: "seq", element }));
}

/** `length` is a closed term of sort `int`. Without it the sort is that of slices and vectors. */
export function sizedSort(element: Sort, length?: Term): Sort {
  if (length !== undefined && length.sort !== INT) throw new Error(`an array length of sort ${length.sort.name}`);
  return shared.intern(`z${element.id},${length?.id ?? ""}`, (id) => {
    const size = length === undefined ? "" : `; ${length.kind === "int" ? length.value : "_"}`;
    return { id, name: short(`[${element.name}${size}]`), kind: "sized", element, length };
  });
}

export function mapSort(key: Sort, value: Sort): Sort {
  return shared.intern(`m${key.id},${value.id}`, (id) => ({
    id,
    name: short(`Mapping<${key.name}, ${value.name}>`),
    kind: "map",
    key,
    value,
  }));
}

export function tupleSort(elements: readonly Sort[]): DataSort {
  return sharedData.intern(`t${elements.map((element) => element.id).join()}`, () =>
    dataSort(`(${elements.map((element) => element.name).join(", ")})`, "tuple", () => [
      { name: "", fields: elements.map((sort, index) => ({ name: String(index), sort })) },
    ]),
  );
}

export function borrowSort(to: Sort): DataSort {
  const fields = [
    { name: "current", sort: to },
    { name: "final", sort: to },
    { name: "identity", sort: INT },
  ];
  return sharedData.intern(`b${to.id}`, () => dataSort(`&mut ${to.name}`, "borrow", () => [{ name: "", fields }]));
}

export function opaqueSort(name: string, contents?: () => FnSymbol): Sort {
  return { id: freshId(), name: short(name), kind: "opaque", contents: contents && lazy(contents) };
}

export function dataSort(name: string, role: DataSort["role"], shapes: () => readonly ConstructorShape[]): DataSort {
  const constructors = lazy((): readonly Constructor[] =>
    shapes().map(({ name, fields }, index) => ({ sort, index, name, fields })),
  );
  const sort: DataSort = {
    id: freshId(),
    name: short(name),
    kind: "data",
    role,
    get constructors() {
      return constructors();
    },
  };
  return sort;
}

/** Names are only for people, and polymorphic recursion can double them at each step. */
function short(name: string): string {
  return name.length > 200 ? `${name.slice(0, 198)}..` : name;
}

/** The sort that `unwrap` gives. */
export function baseSort(sort: Sort): Sort {
  if (sort.kind === "machine" || sort.kind === "char") return INT;
  if (sort.kind === "sized") return seqSort(sort.element);
  throw new Error(`${sort.name} wraps no other sort`);
}

export function elementSort(sort: Sort): Sort {
  if (sort.kind === "seq" || sort.kind === "sized") return sort.element;
  throw new Error(`${sort.name} has no elements`);
}

export function intTypeOf(sort: Sort): IntType {
  if (sort.kind === "machine") return sort.type;
  throw new Error(`${sort.name} is not a machine integer`);
}

/** Whether the sort is a subset of `int`. */
export function isScalar(sort: Sort): boolean {
  return sort.kind === "machine" || sort.kind === "char";
}
