// The library's files as an editor gets to see them: read-only, since an edit would change nothing or break Portent.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { URI } from "vscode-uri";
import { libraryFolder } from "../../../shared/src/assets";
import { LIBRARY_SCHEME } from "../../../shared/src/protocol";
import { memo } from "../../../shared/src/util";
import { isWithin, readContent } from "../project/files";

export interface LibraryView {
  uriOf(file: string): string;
  /** Nothing for a document that is not the library's. */
  fileOf(uri: URI): string | undefined;
}

/** For a client that shows the documents of Portent's own scheme. */
export const VIRTUAL_LIBRARY: LibraryView = {
  uriOf: (file) =>
    URI.from({ scheme: LIBRARY_SCHEME, path: `/${relative(libraryFolder(), file).replaceAll(sep, "/")}` }).toString(),
  fileOf: ({ scheme, path }) => (scheme === LIBRARY_SCHEME ? join(libraryFolder(), join("/", path)) : undefined),
};

/** For any other client: copies that nobody may write to. npm installs the originals writable, whatever their mode. */
export class CopiedLibrary implements LibraryView {
  private readonly folder: string;
  private readonly uris = new Map<string, string>();

  constructor(cacheFolder: string) {
    // Each installation has its own, as two may run at once.
    const installation = createHash("sha1").update(libraryFolder()).digest("hex").slice(0, 8);
    this.folder = URI.file(join(cacheFolder, "sources", installation, "library")).fsPath;
  }

  uriOf(file: string): string {
    return memo(this.uris, file, () => URI.file(this.copy(file)).toString());
  }

  fileOf({ scheme, fsPath }: URI): string | undefined {
    const isCopy = scheme === "file" && isWithin(fsPath, this.folder);
    return isCopy ? join(libraryFolder(), relative(this.folder, fsPath)) : undefined;
  }

  /** The original serves where no copy can be made. */
  private copy(file: string): string {
    const copy = join(this.folder, relative(libraryFolder(), file));
    try {
      const [text, old] = [readFileSync(file, "utf8"), readContent(copy)];
      if (old && "text" in old && old.text === text) return copy;
      mkdirSync(dirname(copy), { recursive: true });
      rmSync(copy, { force: true });
      writeFileSync(copy, text, { mode: 0o444 });
      return copy;
    } catch {
      return file;
    }
  }
}
