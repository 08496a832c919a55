// The file of a baseline: a header with its version, and then a sorted line for each finding, so that merges are easy.
import { chmodSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { BaselineEntry } from "../../../shared/src/report";
import { readContent } from "../project/files";
import { InputError } from "../project/input-error";
import { memo } from "../../../shared/src/util";
import { encodeLike } from "../syntax/decode";
import { LINE_END } from "../explain/lines";

const VERSION = "1";
const HEADER = /^portent-baseline\s+(\S+)$/;
const LEGEND = "# Known findings, written by `portent check --write-baseline`: file | function | code | source";
const CONFLICT = /^(<{7}|={7}|>{7}|\|{7})/;

/** A `|` in a field before the last is written `\|`. */
export function lineOf({ file, function: name, code, text }: BaselineEntry): string {
  const fields = [file, name || "-", code].map((field) => field.replaceAll("|", "\\|").replace(/[\r\n]/g, " "));
  return [...fields, text].join(" | ").replace(/^#/, "./#").trimEnd();
}

function entryOf(line: string): BaselineEntry | undefined {
  const [file, name, code, ...text] = line.split(/(?<!\\)\|/);
  if (!file || name === undefined || code === undefined || text.length === 0) return undefined;
  const plain = (field: string): string => field.trim().replaceAll("\\|", "|");
  return {
    file: plain(file).replace(/^\.\//, ""),
    function: plain(name).replace(/^-$/, ""),
    code: plain(code),
    text: text.join("|").trim(),
  };
}

/** A file that is about to be written again may be missing, empty or damaged, but must not be some other file. */
export function readBaseline(file: string, isRewritten: boolean): readonly BaselineEntry[] {
  const content = readContent(resolve(file));
  if (!content && isRewritten) return [];
  if (!content) throw new InputError(`there is no baseline ${file}; \`--write-baseline ${file}\` makes it`);
  if ("error" in content) throw new InputError(`${file}: ${content.error}`);
  const lines = stripVTControlCharacters(content.text)
    .split(LINE_END)
    .map((text, index) => ({ text: text.trim(), place: `${file}:${index + 1}` }))
    .filter(({ text }) => text !== "" && !text.startsWith("#"));
  const conflict = lines.find(({ text }) => CONFLICT.test(text));
  if (conflict && !isRewritten)
    throw new InputError(
      `${conflict.place}: a merge conflict is left here; keep both sides, or write the baseline again`,
    );
  if (content.text.trim() === "" && isRewritten) return [];
  const versions = lines.flatMap(({ text }) => HEADER.exec(text)?.[1] ?? []);
  if (versions.length === 0)
    throw new InputError(`${file} is not a baseline: it has no line \`portent-baseline ${VERSION}\``);
  const other = versions.find((version) => version !== VERSION);
  if (other !== undefined)
    throw new InputError(
      `${file} is a baseline of version ${other}, and this Portent reads version ${VERSION}; upgrade Portent, or delete the file and write it again`,
    );
  return lines.flatMap(({ text, place }) => {
    if (HEADER.test(text) || CONFLICT.test(text)) return [];
    const entry = entryOf(text);
    if (!entry && !isRewritten) throw new InputError(`${place}: expected \`file | function | code | source\``);
    return entry ?? [];
  });
}

/** Each comment of the `old` text stays above its line. One whose line has gone moves to the end. */
function textOf(entries: readonly BaselineEntry[], old: string): string {
  const keyOf = (line: string): string => line.replace(/\s/g, "");
  const header = `portent-baseline ${VERSION}`;
  const above = new Map<string, string[]>();
  const pending: string[] = [];
  for (const line of old.trimEnd().split(LINE_END)) {
    const text = stripVTControlCharacters(line).trim();
    const entry = entryOf(text);
    if (text === LEGEND || old.trim() === "") continue;
    if (text === "" || text.startsWith("#")) pending.push(line);
    else if (!CONFLICT.test(text))
      memo(above, keyOf(entry ? lineOf(entry) : text), () => []).push(...pending.splice(0));
  }
  const noted = (line: string): readonly string[] => [...(above.get(keyOf(line))?.splice(0) ?? []), line];
  const lines = [...noted(header), LEGEND, ...entries.map(lineOf).sort().flatMap(noted)];
  const orphans = [...above.values()].flat().filter((line) => line.trim() !== "");
  return [...lines, ...pending, ...orphans, ""].join(LINE_END.exec(old)?.[0] ?? "\n");
}

/** The file keeps its encoding, its line ends and its permissions. A run that is cut short leaves it whole. */
export function writeBaseline(file: string, entries: readonly BaselineEntry[]): void {
  const old = readContent(resolve(file));
  const target = old ? realpathSync(file) : file;
  const temporary = `${target}.${process.pid}.tmp`;
  try {
    const text = textOf(entries, old && "text" in old ? old.text : "");
    writeFileSync(temporary, old ? encodeLike(readFileSync(target), text) : text);
    if (old) chmodSync(temporary, statSync(target).mode);
    renameSync(temporary, target);
  } catch (error) {
    if (readContent(resolve(temporary))) rmSync(temporary);
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      `cannot write the baseline ${file}: ${code === "ENOENT" ? "its folder does not exist" : message}`,
    );
  }
}
