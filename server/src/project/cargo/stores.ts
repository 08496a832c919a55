// Where Cargo keeps the sources of other people's packages: in its home, or in a folder that replaces their source.
import { basename, dirname, join } from "node:path";
import { memo } from "../../../../shared/src/util";
import { table, text } from "../toml";
import type { Config } from "./config";
import type { Locked } from "./lock";
import type { Package, Packages } from "./packages";
import { MANIFEST } from "./workspaces";

const CRATES_IO = /^(registry\+https:\/\/github\.com\/rust-lang\/crates\.io-index|sparse\+https:\/\/index\.crates\.io)/;
/** A package lies at most this deep in a repository. */
const MAX_DEPTH = 5;

/** The address in a source of the lock file, or in a manifest, without what does not tell two apart. */
export function addressOf(source: string): string {
  return source
    .replace(/^(registry|sparse|git)\+/, "")
    .replace(/[?#].*/, "")
    .replace(/(\.git)?\/*$/, "")
    .toLowerCase();
}

function isCratesIo(source: string): boolean {
  return CRATES_IO.test(source);
}

function hostOf(source: string): string {
  return /:\/\/(?:[^@/]*@)?([^:/]*)/.exec(source)?.[1] ?? "";
}

export class Stores {
  private readonly vendored = new Map<string, readonly Package[]>();

  constructor(
    private readonly packages: Packages,
    private readonly config: Config,
  ) {}

  /** Nothing if it is not there, or if there are several that may differ. */
  find({ name, version, source = "" }: Locked): Package | undefined {
    const isIt = (pack: Package | undefined): boolean => pack?.name === name && pack.version === version;
    const other = this.replacement(isCratesIo(source) ? "crates-io" : this.sourceName(source));
    const folder = other === undefined ? undefined : this.config.path("source", other, "directory");
    if (folder !== undefined) {
      const usual = [`${name}-${version}`, name].map((each) => this.packages.at(join(folder, each, MANIFEST)));
      return usual.find(isIt) ?? this.within(folder).find(isIt);
    }
    if (source.startsWith("git+")) {
      const found = this.checkouts(source).flatMap((each) => this.search(each, name, 0).filter(isIt));
      // Two checkouts of one commit are the same, but one repository may have two packages of one name.
      return new Set(found.map(({ manifest }) => basename(dirname(manifest)))).size === 1 ? found[0] : undefined;
    }
    const own = isCratesIo(source) ? ["index.crates.io", "github.com"] : [hostOf(source)];
    const hosts = other === undefined ? own : [hostOf(this.indexOf(other) ?? "")];
    const unpacked = this.foldersIn(["registry", "src"], hosts)
      .map((each) => join(each, `${name}-${version}`))
      // Cargo writes this file once it has unpacked the rest.
      .filter((each) => this.packages.files.exists(join(each, ".cargo-ok")));
    const isAmbiguous = unpacked.length > 1 && !isCratesIo(source);
    return unpacked[0] === undefined || isAmbiguous ? undefined : this.packages.at(join(unpacked[0], MANIFEST));
  }

  /** The versions of a package in the folder that replaces a registry, if one does. */
  inFolder(registry: string, name: string): readonly Package[] {
    const other = this.replacement(registry);
    const folder = other === undefined ? undefined : this.config.path("source", other, "directory");
    return folder === undefined ? [] : this.within(folder).filter((pack) => pack.name === name);
  }

  private within(folder: string): readonly Package[] {
    const { packages } = this;
    return memo(this.vendored, folder, () =>
      packages.files.reader.list(folder).flatMap((each) => packages.at(join(folder, each, MANIFEST)) ?? []),
    );
  }

  private indexOf(name: string): string | undefined {
    const { config } = this;
    return text((config.find("source", name, "registry") ?? config.find("registries", name, "index"))?.value);
  }

  /** The key under `[source]` that stands for a source of the lock file. */
  private sourceName(source: string): string | undefined {
    const query = decodeURIComponent(/\?([^#]*)/.exec(source)?.[1] ?? "");
    return this.config.keys("source").find((name) => {
      const about = table(this.config.find("source", name)?.value);
      const address = text(about.git) ?? text(about.registry);
      const reference = ["branch", "tag", "rev"].flatMap((key) => (key in about ? `${key}=${text(about[key])}` : []));
      return address !== undefined && addressOf(address) === addressOf(source) && reference.join() === query;
    });
  }

  /** The end of a chain of `replace-with`. */
  private replacement(start: string | undefined): string | undefined {
    const chain = new Set(start === undefined ? [] : [start]);
    for (const name of chain) chain.add(text(this.config.find("source", name, "replace-with")?.value) ?? name);
    return chain.size > 1 ? [...chain].at(-1) : undefined;
  }

  /** Cargo names these folders by a word and a hash. The hash differs between its releases, so any is taken. */
  private foldersIn(path: readonly string[], words: readonly string[]): readonly string[] {
    const { home } = this.config;
    if (home === undefined) return [];
    const names = this.packages.files.reader.list(join(home, ...path));
    const wanted = names.filter((name) => words.includes(name.replace(/-[0-9a-f]+$/, "").toLowerCase()));
    return wanted.map((name) => join(home, ...path, name));
  }

  private checkouts(source: string): readonly string[] {
    const { files } = this.packages;
    const commit = source.split("#")[1] ?? "";
    return this.foldersIn(["git", "checkouts"], [basename(addressOf(source))])
      .flatMap((folder) =>
        files.reader.list(folder).flatMap((each) => (commit.startsWith(each) ? join(folder, each) : [])),
      )
      .filter((folder) => files.exists(join(folder, ".cargo-ok")))
      .slice(0, 1);
  }

  private search(folder: string, name: string, depth: number): readonly Package[] {
    const { reader } = this.packages.files;
    const entries = reader.list(folder);
    const here = entries.includes(MANIFEST) ? this.packages.at(join(folder, MANIFEST)) : undefined;
    if (here?.name === name) return [here];
    const inner = depth < MAX_DEPTH ? entries.filter((each) => !/^(\.|target$|src$)/.test(each)) : [];
    return inner.flatMap((each) => this.search(join(folder, each), name, depth + 1));
  }
}
