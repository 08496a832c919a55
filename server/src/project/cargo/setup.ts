// The lines that a manifest needs before its crate can hold contracts.
import { parse, TomlError } from "smol-toml";
import { type Table, table } from "../toml";
import { newlineOf } from "../../explain/lines";

const DEPENDENCY = 'creusot-std = "0.13"';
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

/** Lints that come from the workspace, or that already speak of `cfg`, are left as they are. */
export function withCreusot(text: string): readonly Insertion[] | undefined {
  const dependency = addTo(text, "dependencies", DEPENDENCY);
  const lint = table(parsed(text)?.lints).workspace === undefined ? addTo(text, "lints.rust", LINT) : undefined;
  return dependency && (lint ? [dependency, lint] : [dependency]);
}
