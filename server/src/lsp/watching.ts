// Tells the workspace of changes on disk. An editor reports some at most, and none outside its folders, so the server
// also watches all that it has read.
import { sep } from "node:path";
import { FileChangeType, WatchKind, type FileEvent, type FileSystemWatcher } from "vscode-languageserver/node";
import { lazy } from "../../../shared/src/util";
import type { Workspace } from "../ide/api";
import { Watcher } from "../project/watcher";
import { pathOf } from "./uris";

export const WATCHERS: FileSystemWatcher[] = [
  { globPattern: "**/*.rs" },
  { globPattern: "**/{Cargo,portent}.toml" },
  // When a folder is deleted or renamed, editors report the folder alone.
  { globPattern: "**/*", kind: WatchKind.Delete },
];

/** A burst of results shares one look at what was read for them. */
const FOLLOW_MS = 200;

export class DiskChanges {
  private readonly watcher = new Watcher((paths) => this.report(paths));
  private following: NodeJS.Timeout | undefined;
  private isStopped = false;

  constructor(private readonly workspace: Workspace) {}

  /** Call it when the workspace may have read other files. */
  followSoon(): void {
    if (this.isStopped) return;
    this.following ??= setTimeout(() => {
      this.following = undefined;
      const added = this.watcher.follow(this.workspace.inputs());
      if (added.length > 0 && this.workspace.filesChanged(added)) this.followSoon();
    }, FOLLOW_MS);
  }

  fromEditor(events: readonly FileEvent[]): void {
    const known = lazy(() => this.workspace.inputs());
    const files = events.flatMap(({ uri, type }) => {
      const path = pathOf(uri);
      if (/\.(rs|toml)$/.test(path)) return [path];
      return type === FileChangeType.Deleted ? known().filter((file) => file.startsWith(path + sep)) : [];
    });
    if (files.length > 0) this.report([...new Set(files)]);
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.following);
    this.watcher.stop();
  }

  private report(paths: readonly string[]): void {
    if (this.workspace.filesChanged(paths)) this.followSoon();
  }
}
