// Notices when files and folders change on disk, also those that do not exist yet.
import { type FSWatcher, readdirSync, realpathSync, watch } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { statOf } from "./files";

/** An editor saves in several steps, which should give one report. */
const SETTLE_MS = 50;
/** Network drives and containers give no events, and the system's watches can run out. */
const POLL_MS = 2000;
/** Windows does not let a folder be renamed while one under it is watched. */
const USES_EVENTS = process.platform !== "win32";

const FOLDER = "folder ";

/** It differs once the path has changed. Of a folder, only the names that can be part of a project count. */
function stampOf(path: string): string {
  const stats = statOf(path);
  if (!stats?.isDirectory()) return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
  try {
    const entries = readdirSync(path, { withFileTypes: true });
    return (
      FOLDER + entries.flatMap((each) => (!each.isFile() || /\.(rs|toml)$/.test(each.name) ? each.name : [])).join("/")
    );
  } catch {
    return FOLDER;
  }
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

export class Watcher {
  private stamps = new Map<string, string>();
  /** The paths, what they link to, and the folders above both. An event about anything else changes nothing. */
  private relevant = new Set<string>();
  private readonly watches = new Map<string, { readonly inode: number; readonly handle: FSWatcher }>();
  /** Files that an event has named. Two writes within one tick of the clock may leave the same stamp. */
  private readonly touched = new Set<string>();
  private settling: NodeJS.Timeout | undefined;
  private readonly polling = setInterval(() => this.check(), POLL_MS);

  /** `changed` gets the paths that have changed since they were first followed or last reported. */
  constructor(private readonly changed: (paths: readonly string[]) => void) {}

  /** Watches these paths from now on. Gives those that are new, which may have changed since they were read. */
  follow(paths: readonly string[]): readonly string[] {
    const { stamps } = this;
    const wanted = paths.filter((path) => isAbsolute(path));
    const added = wanted.filter((path) => !stamps.has(path));
    this.stamps = new Map(wanted.map((path) => [path, stamps.get(path) ?? stampOf(path)]));
    if (added.length > 0 || this.stamps.size !== stamps.size) this.rewatch();
    return added;
  }

  stop(): void {
    clearInterval(this.polling);
    clearTimeout(this.settling);
    this.follow([]);
  }

  private check(): void {
    clearTimeout(this.settling);
    const hadEvent = this.settling !== undefined;
    this.settling = undefined;
    // Before the stamps are taken, so that nothing falls between the two.
    if (hadEvent) this.rewatch();
    const paths = [...this.stamps].flatMap(([path, old]) => {
      const stamp = stampOf(path);
      this.stamps.set(path, stamp);
      return stamp !== old || (this.touched.has(path) && !stamp.startsWith(FOLDER)) ? path : [];
    });
    this.touched.clear();
    if (paths.length > 0) this.changed(paths);
  }

  /** Folders are watched and not files, as editors save by replacing the file. */
  private rewatch(): void {
    this.relevant = new Set();
    const folders = new Set<string>();
    for (const [path, stamp] of USES_EVENTS ? this.stamps : []) {
      if (stamp.startsWith(FOLDER)) folders.add(path);
      for (const start of stamp === "" ? [path] : [path, realPath(path)]) {
        for (let at = start; !this.relevant.has(at); at = dirname(at)) {
          this.relevant.add(at);
          folders.add(dirname(at));
        }
      }
    }
    for (const [folder, { inode, handle }] of this.watches) {
      if (folders.has(folder) && statOf(folder)?.ino === inode) continue;
      handle.close();
      this.watches.delete(folder);
    }
    for (const folder of folders) if (!this.watches.has(folder)) this.watchFolder(folder);
  }

  private watchFolder(folder: string): void {
    const stats = statOf(folder);
    if (!stats?.isDirectory()) return;
    try {
      const handle = watch(folder, (_event, name) => {
        const path = join(folder, name ?? "");
        if (!this.relevant.has(path) && !this.stamps.has(folder)) return;
        this.touched.add(path);
        // A folder that is deleted and made again may get its old inode, but not its old watch.
        this.watches.get(path)?.handle.close();
        this.watches.delete(path);
        this.settling ??= setTimeout(() => this.check(), SETTLE_MS);
      });
      handle.on("error", () => this.watches.delete(folder));
      this.watches.set(folder, { inode: stats.ino, handle });
    } catch {
      // Polling still finds its changes.
    }
  }
}
