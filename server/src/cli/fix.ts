// `--fix`: writes the inferred clauses into the files that were checked.
import { readFileSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import type { Workspace } from "../ide/api";
import { InputError } from "../project/input-error";
import { encodeLike } from "../syntax/decode";

/** Gives the files that it changed. What cannot be written is reported only if no further pass follows. */
export async function writeInferred(workspace: Workspace, isLast: boolean): Promise<readonly string[]> {
  const [changed, skipped]: [string[], string[]] = [[], []];
  for (const file of workspace.files()) {
    const fixed = await workspace.fixed(file);
    if (!fixed) continue;
    const name = relative(process.cwd(), file);
    skipped.push(...fixed.skipped);
    if (fixed.written.length === 0) continue;
    try {
      const bytes = readFileSync(file);
      if (!bytes.equals(encodeLike(bytes, fixed.before))) throw new Error("it has changed since it was checked");
      writeFileSync(file, encodeLike(bytes, fixed.after));
    } catch (error) {
      throw new InputError(`cannot write \`${name}\`: ${error instanceof Error ? error.message : String(error)}`);
    }
    process.stderr.write(`${name}: wrote what was inferred for ${fixed.written.map((it) => `\`${it}\``).join(", ")}\n`);
    changed.push(file);
  }
  for (const name of isLast || changed.length === 0 ? skipped : [])
    process.stderr.write(`warning: what was inferred for \`${name}\` does not verify when it is written down\n`);
  return changed;
}
