// The two operators of early Pearlite. Neither is valid today, so they are read in every crate.
import type { Cursor } from "./parse/cursor";
import { isPunct } from "./tokens";

/** Takes the `@` of `@x`, which is now written `x@`. */
export function eatPrefixView(p: Cursor): boolean {
  return p.mode === "logic" && p.eat("@");
}

/** Whether the `==` that comes next is the start of `===`, which is now written `==`. */
export function isTripleEquals(p: Cursor): boolean {
  return p.mode === "logic" && isPunct(p.peek(2), "=");
}
