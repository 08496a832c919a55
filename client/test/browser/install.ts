// Installs real VS Code for the browser tests, from the npm package `code-server`, into the user's cache folder.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";

export interface Release {
  readonly vscode: string;
  readonly codeServer: string;
  readonly node: string;
  /** The native modules that it cannot start without, by folder. */
  readonly native: Readonly<Record<string, readonly string[]>>;
}

export const NEWEST: Release = {
  vscode: "1.139.1",
  codeServer: "4.139.1",
  node: "24.24.0",
  native: { "lib/vscode": ["@vscode/spdlog", "@vscode/native-watchdog"] },
};

/** The one that `engines.vscode` names. */
export const OLDEST: Release = {
  vscode: "1.100.3",
  codeServer: "4.100.3",
  node: "20.20.2",
  native: { ".": ["argon2"], "lib/vscode": ["@vscode/spdlog", "native-watchdog"] },
};

export function onPath(program: string): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = folders.map((folder) => join(folder, program)).find((path) => existsSync(path));
  if (found === undefined) throw new Error(`the browser tests need \`${program}\` on PATH`);
  return found;
}

function unpack(spec: string, folder: string) {
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync("npm", ["pack", "--silent", spec], { cwd: folder, encoding: "utf8" }).trim();
  execFileSync("tar", ["xzf", archive, "--strip-components=1"], { cwd: folder });
  rmSync(join(folder, archive));
}

/** Gives the Node and the script that start the release, after installing it if need be. */
export function install(release: Release): { node: string; entry: string } {
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache");
  const home = join(cache, "portent-tests", `vscode-${release.vscode}`);
  const [nodeFolder, server, done] = [join(home, "node"), join(home, "server"), join(home, "installed")];
  const paths = { node: join(nodeFolder, "bin", "node"), entry: join(server, "out", "node", "entry.js") };
  if (existsSync(done)) return paths;

  console.log(`Installing VS Code ${release.vscode} into ${home}`);
  rmSync(home, { recursive: true, force: true });
  unpack(`node-${process.platform}-${process.arch}@${release.node}`, nodeFolder);
  unpack(`code-server@${release.codeServer}`, server);
  const env = {
    ...process.env,
    PATH: [dirname(paths.node), process.env.PATH].join(delimiter),
    npm_config_nodedir: nodeFolder,
    npm_config_build_from_source: "true",
  };
  const npm = (folder: string, ...args: string[]) =>
    execFileSync(paths.node, [realpathSync(onPath("npm")), ...args], { cwd: join(server, folder), env, stdio: "pipe" });
  // Their install scripts would download binaries, so only the modules that are needed get built.
  for (const folder of [".", "lib/vscode", "lib/vscode/extensions"]) {
    npm(folder, "install", "--omit=dev", "--ignore-scripts");
  }
  for (const [folder, modules] of Object.entries(release.native)) npm(folder, "rebuild", ...modules);
  const ripgrep = join(server, "lib/vscode/node_modules/@vscode/ripgrep/bin/rg");
  if (!existsSync(ripgrep)) {
    mkdirSync(dirname(ripgrep), { recursive: true });
    symlinkSync(onPath("rg"), ripgrep);
  }
  writeFileSync(done, "");
  return paths;
}

if (require.main === module) [NEWEST, OLDEST].forEach(install);
