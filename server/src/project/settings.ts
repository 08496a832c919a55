// `portent.toml`: the settings that belong to a project rather than to one user.
import { dirname, isAbsolute, join } from "node:path";
import { parse, TomlError } from "smol-toml";
import type { Reader } from "./survey";

/** An error about a whole file or one of its lines, found before there is any syntax to point at. */
export interface Notice {
  readonly file: string;
  /** Counts from 1. */
  readonly line: number;
  readonly code: string;
  readonly message: string;
}

export interface ProjectSettings {
  readonly file?: string;
  readonly strict: boolean;
  readonly notices: readonly Notice[];
}

/** The file called `name` in the folder of `start` or the closest one above it. */
export function findAbove(start: string, name: string, reader: Reader): string | undefined {
  if (!isAbsolute(start)) return undefined;
  for (let folder = dirname(start); ; folder = dirname(folder)) {
    if (reader.kind(join(folder, name)) === "file") return join(folder, name);
    if (folder === dirname(folder)) return undefined;
  }
}

export function settingsFor(crateRoot: string, reader: Reader): ProjectSettings {
  const file = findAbove(crateRoot, "portent.toml", reader);
  const content = file === undefined ? undefined : reader.content(file);
  if (file === undefined || content === undefined) return { strict: false, notices: [] };
  const notice = (line: number, message: string): Notice => ({ file, line, code: "settings", message });
  if ("error" in content) return { file, strict: false, notices: [notice(1, content.error)] };
  const lineOf = (key: string): number =>
    1 +
    Math.max(
      0,
      content.text.split("\n").findIndex((line) => line.includes(key)),
    );
  try {
    const { strict = false, ...others } = parse(content.text.replace(/^\ufeff/, ""));
    const notices = Object.keys(others).map((key) =>
      notice(lineOf(key), `there is no setting \`${key}\`; the only one is \`strict\``),
    );
    if (typeof strict !== "boolean") notices.push(notice(lineOf("strict"), "`strict` must be `true` or `false`"));
    return { file, strict: strict === true, notices };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    return { file, strict: false, notices: [notice(error.line, error.message.split("\n")[0] ?? "")] };
  }
}
