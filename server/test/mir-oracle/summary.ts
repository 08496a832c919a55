// What is compared of one body, in words that rustc's MIR and Portent's are both put into.
import type { Graph, Step } from "./traces";

/** Of a function, a constant or a closure. */
export interface Summary {
  /** The types of the result and of the parameters. */
  readonly signature: string;
  /** Each is `name: type`. */
  readonly variables: ReadonlySet<string>;
  /** The types of what a closure holds, by position. */
  readonly captures: ReadonlyMap<number, string>;
  /**
   * The roots of enums and arrays that are dropped in pieces. rustc and Portent choose the pieces differently, and drop them on paths
   * that the variant rules out too, so these drops cannot be compared.
   */
  readonly opened: ReadonlySet<string>;
  readonly graph: Graph;
}

/** The variables that rustc adds for `for`, `?`, `format_args!` and destructuring assignment. */
export const DESUGARED = /^(iter|val|residual|lhs|args)$/;

/** A variable, or without a name any temporary of the type. */
export interface Root {
  readonly name: string | undefined;
  readonly type: string;
}

export function rootKey({ name, type }: Root): string {
  return `${name && !DESUGARED.test(name) ? name : "_"}: ${type}`;
}

/** `owned` is false when the place lies behind a reference. */
export function dropSteps(types: readonly string[], root: Root, owned: boolean, line: number): Step[] {
  const where = owned && root.name && !DESUGARED.test(root.name) ? ` in ${root.name}` : "";
  return types.map((type) => ({ label: `drop ${type}${where}`, line, root: rootKey(root) }));
}

/** Portent's `format!` has an `identity` where std's has none, and it compares pointers and transmutes by a call. */
const TRIVIAL =
  /^std::(convert::identity|mem::transmute)<|^<\*(const|mut) .* as std::cmp::Partial(Eq|Ord)>::(eq|ne|lt|le|gt|ge)$/;

/** `callable` is the type of a value that is called. A reference to it only passes the call on. */
export function valueCallLabel(callable: string): string | undefined {
  if (callable.startsWith("fn(")) return "call through a pointer";
  return callable.startsWith("fn ") ? callLabel(callable.slice(3)) : undefined;
}

export function callLabel(callee: string): string | undefined {
  if (TRIVIAL.test(callee)) return undefined;
  const [, callable, rest] =
    /^<(?:&(?:mut )?)*(.*)( as std::ops::[\w:]*Fn(?:Mut|Once)?<.*>::call(?:_mut|_once)?)$/.exec(callee) ?? [];
  return callable && rest ? (valueCallLabel(callable) ?? `call <${callable}${rest}`) : `call ${callee}`;
}

/** An operation or a cast. Its place among the steps is not compared, as rustc delays one that it assigns to an element. */
export function isOperation({ label }: Step): boolean {
  return /^(compute|cast) /.test(label);
}

/** Logic on `bool` is control flow as often as it is an operation. */
export function operationLabel(operator: string, type: string): string | undefined {
  return type === "bool" ? undefined : `compute ${operator} on ${type}`;
}

export function castLabel(from: string, to: string): string | undefined {
  return from === to ? undefined : `cast ${from} as ${to}`;
}
