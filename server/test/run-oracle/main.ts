// `npm run oracle:runs -- PATH...`: compares the confirmed counterexamples of .rs files with their compiled runs.
import { Solver } from "../../src/solver/solver";
import { compareRuns, sourcesIn } from "./oracle";

async function main(paths: readonly string[]): Promise<number> {
  if (paths.length === 0) throw new Error("name at least one .rs file or folder");
  const solver = new Solver();
  try {
    const { confirmed, compared, panics, values, differences } = await compareRuns(paths.flatMap(sourcesIn), solver);
    const totals = `${compared} of ${confirmed} confirmed counterexamples run: ${panics} panics and ${values} values compared`;
    console.log([...differences, `${totals}, ${differences.length} differences`].join("\n"));
    return differences.length > 0 ? 1 : 0;
  } finally {
    await solver.dispose();
  }
}

main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 2;
  },
);
