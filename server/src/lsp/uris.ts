// Between the URIs of LSP and the file names of the workspace.
import { isAbsolute } from "node:path";
import { URI } from "vscode-uri";
import { isLibraryFile } from "../project/files";
import type { LibraryView } from "./library";

/** A path for a file on disk. Any other document, such as an untitled buffer, goes by its URI. */
export function pathOf(uri: string): string {
  if (!/^file:/i.test(uri)) return uri;
  const path = URI.parse(uri).fsPath;
  return isAbsolute(path) ? path : uri;
}

/** Editors spell one path in many ways (`C:` or `c%3A`, say), and know a document only by their own spelling. */
export class Uris {
  private readonly spellings = new Map<string, string>();

  constructor(private readonly library: LibraryView) {}

  fileOf(uri: string): string {
    return (/^[a-z][\w+.-]*:\//i.test(uri) ? this.library.fileOf(URI.parse(uri)) : undefined) ?? pathOf(uri);
  }

  /** Gives the file of a document that the editor has opened. */
  remember(uri: string): string {
    const file = this.fileOf(uri);
    this.spellings.set(file, uri);
    return file;
  }

  uriOf(file: string): string {
    const known = this.spellings.get(file);
    if (known !== undefined || !isAbsolute(file)) return known ?? file;
    return isLibraryFile(file) ? this.library.uriOf(file) : URI.file(file).toString();
  }

  /** The same value, with a URI for its file. */
  locate<T extends { readonly file: string }>(value: T): T {
    return { ...value, file: this.uriOf(value.file) };
  }
}
