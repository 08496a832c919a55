// What was read from the disk to find a crate and its settings, so that a change to any of it is noticed.
import { readdirSync } from "node:fs";
import { memo } from "../../../shared/src/util";
import { type Content, readContent, statOf } from "./files";

/** All that the description of a project may depend on. */
export interface Reader {
  content(file: string): Content;
  /** Links are followed. */
  kind(path: string): "file" | "folder" | undefined;
  /** The names in a folder, sorted, or none if it is not one. */
  list(folder: string): readonly string[];
  readonly environment: Readonly<Record<string, string | undefined>>;
}

function kindOf(path: string): ReturnType<Reader["kind"]> {
  const stats = statOf(path);
  return stats && (stats.isDirectory() ? "folder" : "file");
}

function namesIn(folder: string): readonly string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Reads the disk, and remembers each answer, also that something is not there. */
export class Survey implements Reader {
  private readonly contents = new Map<string, Content>();
  private readonly kinds = new Map<string, ReturnType<Reader["kind"]>>();
  private readonly lists = new Map<string, readonly string[]>();

  constructor(readonly environment: Reader["environment"] = process.env) {}

  content(file: string): Content {
    return memo(this.contents, file, () => readContent(file));
  }

  kind(path: string): ReturnType<Reader["kind"]> {
    return memo(this.kinds, path, () => kindOf(path));
  }

  list(folder: string): readonly string[] {
    return memo(this.lists, folder, () => namesIn(folder));
  }

  /** The files and folders that were read or looked for. */
  get paths(): readonly string[] {
    return [...this.contents.keys(), ...this.kinds.keys(), ...this.lists.keys()];
  }

  /** Whether the disk would give the same answers now. */
  isCurrent(): boolean {
    const same = <T>(answers: ReadonlyMap<string, T>, ask: (path: string) => T): boolean =>
      [...answers].every(([path, answer]) => JSON.stringify(ask(path)) === JSON.stringify(answer));
    return same(this.kinds, kindOf) && same(this.lists, namesIn) && same(this.contents, readContent);
  }
}
