// Between the URIs of LSP and the file names of the workspace.
import { isAbsolute } from "node:path";
import { URI } from "vscode-uri";

/** A path for a file on disk. Any other document, such as an untitled buffer, goes by its URI. */
export function fileOf(uri: string): string {
  if (!/^file:/i.test(uri)) return uri;
  const path = URI.parse(uri).fsPath;
  return isAbsolute(path) ? path : uri;
}

/** Editors spell one path in many ways (`C:` or `c%3A`, say), and know a document only by their own spelling. */
export class Uris {
  private readonly spellings = new Map<string, string>();

  /** Gives the file of a document that the editor has opened. */
  remember(uri: string): string {
    const file = fileOf(uri);
    this.spellings.set(file, uri);
    return file;
  }

  uriOf(file: string): string {
    return this.spellings.get(file) ?? (isAbsolute(file) ? URI.file(file).toString() : file);
  }

  /** The same value, with a URI for its file. */
  locate<T extends { readonly file: string }>(value: T): T {
    return { ...value, file: this.uriOf(value.file) };
  }
}
