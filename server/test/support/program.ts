// Builds programs from source text, for tests.
import * as fs from "node:fs";
import * as path from "node:path";
import { memo, must } from "../../../shared/src/util";
import type { Def, Program } from "../../src/names/defs";
import { qualifiedName } from "../../src/names/path";
import { buildProgram } from "../../src/names/program";
import { type CrateSource, type Files, looseCrate } from "../../src/names/source";
import { Document } from "../../src/syntax/document";
import { library } from "../../src/project/library";

/** Files that `read` gives the text of. Each is read once. */
export function filesOf(read: (file: string) => string | undefined): Files {
  const documents = new Map<string, Document | undefined>();
  return {
    document: (file) =>
      memo(documents, file, () => {
        const text = read(file);
        return text === undefined ? undefined : new Document(file, text);
      }),
  };
}

export function diskFiles(): Files {
  return filesOf((file) => (fs.existsSync(file) ? fs.readFileSync(file, "utf8") : undefined));
}

/** A program of several files. By default it is one loose crate whose root is the first. */
export function programOfFiles(texts: Readonly<Record<string, string>>, crates?: readonly CrateSource[]): Program {
  const files = filesOf((file) => texts[file.replaceAll(path.sep, "/")]);
  return buildProgram(library(), crates ?? [looseCrate(must(Object.keys(texts)[0]))], files);
}

export function programOf(source: string, file: string = "test.rs"): Program {
  return programOfFiles({ [file]: source });
}

/** A definition of the users' crates by the end of its path: `name` or `Type::method`. */
export function findDef(program: Program, name: string): Def {
  const defs = program.crates.flatMap((crate) => crate.defs).filter((def) => def.kind !== "impl");
  const exact = defs.find((def) => qualifiedName(def) === name);
  return must(exact ?? defs.find((def) => qualifiedName(def).endsWith(`::${name}`)), `a definition named ${name}`);
}
