// The text of each file: from the editor while it is open, and from the disk otherwise.
import { readFileSync, type Stats, statSync } from "node:fs";
import { isAbsolute, sep } from "node:path";
import { libraryFolder } from "../../../shared/src/assets";
import { memo } from "../../../shared/src/util";
import { Input } from "../db/input";
import type { Files } from "../names/source";
import { decodeSource, withCheckedLines } from "../syntax/decode";
import { Document } from "../syntax/document";
import { LIMITS } from "../syntax/limits";
import { LineIndex } from "../explain/lines";

/** What the parser takes at most, in UTF-16. A larger file is not even read. */
export const MAX_FILE_BYTES = 2 * LIMITS.fileSize;

export interface Edit {
  readonly file: string;
  readonly before: string;
  readonly after: string;
}

/** `undefined` when there is no such file. */
export type Content = { readonly text: string } | { readonly error: string } | undefined;

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function readContent(file: string): Content {
  if (!isAbsolute(file)) return undefined;
  try {
    const stats = statSync(file);
    if (!stats.isFile()) return { error: "this is not a regular file" };
    return stats.size > MAX_FILE_BYTES ? TOO_LARGE : decodeSource(readFileSync(file));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return code === "ENOENT" || code === "ENOTDIR" ? undefined : { error: `this file cannot be read: ${message}` };
  }
}

const TOO_LARGE = { error: `this file is larger than ${LIMITS.fileSize >> 20} MiB, the most that Portent reads` };

export class FileStore implements Files {
  private readonly documents = new Map<string, Input<Document | undefined>>();
  private readonly errors = new Map<string, string>();
  private readonly indexes = new Map<string, LineIndex>();
  /** The version of each open document. */
  readonly open = new Map<string, number>();

  document(file: string): Document | undefined {
    if (!this.documents.has(file)) this.store(file, readContent(file));
    return this.documents.get(file)?.get();
  }

  /** Why a file that exists has no document. */
  error(file: string): string | undefined {
    return this.errors.get(file);
  }

  text(file: string): string | undefined {
    // Edits to an open copy of the library have no effect.
    const document = isLibraryFile(file) ? undefined : this.documents.get(file)?.get();
    if (document) return document.text;
    const content = readContent(file);
    return content && "text" in content ? content.text : undefined;
  }

  lines(file: string): LineIndex {
    return memo(this.indexes, file, () => new LineIndex(this.text(file) ?? ""));
  }

  set(file: string, text: string, version: number): Edit | undefined {
    this.open.set(file, version);
    return this.store(file, text.length > MAX_FILE_BYTES ? TOO_LARGE : withCheckedLines(text));
  }

  close(file: string): Edit | undefined {
    this.open.delete(file);
    return this.reload(file);
  }

  reload(file: string): Edit | undefined {
    this.indexes.delete(file);
    return this.open.has(file) || !this.documents.has(file) ? undefined : this.store(file, readContent(file));
  }

  /** Forgets the closed files that nothing needs. */
  retain(needed: (file: string) => boolean): void {
    for (const [file, input] of this.documents) {
      if (this.open.has(file) || needed(file)) continue;
      input.touch();
      for (const table of [this.documents, this.errors, this.indexes]) table.delete(file);
    }
  }

  private store(file: string, content: Content): Edit | undefined {
    const input = this.documents.get(file);
    const old = input?.get();
    const text = content && "text" in content ? content.text : undefined;
    const error = content && "error" in content ? content.error : undefined;
    if (input && old?.text === text && this.errors.get(file) === error) return undefined;
    const before = old?.text ?? "";
    this.indexes.delete(file);
    this.errors.delete(file);
    if (error !== undefined) this.errors.set(file, error);
    if (old && text !== undefined) old.update(text);
    else {
      const document = text === undefined ? undefined : new Document(file, text);
      if (input) input.set(document);
      else this.documents.set(file, new Input(document));
    }
    return { file, before, after: text ?? "" };
  }
}

export function isLibraryFile(file: string): boolean {
  return isWithin(file, libraryFolder());
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}
