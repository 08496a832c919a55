// The licences of the packages that ship inside Portent, gathered from what the bundler really read.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Shipped as they are, so the bundler does not see them. */
const UNBUNDLED = ["z3-solver", "tree-sitter-rust", "web-tree-sitter"].map((name) => `node_modules/${name}`);

/** `inputs` are the paths of the bundled source files, relative to `root`. */
export function thirdPartyNotices(root, inputs) {
  const bundled = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set([...UNBUNDLED, ...bundled])].map((folder) => notice(join(root, folder)));
  return ["Portent includes the following software.", ...new Set(notices.sort())].join(`\n\n${"-".repeat(80)}\n\n`);
}

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (file === undefined) throw new Error(`${name} ships with Portent, but it has no licence file`);
  return `${name} ${version} (${license})\n\n${readFileSync(join(folder, file), "utf8").trim()}`;
}
