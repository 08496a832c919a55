// Reads one Cargo.toml: its package, with what that inherits from its workspace, and the workspace's members.
import * as path from "node:path";
import { parse, TomlError } from "smol-toml";
import { memo } from "../../../shared/src/util";
import type { Reader } from "./survey";

export interface Problem {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

export interface Requirement {
  /** The name in the manifest, which features refer to. */
  readonly key: string;
  /** The name of the package, if the key renames it. */
  readonly package: string | undefined;
  /** The manifest of a path dependency. */
  readonly manifest: string | undefined;
  readonly optional: boolean;
  readonly defaultFeatures: boolean;
  readonly features: readonly string[];
}

export interface BuildTarget {
  readonly name: string;
  readonly root: string;
  readonly requiredFeatures: readonly string[];
}

export interface Package {
  readonly manifest: string;
  readonly name: string;
  readonly edition: number;
  readonly features: ReadonlyMap<string, readonly string[]>;
  readonly requirements: readonly Requirement[];
  readonly library: BuildTarget | undefined;
  readonly isProcMacro: boolean;
  readonly binaries: readonly BuildTarget[];
}

type Table = Readonly<Record<string, unknown>>;

const MANIFEST = "Cargo.toml";

function table(value: unknown): Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Table) : {};
}

function text(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

function strings(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((each) => typeof each === "string") : [];
}

export function crateName(name: string): string {
  return name.replaceAll("-", "_");
}

function within(folder: string, relative: string): string {
  return path.isAbsolute(relative) ? relative : path.join(folder, relative);
}

export class Manifests {
  readonly problems: Problem[] = [];
  private readonly tables = new Map<string, Table | undefined>();
  private readonly packages = new Map<string, Package | undefined>();

  constructor(private readonly reader: Reader) {}

  private text(file: string): string | undefined {
    const content = this.reader.content(file);
    return content && "text" in content ? content.text : undefined;
  }

  /** Reports a problem on the first line that has `word`. */
  complain(file: string, word: string, message: string): void {
    const line = (this.text(file) ?? "").split("\n").findIndex((each) => each.includes(word));
    this.problems.push({ file, line: Math.max(line, 0) + 1, message });
  }

  exists(file: string): boolean {
    return this.reader.kind(file) === "file";
  }

  private read(file: string): Table | undefined {
    return memo(this.tables, file, () => {
      const source = this.text(file);
      try {
        return source === undefined ? undefined : parse(source);
      } catch (error) {
        if (!(error instanceof TomlError)) throw error;
        this.problems.push({ file, line: error.line, message: error.message.split("\n")[0] ?? "invalid TOML" });
        return undefined;
      }
    });
  }

  /** The `[workspace]` table that a package inherits from, and its folder. */
  private workspaceOf(manifest: string, given: string | undefined): { folder: string; workspace: Table } {
    const start = within(path.dirname(manifest), given ?? ".");
    for (let folder = start; ; folder = path.dirname(folder)) {
      const workspace = this.read(path.join(folder, MANIFEST))?.workspace;
      if (workspace || folder === path.dirname(folder)) return { folder, workspace: table(workspace) };
    }
  }

  private requirement(manifest: string, key: string, value: unknown, root: string | undefined): Requirement {
    const own = table(value);
    const outer = own.workspace === true ? this.workspaceOf(manifest, root) : undefined;
    const base = outer ? table(table(outer.workspace.dependencies)[key]) : own;
    const folder = text(base.path);
    const defaults = (each: Table): unknown => each["default-features"] ?? each.default_features;
    return {
      key,
      package: text(base.package),
      manifest:
        folder === undefined ? undefined : path.join(within(outer?.folder ?? path.dirname(manifest), folder), MANIFEST),
      optional: own.optional === true,
      defaultFeatures: defaults(base) !== false || defaults(own) === true,
      features: [...strings(base.features), ...strings(own.features)],
    };
  }

  private binaries(folder: string, name: string, toml: Table): BuildTarget[] {
    const bin = path.join(folder, "src", "bin");
    const found = [
      { name, root: path.join(folder, "src", "main.rs") },
      ...this.reader
        .list(bin)
        .map((entry) =>
          entry.endsWith(".rs")
            ? { name: path.basename(entry, ".rs"), root: path.join(bin, entry) }
            : { name: entry, root: path.join(bin, entry, "main.rs") },
        ),
    ].filter(({ root }) => this.exists(root));
    const declared = (Array.isArray(toml.bin) ? toml.bin : []).map(table).map((each): BuildTarget => {
      const own = text(each.name) ?? name;
      const given = text(each.path);
      const usual = found.find((target) => target.name === own)?.root ?? path.join(folder, "src", "main.rs");
      return {
        name: own,
        root: given ? within(folder, given) : usual,
        requiredFeatures: strings(each["required-features"]),
      };
    });
    const isNew = (target: (typeof found)[number]): boolean =>
      table(toml.package).autobins !== false &&
      !declared.some((each) => each.name === target.name || each.root === target.root);
    return [...declared, ...found.filter(isNew).map((target) => ({ ...target, requiredFeatures: [] }))];
  }

  packageAt(manifest: string): Package | undefined {
    return memo(this.packages, manifest, () => {
      const toml = this.read(manifest);
      if (!toml?.package) return undefined;
      const about = table(toml.package);
      const folder = path.dirname(manifest);
      const name = text(about.name) ?? path.basename(folder);
      const root = text(about.workspace);
      const written =
        table(about.edition).workspace === true
          ? table(this.workspaceOf(manifest, root).workspace.package).edition
          : about.edition;
      const edition = written === undefined ? 2015 : /^20\d\d$/.test(text(written) ?? "") ? Number(written) : undefined;
      if (edition === undefined)
        this.complain(manifest, "edition", 'the edition must be a year in quotes, such as "2024"');
      const lib = table(toml.lib);
      const libraryRoot = within(folder, text(lib.path) ?? path.join("src", "lib.rs"));
      // Which platform a table is for does not matter: code that uses its crates has the same condition.
      const lists = [toml, ...Object.values(table(toml.target)).map(table)].map((each) => table(each.dependencies));
      return {
        manifest,
        name,
        edition: edition ?? 2024,
        features: new Map(
          Object.entries(table(toml.features)).map(([feature, implied]) => [feature, strings(implied)]),
        ),
        requirements: lists.flatMap((list) =>
          Object.entries(list).map(([key, value]) => this.requirement(manifest, key, value, root)),
        ),
        library:
          toml.lib || this.exists(libraryRoot)
            ? { name: text(lib.name) ?? name, root: libraryRoot, requiredFeatures: [] }
            : undefined,
        isProcMacro: lib["proc-macro"] === true || lib.proc_macro === true,
        binaries: this.binaries(folder, name, toml),
      };
    });
  }

  /** The folders that a member's pattern stands for. */
  private expand(folder: string, pattern: string): string[] {
    return pattern.split("/").reduce(
      (folders, part) => {
        if (!/[*?]/.test(part)) return folders.map((each) => path.join(each, part));
        const source = part
          .replace(/[.+^${}()|[\]\\]/g, "\\$&")
          .replace(/\*+/g, ".*")
          .replaceAll("?", ".");
        const matches = (name: string): boolean => new RegExp(`^${source}$`).test(name);
        return folders.flatMap((each) =>
          this.reader
            .list(each)
            .filter(matches)
            .map((name) => path.join(each, name)),
        );
      },
      [folder],
    );
  }

  /** The packages that a manifest stands for: its own, and the members of its workspace. */
  membersOf(manifest: string): Package[] {
    const toml = this.read(manifest);
    if (!toml && this.problems.length === 0)
      this.problems.push({ file: manifest, line: 1, message: "cannot read this manifest" });
    const folder = path.dirname(manifest);
    const workspace = table(toml?.workspace);
    const excluded = strings(workspace.exclude).flatMap((pattern) => this.expand(folder, pattern));
    const members = strings(workspace.members).flatMap((pattern) =>
      this.expand(folder, pattern).flatMap((member) => {
        const file = path.join(member, MANIFEST);
        if (this.exists(file)) return excluded.some((each) => path.relative(each, member) === "") ? [] : [file];
        if (!/[*?]/.test(pattern)) this.complain(manifest, pattern, `the member \`${pattern}\` has no ${MANIFEST}`);
        return [];
      }),
    );
    return [...new Set([manifest, ...members])].flatMap((file) => this.packageAt(file) ?? []);
  }
}
