// The tokens of a term that need not parse, and the bounds of its parts.
import type { Offsets } from "../lines";
import { closerOf, isOpener, scan, type Token } from "../pearlite-text";
import { type Fault, type Scene, touches } from "./slip";

export class Reader {
  readonly tokens: readonly Token[];

  constructor(
    readonly scene: Scene,
    private readonly fault: Fault,
  ) {
    this.tokens = scan(scene.text, scene.term.end).tokens.filter(({ start }) => start >= scene.term.start);
  }

  /** The matches of a pattern at the fault. */
  matches(pattern: RegExp): (Offsets & { readonly groups: readonly string[] })[] {
    const { text, term } = this.scene;
    return [...text.slice(term.start, term.end).matchAll(pattern)]
      .map((match) => ({
        start: term.start + match.index,
        end: term.start + match.index + match[0].length,
        groups: [...match],
      }))
      .filter((match) => this.isAtFault(match) && this.tokens.some(({ start }) => start === match.start));
  }

  isAtFault(offsets: Offsets): boolean {
    const { start, end, message } = this.fault;
    // The parser blames the end of a line for what it finds at the start of the next.
    const next = message.endsWith("after this") ? this.tokens.find((token) => token.start >= end) : undefined;
    return touches(offsets, { start, end: next?.start ?? end });
  }

  text(index: number): string {
    return this.tokens[index]?.text ?? "";
  }

  /** From the token `first` up to the token `end`. */
  between(first: number, end: number): Offsets {
    const start = this.tokens[first]?.start ?? this.scene.term.end;
    return { start, end: Math.max(start, this.tokens[end - 1]?.end ?? start) };
  }

  source(first: number, end: number): string {
    const offsets = this.between(first, end);
    return this.scene.text.slice(offsets.start, offsets.end);
  }

  /** The first of these tokens from `index` on that is in no further bracket, or else the end of the bracket. */
  until(index: number, stops: readonly string[]): number {
    let at = index;
    for (; at < this.tokens.length && !stops.includes(this.text(at)) && !")]}".includes(this.text(at)); at++) {
      if (isOpener(this.text(at))) at = closerOf(this.tokens, at);
      else if (this.text(at) === "<" && /^(forall|exists)$/.test(this.text(at - 1))) at = this.binderEnd(at);
    }
    return Math.min(at, this.tokens.length);
  }

  binderEnd(index: number): number {
    for (let at = index, depth = 0; at < this.tokens.length; at++) {
      if (this.text(at) === "<") depth++;
      else if (this.text(at) === ">" && --depth === 0) return at;
    }
    return this.tokens.length;
  }

  /** The first token of the formula that holds the token `index`. */
  formulaStart(index: number): number {
    const starts = [0];
    for (let at = 0; at < index; at++) {
      const text = this.text(at);
      const isBinder = text === "<" && /^(forall|exists)$/.test(this.text(at - 1));
      if (isBinder) at = this.binderEnd(at);
      if (isOpener(text)) starts.push(at + 1);
      else if (")]}".includes(text)) starts.pop();
      else if (isBinder || text === "," || text === ";") starts[starts.length - 1] = at + 1;
    }
    return starts.at(-1) ?? 0;
  }
}
