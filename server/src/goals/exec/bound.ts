// The limit on an execution that looks for bugs. Paths that go past it are dropped, so such an execution proves nothing.
import type { Cursor } from "../theory/ledger";

/** How many blocks, facts and goals such an execution may grow to. */
const LARGEST = 6000;

export class TooLarge extends Error {}

export class Bound {
  /** What has been cut short. If nothing has, a larger bound gives the same goals. */
  readonly cuts = new Set<"loop" | "recursion">();
  private blocks = 0;

  /** `rounds` limits both the rounds of each loop, and how deeply a function calls itself. */
  constructor(readonly rounds: number) {}

  visit({ ledger }: Cursor): void {
    if (ledger.entries.length + ++this.blocks > LARGEST) throw new TooLarge();
  }
}
