// Verifies mutants of verified functions and lists those that survive: `npm run mutate -- FILE.rs...`. A survivor is an
// equivalent program, a weak contract or a fault in Portent.
import { readFileSync } from "node:fs";
import { Solver } from "../../src/solver/solver";
import { createTypes } from "../../src/types/context";
import { createWorkspace } from "../../src/ide/workspace";
import { programOf } from "../support/program";
import { mutantsOf } from "./mutants";

const BUFFER = "untitled:mutant";

async function main(files: readonly string[]): Promise<void> {
  if (files.length === 0) throw new Error("name the files to mutate, as in `npm run mutate -- examples/*.rs`");
  const solver = new Solver({ jobs: 1 });
  const counts = { caught: 0, survived: 0, invalid: 0 };
  try {
    for (const file of files) {
      const source = readFileSync(file, "utf8");
      const lineOf = (offset: number) => source.slice(0, offset).split("\n").length - 1;
      const options = { trigger: "request", cache: false, vacuity: false, timeoutSeconds: 1 } as const;
      const workspace = await createWorkspace(options, {}, solver);
      let version = 0;
      const statusOf = async (text: string, line: number) => {
        workspace.setDocument(BUFFER, text, ++version);
        const at = () => workspace.results(BUFFER).functions.find(({ nameRange }) => nameRange.start.line === line);
        await workspace.verify(BUFFER, { line, character: (text.split("\n")[line] ?? "").indexOf("fn ") + 3 });
        return at()?.status;
      };
      const program = programOf(source);
      const types = createTypes(program);
      for (const def of program.crates.flatMap((crate) => crate.defs)) {
        const mutants = mutantsOf(types, def);
        const line = lineOf(def.span.anchor.offset + def.span.start);
        if (mutants.length === 0 || (await statusOf(source, line)) !== "verified") continue;
        for (const { start, end, text } of mutants) {
          const status = await statusOf(source.slice(0, start) + text + source.slice(end), line);
          counts[
            status === "verified" ? "survived" : status === "failed" || status === "unknown" ? "caught" : "invalid"
          ]++;
          if (status !== "verified") continue;
          const change = `\`${source.slice(start, end).trim()}\` to \`${text.trim()}\``;
          console.log(
            `${file}:${lineOf(start) + 1}: ${def.name}: ${change} in: ${source.split("\n")[lineOf(start)]?.trim() ?? ""}`,
          );
        }
      }
      await workspace.dispose();
    }
  } finally {
    await solver.dispose();
  }
  console.log(`${counts.caught} caught, ${counts.survived} survived, ${counts.invalid} did not compile`);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
});
