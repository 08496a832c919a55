// Which packages are checked, and with which features: what Cargo's flags of the same names choose.
import { dirname, join } from "node:path";
import { table } from "../toml";
import { foldersMatching } from "./glob";
import type { Package, Packages } from "./packages";
import { MANIFEST, rootOf } from "./workspaces";

export interface CargoChoice {
  readonly packages?: readonly string[];
  readonly workspace?: boolean;
  readonly allFeatures?: boolean;
  readonly noDefaultFeatures?: boolean;
  /** At the root of a workspace, take what `cargo build` takes, and not every member. */
  readonly defaultMembers?: boolean;
}

function isNamed({ name, version = "0.0.0" }: Package, spec: string): boolean {
  const [pattern = "", wanted] = spec.split("@");
  const source = pattern
    .replace(/[^\w*?-]/g, "\\$&")
    .replaceAll("*", ".*")
    .replaceAll("?", ".");
  return new RegExp(`^${source}$`).test(name) && (wanted === undefined || `${version}.`.startsWith(`${wanted}.`));
}

export function selectPackages(packages: Packages, manifest: string, choice: CargoChoice): readonly Package[] {
  const { files } = packages;
  const specs = choice.packages ?? [];
  const members = packages.membersOf(choice.workspace || specs.length > 0 ? rootOf(files, manifest) : manifest);
  const unknown = specs.filter((spec) => !members.some((pack) => isNamed(pack, spec)));
  for (const spec of unknown) {
    const known = members.map(({ name }) => name).join(", ");
    files.complain(manifest, "members", `there is no package \`${spec}\` in this workspace, which has: ${known}`);
  }
  if (unknown.length > 0) return [];
  if (choice.workspace) return members;
  if (specs.length > 0) return members.filter((pack) => specs.some((spec) => isNamed(pack, spec)));
  if (!choice.defaultMembers) return members;
  const listed = files
    .strings(manifest, table(files.read(manifest)?.workspace), "default-members")
    .flatMap((pattern) => foldersMatching(dirname(manifest), pattern, files.reader) ?? [])
    .map((folder) => join(folder, MANIFEST));
  const wanted = listed.length > 0 ? listed : packages.at(manifest) ? [manifest] : undefined;
  return members.filter((pack) => wanted?.includes(pack.manifest) ?? true);
}
