// The bundled library. It is opened once in a process.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { builtFile, CATALOGUE, isBundled, libraryFolder } from "../../../shared/src/assets";
import { lazy } from "../../../shared/src/util";
import { type Catalogue, catalogueOf } from "../names/catalogue";
import { type Library, openLibrary, readLibrary } from "../names/program";
import { FileStore } from "./files";

export const libraryRoot: () => string = lazy(() => join(libraryFolder(), "lib.rs"));

/** Reads the library's files. The build stores the result, except in watch mode. */
export function surveyLibrary(): Catalogue {
  return catalogueOf(readLibrary(libraryRoot(), new FileStore()));
}

export const library: () => Library = lazy(() => {
  const stored = builtFile(CATALOGUE);
  const isStored = isBundled && existsSync(stored);
  return openLibrary(
    libraryRoot(),
    isStored ? (JSON.parse(readFileSync(stored, "utf8")) as Catalogue) : surveyLibrary(),
  );
});
