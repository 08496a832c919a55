// The Rust programs in a page of documentation.
import { must } from "../../../shared/src/util";

/** `fails` is the code in a comment `<!-- fails: CODE -->` on the line before the program. */
export function programsOf(page: string): { text: string; fails?: string }[] {
  const blocks = page.matchAll(/^(?:<!-- fails: (\S+) -->\n)?```rust\n([^]*?)^```/gm);
  return [...blocks].map(([, fails, text]) => ({ text: must(text), fails }));
}
