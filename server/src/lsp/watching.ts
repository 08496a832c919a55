// Which changes on disk the editor is asked to report, and which files they touch.
import { sep } from "node:path";
import { FileChangeType, WatchKind, type FileEvent, type FileSystemWatcher } from "vscode-languageserver/node";
import { lazy } from "../../../shared/src/util";
import { fileOf } from "./uris";

export const WATCHERS: FileSystemWatcher[] = [
  { globPattern: "**/*.rs" },
  { globPattern: "**/{Cargo,portent}.toml" },
  // When a folder is deleted or renamed, editors report the folder alone.
  { globPattern: "**/*", kind: WatchKind.Delete },
];

/** `inputs` gives the files that results depend on. */
export function affectedFiles(events: readonly FileEvent[], inputs: () => readonly string[]): string[] {
  const known = lazy(inputs);
  const files = events.flatMap(({ uri, type }) => {
    const path = fileOf(uri);
    if (/\.(rs|toml)$/.test(path)) return [path];
    return type === FileChangeType.Deleted ? known().filter((file) => file.startsWith(path + sep)) : [];
  });
  return [...new Set(files)];
}
