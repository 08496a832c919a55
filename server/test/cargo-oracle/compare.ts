// Where Portent's reading of a Cargo project differs from Cargo's own.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { must } from "../../../shared/src/util";
import { DEFAULT_CFG, doubtAbout, printOption, VERIFIERS } from "../../src/names/attributes/cfg-options";
import type { CrateSource } from "../../src/names/source";
import { loadCargo } from "../../src/project/cargo/crates";
import { Packages } from "../../src/project/cargo/packages";
import { parseOption } from "../../src/project/cargo/rustflags";
import { Survey } from "../../src/project/survey";
import { TomlFiles } from "../../src/project/toml";
import { Random } from "../fuzz/scope";
import { writeTexts } from "../support/scratch";
import { askCargo, type Compilation, type Question } from "./cargo";
import { generateWorkspace } from "./workspaces";

export type Outcome =
  { readonly refusal: string } | { readonly crates: number; readonly differences: readonly string[] };

function setDifferences(what: string, ours: readonly string[], theirs: readonly string[]): string[] {
  return [
    ...ours.filter((each) => !theirs.includes(each)).map((each) => `only Portent has ${what} ${each}`),
    ...theirs.filter((each) => !ours.includes(each)).map((each) => `only Cargo has ${what} ${each}`),
  ];
}

/** An option that Portent leaves undecided agrees with either answer. */
function cfgDifferences({ features, cfg = DEFAULT_CFG }: CrateSource, compilation: Compilation): string[] {
  const ours = [...cfg.set, ...features.map((value) => ({ name: "feature", value }))].map(printOption);
  const theirs = compilation.cfg
    .map((line) => must(parseOption(line), `an option in ${line}`))
    .filter((option) => ours.includes(printOption(option)) || !doubtAbout(option, cfg));
  return setDifferences("the option", ours, [...theirs, ...VERIFIERS].map(printOption));
}

function crateDifferences(source: CrateSource, compilation: Compilation, all: readonly Compilation[]): string[] {
  const identity = ({ name, root, edition }: CrateSource | Compilation): string[] => [`${name} ${root} ${edition}`];
  const names = source.dependencies.map(({ name }) => name);
  const below = source.dependencies.flatMap(({ name, source: other }) => {
    const used = all.find(({ suffix }) => compilation.externs.get(name)?.includes(`${suffix}.`));
    return other && used ? crateDifferences(other, used, all) : [];
  });
  return [
    ...setDifferences("the crate", identity(source), identity(compilation)),
    ...cfgDifferences(source, compilation),
    ...setDifferences("the dependency", names, [...compilation.externs.keys()]),
    ...below,
  ].map((difference) => `${source.name}: ${difference}`);
}

function compareProject(question: Question): Outcome {
  const answer = askCargo(question);
  if (typeof answer === "string") return { refusal: answer };
  const { compilations } = answer;
  const survey = new Survey(question.environment);
  const { members, problems } = loadCargo(question.manifest, survey, question.features);
  const listed = new Packages(new TomlFiles(survey, "manifest"))
    .membersOf(question.manifest)
    .map(({ manifest }) => manifest);
  const label = ({ name, root }: CrateSource | Compilation): string => `${name} at ${root}`;
  const differences = [
    ...problems.flatMap(({ message, severity }) => (severity === "warning" ? [] : `Portent says: ${message}`)),
    ...setDifferences("the member", listed, answer.members ?? [question.manifest]),
    ...setDifferences("the target", members.map(label), compilations.filter(({ isPrimary }) => isPrimary).map(label)),
    ...members.flatMap((member) => {
      // A member that build scripts use is compiled twice.
      const builds = compilations.filter((each) => label(each) === label(member));
      return (
        builds.map((each) => crateDifferences(member, each, compilations)).sort((a, b) => a.length - b.length)[0] ?? []
      );
    }),
  ];
  return { crates: members.length, differences };
}

/** The workspace of a seed is written to `keep`, or to a folder that is then deleted. */
export function compareSeed(seed: number, keep?: string): Outcome {
  const { texts, manifest, features, environment } = generateWorkspace(new Random(seed));
  const folder = realpathSync(mkdtempSync(join(keep ?? tmpdir(), `workspace-${seed}-`)));
  const { PATH, HOME, RUSTUP_HOME, RUSTUP_TOOLCHAIN } = process.env;
  try {
    writeTexts(folder, texts);
    return compareProject({
      manifest: join(folder, manifest),
      features,
      environment: { PATH, HOME, RUSTUP_HOME, RUSTUP_TOOLCHAIN, CARGO_HOME: join(folder, "home"), ...environment },
      scratch: join(folder, "scratch"),
    });
  } finally {
    if (keep === undefined) rmSync(folder, { recursive: true });
  }
}
