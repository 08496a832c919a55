// Reads packages from their manifests, with what they inherit, and finds the members of a workspace.
import { basename, dirname, join, resolve } from "node:path";
import { memo } from "../../../../shared/src/util";
import { isWithin } from "../files";
import { type Table, table, text, type TomlFiles } from "../toml";
import { foldersMatching, isPattern } from "./glob";
import { editionOf, type Targets, targetsOf } from "./targets";
import { excludes, MANIFEST, packageTable, rootOf } from "./workspaces";
import { checkShape } from "./shape";

export interface Requirement {
  /** The name in the manifest, which features refer to. */
  readonly key: string;
  readonly kind: "normal" | "dev" | "build";
  /** The triple or `cfg(..)` of its `[target]` table. */
  readonly platform: string | undefined;
  /** The name of the package, if the key renames it. */
  readonly package: string | undefined;
  /** The manifest of a path dependency. */
  readonly manifest: string | undefined;
  /** The versions that it takes, such as `1.2`. */
  readonly version: string | undefined;
  /** The name of its registry, if that is not the usual one. */
  readonly registry: string | undefined;
  /** The `reference` is as the lock file has it, such as `branch=main`, or is empty. */
  readonly git: { readonly address: string; readonly reference: string } | undefined;
  readonly optional: boolean;
  /** With `default`, unless it is turned off. */
  readonly features: readonly string[];
}

export interface Package extends Targets {
  readonly manifest: string;
  readonly name: string;
  readonly version: string | undefined;
  /** The native library that its build script stands for. */
  readonly links: string | undefined;
  /** With those that optional dependencies imply. */
  readonly features: ReadonlyMap<string, readonly string[]>;
  readonly requirements: readonly Requirement[];
}

const KINDS = [
  ["normal", "dependencies"],
  ["dev", "dev-dependencies"],
  ["build", "build-dependencies"],
] as const;

export function crateName(name: string): string {
  return name.replaceAll("-", "_");
}

function detailsOf(dependency: unknown): Table {
  return typeof dependency === "string" ? { version: dependency } : table(dependency);
}

export class Packages {
  private readonly known = new Map<string, Package | undefined>();

  constructor(readonly files: TomlFiles) {}

  /** Those that have been read so far. */
  get all(): readonly Package[] {
    return [...this.known.values()].filter((each) => each !== undefined);
  }

  at(manifest: string): Package | undefined {
    return memo(this.known, manifest, () => {
      const toml = this.files.read(manifest);
      if (toml) checkShape(this.files, manifest, toml);
      const about = packageTable(toml);
      if (!toml || !about) return undefined;
      const name = text(about.name) ?? basename(dirname(manifest));
      const field = (key: string): unknown =>
        table(about[key]).workspace === true ? this.inherited(manifest, "package", key).value : about[key];
      const edition = editionOf(this.files, manifest, field("edition"), 2015);
      const requirements = this.requirementsOf(manifest, toml);
      return {
        manifest,
        name,
        version: text(field("version")),
        links: text(about.links),
        features: this.featuresOf(manifest, table(toml.features), requirements),
        requirements,
        ...targetsOf(this.files, { manifest, toml, about, name, edition }),
      };
    });
  }

  /** The packages of the workspace at `root`: its own, those that it lists, and their path dependencies within it. */
  membersOf(root: string): readonly Package[] {
    const { files } = this;
    const workspace = files.read(root)?.workspace;
    const manifests = new Set([root, ...this.listed(root, table(workspace))]);
    for (const member of workspace ? manifests : []) {
      for (const { manifest } of this.at(member)?.requirements ?? []) {
        if (manifest === undefined || excludes(files, root, manifest)) continue;
        if (isWithin(manifest, dirname(root)) || rootOf(files, manifest) === root) manifests.add(manifest);
      }
    }
    return [...manifests].flatMap((manifest) => this.at(manifest) ?? []);
  }

