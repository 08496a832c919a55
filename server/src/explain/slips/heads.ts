// Slips in the name of the attribute or the macro that holds a term.
import type { FnDef } from "../../names/defs";
import type { Types } from "../../types/types";
import { attempt } from "../../syntax/diagnostic";
import { closerOf, isOpener, scan, type Token } from "../pearlite-text";
import { type Fault, holds, replace, type Slip } from "./slip";

/** Each attribute, what it states, and what other tools call it. */
const ATTRIBUTES: readonly (readonly [string, string, readonly string[]])[] = [
  ["requires", "a precondition", ["pre", "precond", "precondition", "requiring"]],
  ["ensures", "a postcondition", ["post", "postcond", "postcondition", "ensuring"]],
  ["invariant", "a loop invariant", ["loop_invariant", "inv"]],
  ["variant", "a measure for termination", ["decreases", "decrease", "decreasing", "loop_variant", "measure"]],
  ["maintains", "a property that a call keeps", ["preserves"]],
  ["trusted", "a contract that is taken on trust", ["trust", "external_body"]],
  ["logic", "a function for use in contracts", ["spec", "logical"]],
];

/** Whether one letter is missing, extra or wrong, or two have changed places. */
function isNear(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [x, y] = [a.slice(same), b.slice(same)];
  const isSwap = x[0] === y[1] && x[1] === y[0] && x.slice(2) === y.slice(2);
  return isSwap || x.slice(1) === y || x === y.slice(1) || x.slice(1) === y.slice(1);
}

function attributeSlip(name: Token, hasArguments: boolean): Slip | undefined {
  const word = name.text.toLowerCase();
  const isLike = (right: string): boolean => isNear(word, right) || isNear(`${word}s`, right);
  const [right, what] = ATTRIBUTES.find(([each, , others]) => isLike(each) || others.includes(word)) ?? [];
  if (!right || right === name.text || (right !== "logic" && hasArguments === (right === "trusted"))) return undefined;
  const message = `Pearlite has no \`#[${name.text}]\`; ${what} is written \`#[${right}]\``;
  return { message, edits: [replace(name, right)], isCertain: true };
}

function hasComma(tokens: readonly Token[], open: number): boolean {
  for (let at = open + 1, end = closerOf(tokens, open); at < end; at++) {
    const text = tokens[at]?.text ?? "";
    if (isOpener(text)) at = closerOf(tokens, at);
    else if (text === "," && /^"/.test(tokens[at + 1]?.text ?? "")) return true;
  }
  return false;
}

function macroSlip(tokens: readonly Token[], at: number, name: Token, fault: Fault): Slip | undefined {
  const isAtName = holds(name, { start: fault.start, end: fault.start });
  if (name.text === "body_invariant" && isAtName)
    return {
      message: "`body_invariant!` is Prusti's; put `#[invariant(..)]` on the loop, where it holds before the test",
      edits: [],
    };
  const edits = hasComma(tokens, at + 2) ? [] : [replace(name, "proof_assert")];
  if (name.text === "prusti_assert" && isAtName)
    return { message: "`prusti_assert!` is Prusti's; in Pearlite it is `proof_assert!`", edits, isCertain: true };
  const isWithin = name.start <= fault.start && fault.end <= (tokens[closerOf(tokens, at + 2)]?.end ?? 0);
  if (!/^(debug_)?assert$/.test(name.text) || !isWithin || !fault.message.includes("is Pearlite")) return undefined;
  return {
    message: `\`${name.text}!\` takes Rust, which runs; for Pearlite, write \`proof_assert!\``,
    edits,
    isCertain: true,
  };
}

export function headSlip(types: Types, def: FnDef, text: string, fault: Fault): Slip | undefined {
  const { tokens } = scan(text);
  const isImported = ({ text: name }: Token): boolean => {
    const path = { global: false, segments: [{ ident: { name, span: def.span } }], span: def.span };
    return attempt(() => types.program.resolve(def.scope, path, "macro")) !== undefined;
  };
  for (const [at, name] of tokens.entries()) {
    const [hash, next] = [tokens[at - 2], tokens[at + 1]?.text];
    const isAttribute = hash?.text === "#" && tokens[at - 1]?.text === "[" && hash.start === fault.start;
    if (isAttribute && next !== "::" && fault.message.includes("is not an attribute") && !isImported(name))
      return attributeSlip(name, next === "(");
    const slip = next === "!" && tokens[at + 2]?.text === "(" ? macroSlip(tokens, at, name, fault) : undefined;
    if (slip) return slip;
  }
  return undefined;
}
