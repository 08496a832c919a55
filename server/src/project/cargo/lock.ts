// `Cargo.lock`: the version and the source that Cargo has chosen for each dependency.
import { memo } from "../../../../shared/src/util";
import { table, text, type TomlFiles } from "../toml";

export interface Locked {
  readonly name: string;
  readonly version: string;
  /** Such as `registry+URL` or `git+URL#COMMIT`. A package that is found by its path has none. */
  readonly source: string | undefined;
  /** `[replace]` puts another in its place. */
  readonly isReplaced: boolean;
  /** Each is a name, with a version and a source where those are needed to tell two apart. */
  readonly dependencies: readonly string[];
}

export class Lock {
  private readonly byName = new Map<string, Locked[]>();
  private readonly unusedPatches: readonly unknown[];

  constructor(files: TomlFiles, file: string) {
    const toml = files.read(file);
    this.unusedPatches = [table(toml?.patch).unused ?? []].flat();
    for (const entry of [toml?.package ?? []].flat().map(table)) {
      const [name, version] = [text(entry.name), text(entry.version)];
      if (name === undefined || version === undefined) continue;
      memo(this.byName, name, () => []).push({
        name,
        version,
        source: text(entry.source),
        isReplaced: entry.replace !== undefined,
        dependencies: [entry.dependencies ?? []].flat().flatMap((each) => text(each) ?? []),
      });
    }
  }

  /** The entry of a package that is found by its path. */
  local(name: string, version = "0.0.0"): Locked | undefined {
    return this.byName.get(name)?.find((each) => each.source === undefined && each.version === version);
  }

  /** Whether Cargo has seen this patch, whether or not it took it. */
  knowsPatch(name: string, version = "0.0.0"): boolean {
    const isIt = (each: unknown): boolean => table(each).name === name && table(each).version === version;
    return this.local(name, version) !== undefined || this.unusedPatches.some(isIt);
  }

  dependenciesOf({ dependencies }: Locked): readonly Locked[] {
    return dependencies.flatMap((written) => {
      const [name = "", version, source] = written.split(" ");
      const named = (this.byName.get(name) ?? []).filter((each) => (version ?? each.version) === each.version);
      if (named.length === 1) return named;
      // The commit of a git source is left out here.
      return named.filter((each) => each.source?.split("#")[0] === source?.slice(1, -1).split("#")[0]);
    });
  }

  /** All that these packages depend on, near and far. */
  below(tops: Iterable<Locked>): ReadonlySet<Locked> {
    const reached = new Set([...tops].flatMap((each) => this.dependenciesOf(each)));
    for (const each of reached) for (const next of this.dependenciesOf(each)) reached.add(next);
    return reached;
  }
}
