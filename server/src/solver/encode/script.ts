// Turns queries into SMT-LIB, a chunk for each hypothesis. The text of a chunk depends only on the chunks before it, so
// the goals of one function share their common hypotheses: here, in the hashes, and on Z3's stack of assertions.
import * as crypto from "node:crypto";
import { not } from "../../logic/build";
import { meaningOf } from "../../logic/meanings";
import type { FnSymbol, Term } from "../../logic/term";
import { Declarations } from "./declarations";
import type { Lowering } from "./lower";
import type { Query } from "../query";
import { Printer } from "./smt";

export interface Chunk {
  readonly text: string;
  /** Covers this chunk and all before it. */
  readonly hash: string;
}

export interface Encoded {
  /** The last one is the negated goal. */
  readonly chunks: readonly Chunk[];
  /** Identifies the whole text. */
  readonly hash: string;
  readonly symbols: readonly FnSymbol[];
}

interface Frame extends Chunk {
  readonly source: Term;
  /** The state before the frame. */
  readonly mark: number;
  readonly symbolCount: number;
}

/** It is several times as fast on short texts, and came with Node 20.12. */
const { hash } = crypto as Partial<typeof crypto>;

export function digest(text: string): string {
  return hash?.("sha256", text) ?? crypto.createHash("sha256").update(text).digest("hex");
}

export class Script {
  readonly declarations: Declarations;
  private readonly printer: Printer;
  private readonly frames: Frame[] = [];

  constructor(
    readonly lowering: Lowering,
    readable = false,
  ) {
    this.declarations = new Declarations(lowering.profile.bits, readable);
    this.printer = new Printer(this.declarations, lowering);
  }

  /** `check` may throw, to stop work that takes too long. */
  encode({ hypotheses, goal, lemmas }: Omit<Query, "bitwise">, check?: () => void): Encoded {
    const sources = [...lemmas.flatMap((lemma) => meaningOf(lemma).axioms), ...hypotheses, not(goal)];
    const differs = this.frames.findIndex((frame, index) => frame.source !== sources[index]);
    const [dropped] = differs < 0 ? [] : this.frames.splice(differs);
    if (dropped !== undefined) this.undo(dropped);
    for (const source of sources.slice(this.frames.length)) this.push(source, check);
    return {
      chunks: [...this.frames],
      hash: this.frames.at(-1)?.hash ?? "",
      symbols: [...lemmas, ...this.printer.symbols],
    };
  }

  private undo({ mark, symbolCount }: Pick<Frame, "mark" | "symbolCount">): void {
    this.declarations.undo(mark);
    this.printer.symbols.length = symbolCount;
  }

  private push(source: Term, check?: () => void): void {
    const before = { mark: this.declarations.mark, symbolCount: this.printer.symbols.length };
    try {
      this.printer.assert([this.lowering.formula(source)], check);
    } catch (error) {
      this.undo(before);
      throw error;
    }
    const text = this.declarations.take();
    this.frames.push({ source, text, hash: digest((this.frames.at(-1)?.hash ?? "") + text), ...before });
  }
}
