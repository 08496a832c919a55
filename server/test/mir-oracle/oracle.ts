// Compares every crate that a path stands for, and words the result.
import { createHash } from "node:crypto";
import { basename, relative, resolve } from "node:path";
import { memo } from "../../../shared/src/util";
import { FileStore } from "../../src/project/files";
import { Projects } from "../../src/verify/projects";
import { Tally } from "../../src/verify/tally";
import { compareCrate, type Outcome } from "./compare";
import { type Compiled, compileErased, compileWithCargo, NotCompiled } from "./compile";

export interface Options {
  /** Whether to generate each function's goals too, to find crashes there. */
  readonly goals?: boolean;
  /** Changes the text that rustc is given, to plant a difference. */
  readonly edit?: (text: string) => string;
}

/** `folder` takes what rustc and Cargo write. */
export function comparePath(path: string, folder: string, { goals = false, edit }: Options = {}): Outcome[] {
  const files = new FileStore();
  const projects = new Projects(files, new Tally(), () => ({ features: [], strict: false }));
  return projects.scopesOf(resolve(path)).flatMap((scope) => {
    const { build, target } = scope.project;
    const { source } = target;
    let compiled: Compiled;
    try {
      const isPlain = !source.loose && !build.analyser.types.program.crates.some((crate) => crate.usesCreusot);
      compiled = isPlain ? compileWithCargo(source, folder) : compileErased(source, build.loaded, folder, edit);
    } catch (error) {
      if (!(error instanceof NotCompiled)) throw error;
      const reason = "it is a whole crate that does not compile";
      return [{ name: source.name, file: source.root, line: 1, kind: "skipped", reason, detail: error.message }];
    }
    return compareCrate(build, files, compiled, goals).filter(({ file }) => scope.covers(file));
  });
}

/** About one path in `stride`. A path's lot depends only on its name and the seed, so that new files move no others. */
export function sample(paths: readonly string[], stride: number, seed: number): string[] {
  const lot = (path: string): number =>
    createHash("sha256")
      .update(`${seed} ${basename(path)}`)
      .digest()
      .readUInt32BE();
  return paths.filter((path) => lot(path) % stride === 0);
}

function placeOf({ file, line, name }: Outcome): string {
  return `${relative(".", file)}:${line}: ${name}`;
}

export function describeDifferences(outcomes: readonly Outcome[]): string[] {
  return outcomes.flatMap((outcome) =>
    outcome.kind === "different"
      ? [[placeOf(outcome), ...outcome.differences.map((text) => text.replaceAll("\n", "\n    "))].join("\n  ")]
      : [],
  );
}

export function describeSkips(outcomes: readonly Outcome[]): string[] {
  return outcomes.flatMap((outcome) =>
    outcome.kind === "skipped"
      ? [`${placeOf(outcome)}: skipped, as ${[outcome.reason, outcome.detail ?? []].flat().join(": ")}`]
      : [],
  );
}

export function describeTotals(outcomes: readonly Outcome[]): string[] {
  const count = (kind: Outcome["kind"]): number => outcomes.filter((outcome) => outcome.kind === kind).length;
  const tally = (words: readonly string[], prefix: string): string[] => {
    const counts = new Map<string, string[]>();
    for (const word of words) memo(counts, word, () => []).push(word);
    return [...counts]
      .sort((a, b) => b[1].length - a[1].length)
      .map(([word, all]) => `  ${all.length} ${prefix} ${word}`);
  };
  return [
    `${count("same") + count("different")} compared: ${count("same")} agree and ${count("different")} differ`,
    ...tally(
      outcomes.flatMap((outcome) => (outcome.kind === "same" ? outcome.caveats : [])),
      "agree, but",
    ),
    `${count("skipped")} skipped`,
    ...tally(
      outcomes.flatMap((outcome) => (outcome.kind === "skipped" ? [outcome.reason] : [])),
      "because",
    ),
  ];
}
