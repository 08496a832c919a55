// Which file a `mod` item stands for.
import * as path from "node:path";
import type { Ident } from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import type { Document } from "../../syntax/document";
import { LIMITS } from "../../syntax/limits";
import type { Files } from "../source";

/** Where a module lies among the files. */
export interface Place {
  /** Where `mod name;` is looked for. */
  readonly folder: string;
  /** What `#[path]` is relative to. */
  readonly pathBase: string;
  /** The files that are being read, outermost first. */
  readonly files: readonly string[];
}

/** The place of a file that keeps its modules beside it, as a crate's root does. */
export function placeBeside(file: string, outer: readonly string[] = []): Place {
  const folder = path.dirname(file);
  return { folder, pathBase: folder, files: [...outer, file] };
}

/** The place of `mod name { .. }`. `given` is its `#[path]`. */
export function inlinePlace(outer: Place, { name }: Ident, given: string | undefined): Place {
  const folder = given === undefined ? path.join(outer.folder, name) : path.join(outer.pathBase, given);
  return { folder, pathBase: folder, files: outer.files };
}

/** The file of `mod name;`. `given` is its `#[path]`. */
export function openModuleFile(
  files: Files,
  outer: Place,
  { name, span }: Ident,
  given: string | undefined,
): { document: Document; place: Place } {
  const candidates =
    given === undefined
      ? [path.join(outer.folder, `${name}.rs`), path.join(outer.folder, name, "mod.rs")]
      : [path.isAbsolute(given) ? given : path.join(outer.pathBase, given)];
  for (const file of candidates) {
    const document = files.document(file);
    if (!document) continue;
    if (outer.files.includes(file)) reject(span, "module", `the module \`${name}\` includes itself`);
    if (outer.files.length > LIMITS.nesting) unsupported(span, `modules are nested more than ${LIMITS.nesting} deep`);
    const place = placeBeside(file, outer.files);
    const isBeside = given !== undefined || path.basename(file) === "mod.rs";
    return { document, place: isBeside ? place : { ...place, folder: path.join(place.folder, name) } };
  }
  const names = candidates.map((each) => `\`${path.relative(outer.pathBase, each)}\``).join(" or ");
  return reject(span, "E0583", `cannot read a file for the module \`${name}\`; create ${names}`);
}