  private listed(root: string, workspace: Table): readonly string[] {
    const { files } = this;
    return files.strings(root, workspace, "members").flatMap((pattern) => {
      const complain = (fault: string): void => files.complain(root, pattern, `the member \`${pattern}\` ${fault}`);
      const folders = foldersMatching(dirname(root), pattern, files.reader);
      if (!folders) complain("has too many folders to search");
      const manifests = (folders ?? []).map((folder) => join(folder, MANIFEST)).filter((file) => files.exists(file));
      if (manifests.length === 0 && !isPattern(pattern)) complain(`has no ${MANIFEST}`);
      else if (manifests.length === 0) files.complain(root, pattern, `\`${pattern}\` matches no package`, "warning");
      const members = manifests.filter((manifest) => !excludes(files, root, manifest));
      const empty = members.find((manifest) => manifest !== root && files.read(manifest) && !this.at(manifest));
      if (empty !== undefined) complain(`has no \`[package]\` in ${empty}`);
      return members;
    });
  }

  private inherited(manifest: string, section: string, key: string): { root: string; value: unknown } {
    const root = rootOf(this.files, manifest);
    const value = table(table(this.files.read(root)?.workspace)[section])[key];
    if (value === undefined) this.files.complain(manifest, key, `\`${key}\` is not in \`[workspace.${section}]\``);
    return { root, value };
  }

  private requirementsOf(manifest: string, toml: Table): readonly Requirement[] {
    const sections: [string | undefined, unknown][] = [[undefined, toml], ...Object.entries(table(toml.target))];
    return sections.flatMap(([platform, section]) =>
      KINDS.flatMap(([kind, heading]) => {
        const list = table(table(section)[heading] ?? table(section)[heading.replace("-", "_")]);
        return Object.entries(list).map(([key, value]) => ({
          key,
          kind,
          platform,
          ...this.requirementOf(manifest, key, detailsOf(value)),
        }));
      }),
    );
  }

  private requirementOf(manifest: string, key: string, own: Table): Omit<Requirement, "key" | "kind" | "platform"> {
    const outer = own.workspace === true ? this.inherited(manifest, "dependencies", key) : undefined;
    const [base, home] = outer ? [detailsOf(outer.value), outer.root] : [own, manifest];
    const folder = text(base.path);
    const address = text(base.git);
    const reference = ["branch", "tag", "rev"].flatMap((each) => (each in base ? `${each}=${text(base[each])}` : []));
    const defaults = (each: Table): unknown => each["default-features"] ?? each.default_features;
    return {
      package: text(base.package),
      manifest: folder === undefined ? undefined : resolve(dirname(home), folder, MANIFEST),
      version: text(base.version),
      registry: text(base.registry),
      git: address === undefined ? undefined : { address, reference: reference.join() },
      optional: own.optional === true,
      features: [
        ...(outer ? this.files.strings(home, base, "features") : []),
        ...this.files.strings(manifest, own, "features"),
        ...(defaults(base) !== false || defaults(own) === true ? ["default"] : []),
      ],
    };
  }

  /** An optional dependency is a feature too, unless some feature names it with `dep:`. */
  private featuresOf(manifest: string, written: Table, requirements: readonly Requirement[]): Package["features"] {
    const features = new Map(Object.keys(written).map((name) => [name, this.files.strings(manifest, written, name)]));
    const mentioned = new Set([...features.values()].flat());
    for (const { key, optional } of requirements) {
      if (optional && !features.has(key) && !mentioned.has(`dep:${key}`)) features.set(key, [`dep:${key}`]);
    }
    const isKnown = (name: string): boolean => features.has(name) || requirements.some(({ key }) => key === name);
    for (const name of [...mentioned].filter((each) => !/[:/]/.test(each) && !isKnown(each)))
      this.files.complain(manifest, `"${name}"`, `\`${name}\` is neither a feature nor a dependency`);
    return features;
  }
}
