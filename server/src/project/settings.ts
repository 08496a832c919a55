// `portent.toml`: the settings that belong to a project rather than to one user.
import { dirname, isAbsolute, join } from "node:path";
import type { CfgOption } from "../names/attributes/cfg-options";
import type { Reader } from "./survey";
import { isTable, type Notice, TomlFiles } from "./toml";

export type { Notice };

export interface ProjectSettings {
  readonly file?: string;
  readonly strict: boolean;
  /** For each name under `[cfg]`, the options of that name that are set. */
  readonly cfg: ReadonlyMap<string, readonly CfgOption[]>;
  /** The paths under which calls without a contract are taken not to panic. */
  readonly assumeNoPanic: readonly string[];
  readonly notices: readonly Notice[];
}

/** The settings that stand before any table. */
const PLAIN: readonly string[] = ["strict", "assume-no-panic"];
const PATH = /^\p{XID_Continue}+(::\p{XID_Continue}+)*$/u;

/** The file called `name` in the folder of `start` or the closest one above it. */
export function findAbove(start: string, name: string, reader: Reader): string | undefined {
  if (!isAbsolute(start)) return undefined;
  for (let folder = dirname(start); ; folder = dirname(folder)) {
    if (reader.kind(join(folder, name)) === "file") return join(folder, name);
    if (folder === dirname(folder)) return undefined;
  }
}

function optionsOf(name: string, given: unknown): CfgOption[] | undefined {
  if (typeof given === "boolean") return given ? [{ name }] : [];
  const values = [given].flat();
  return values.every((value) => typeof value === "string") ? values.map((value) => ({ name, value })) : undefined;
}

export function settingsFor(crateRoot: string, reader: Reader): ProjectSettings {
  const file = findAbove(crateRoot, "portent.toml", reader);
  if (file === undefined) return { strict: false, cfg: new Map(), assumeNoPanic: [], notices: [] };
  const files = new TomlFiles(reader, "settings");
  const toml = files.read(file) ?? {};
  const { strict = false, cfg: declared = {} } = toml;
  for (const key of Object.keys(toml).filter((each) => each !== "cfg" && !PLAIN.includes(each))) {
    files.complain(
      file,
      key,
      `there is no setting \`${key}\`; the settings are \`${PLAIN.join("`, `")}\` and \`[cfg]\``,
    );
  }
  const assumeNoPanic = files.strings(file, toml, "assume-no-panic").flatMap((written) => {
    // A crate may be given by the name of its package.
    const path = written
      .trim()
      .replaceAll("-", "_")
      .replace(/^::|::\*$/g, "");
    if (PATH.test(path)) return path;
    files.complain(file, written, `\`${written}\` is not a path, such as \`log\` or \`std::io\``);
    return [];
  });
  if (typeof strict !== "boolean") files.complain(file, "strict", "`strict` must be `true` or `false`");
  if (!isTable(declared)) files.complain(file, "cfg", "`cfg` must be a table, such as `cfg = { has_simd = true }`");
  const cfg = new Map<string, readonly CfgOption[]>();
  for (const [name, given] of Object.entries(isTable(declared) ? declared : {})) {
    const options = optionsOf(name, given);
    if (PLAIN.includes(name)) files.complain(file, name, `\`${name}\` must come before \`[cfg]\``);
    else if (options) cfg.set(name, options);
    else files.complain(file, name, `\`${name}\` must be \`true\`, \`false\`, a string or a list of strings`);
  }
  return { file, strict: strict === true, cfg, assumeNoPanic, notices: files.notices };
}
