// The lines that a manifest needs before its crate can hold contracts.
import { join } from "node:path";
import { parse, TomlError } from "smol-toml";
import { packageRoot } from "../../../../shared/src/assets";
import { type Table, table } from "../toml";
import { newlineOf } from "../../explain/lines";

const VERSION = '"0.13"';
const LINT = 'unexpected_cfgs = { level = "warn", check-cfg = ["cfg(creusot)", "cfg(portent)"] }';

interface Insertion {
  readonly at: number;
  readonly newText: string;
}

function parsed(text: string): Table | undefined {
  try {
    return parse(text.replace(/^\ufeff/, ""));
  } catch (error) {
    if (error instanceof TomlError) return undefined;
    throw error;
  }
}

/** Nothing if the manifest spells the table in a way that a line cannot be added to. */
function addTo(text: string, header: string, line: string): Insertion | undefined {
  const newline = newlineOf(text);
  const found = new RegExp(`^[ \\t]*\\[\\s*${header.replace(".", "\\.")}\\s*\\].*`, "m").exec(text);
  const { at, newText } = found
    ? { at: found.index + found[0].length, newText: newline + line }
    : { at: text.length, newText: [text.endsWith("\n") ? "" : newline, `[${header}]`, line, ""].join(newline) };
  return parsed(text.slice(0, at) + newText + text.slice(at)) && { at, newText };
}

export type Addition = "creusot-std" | "portent-std" | "sc-drf";

export interface Circumstances {
  /** The text of the workspace's manifest. */
  readonly workspace?: string;
  readonly isNoStd?: boolean;
}

function dependencyOn(name: "creusot-std" | "portent-std", { workspace = "", isNoStd }: Circumstances): string {
  if (name in table(table(parsed(workspace)?.workspace).dependencies)) return `${name}.workspace = true`;
  if (name === "portent-std") return `${name} = { path = ${JSON.stringify(join(packageRoot(), "crates", name))} }`;
  return `${name} = ${isNoStd ? `{ version = ${VERSION}, default-features = false }` : VERSION}`;
}

/** One way for each spelling of the dependency. Those that do not fit are told by reading the result. */
function withScDrf(text: string): readonly Insertion[] | undefined {
  const [newline, list] = [newlineOf(text), 'features = ["sc-drf"]'];
  const after = (pattern: RegExp, ...texts: string[]): Insertion[][] =>
    [...text.matchAll(pattern)].map(({ 0: whole, 1: last = "", index }) =>
      texts.map((newText, i) => ({ at: index + whole.length - (i + 1 < texts.length ? last.length : 0), newText })),
    );
  const ways = [
    ...after(/creusot-std\b[^]*?(?<![\w-])features\s*=\s*\[/g, '"sc-drf", '),
    ...after(/^\s*creusot-std\s*=\s*(".*?")/gm, "{ version = ", `, ${list} }`),
    ...after(/^\s*creusot-std\s*=\s*\{.*?(?=\s*\})/gm, `, ${list}`),
    ...after(/^\s*creusot-std\..*/gm, `${newline}creusot-std.${list}`),
    ...after(/^\[dependencies\.creusot-std\].*/gm, newline + list),
  ];
  return ways.find((way) => {
    const edited = way.reduceRight((all, { at, newText }) => all.slice(0, at) + newText + all.slice(at), text);
    const { features } = table(table(parsed(edited)?.dependencies)["creusot-std"]);
    return Array.isArray(features) && features.includes("sc-drf");
  });
}

/** Lints that come from the workspace, or that already speak of `cfg`, are left as they are. */
export function withAddition(
  text: string,
  addition: Addition,
  circumstances: Circumstances = {},
): readonly Insertion[] | undefined {
  if (addition === "sc-drf") return withScDrf(text);
  const dependency = addTo(text, "dependencies", dependencyOn(addition, circumstances));
  const hasOwnLints = addition === "creusot-std" && table(parsed(text)?.lints).workspace === undefined;
  const lint = hasOwnLints ? addTo(text, "lints.rust", LINT) : undefined;
  return dependency && (lint ? [dependency, lint] : [dependency]);
}
