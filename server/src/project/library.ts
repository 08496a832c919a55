// The bundled library. It is opened once in a process.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { builtFile, CATALOGUE, isBundled, libraryFolder } from "../../../shared/src/assets";
import { lazy } from "../../../shared/src/util";
import { type Catalogue, catalogueOf } from "../names/library/catalogue";
import { IndexFile, type IndexFiles } from "../names/library/index-file";
import { type Library, openLibrary, readLibrary } from "../names/program";
import { FileStore } from "./files";

export const libraryRoot: () => string = lazy(() => join(libraryFolder(), "lib.rs"));

export const indexFiles: IndexFiles = (name) => {
  const file = join(libraryFolder(), "index", `${name}.txt`);
  return new IndexFile(file, readFileSync(file, "utf8"));
};

/** Reads the library's files. The build stores the result, except in watch mode. */
export function surveyLibrary(): Catalogue {
  const catalogue = catalogueOf(readLibrary(libraryRoot(), new FileStore()));
  // A glob is searched only for names that something may declare.
  return { ...catalogue, declared: [...new Set([...catalogue.declared, ...indexFiles("items").names()])] };
}

export const library: () => Library = lazy(() => {
  const stored = builtFile(CATALOGUE);
  const isStored = isBundled && existsSync(stored);
  return openLibrary(
    libraryRoot(),
    isStored ? (JSON.parse(readFileSync(stored, "utf8")) as Catalogue) : surveyLibrary(),
    indexFiles,
  );
});
