// Remembers which queries were proved and by which strategy: in memory, and on disk in a small file for each.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { readdir, rm, stat, utimes } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { digest } from "../encode/script";

/** Part of every key. A new Z3 or a new format changes this, and so must the repair of a false proof in `solver/`. */
export const CACHE_VERSION = "z3-solver 5.2.0, format 2";

/** Entries are spread over 256 folders, and each is kept to this many. That is about 50 MB of disk blocks in all. */
export const ENTRIES_PER_FOLDER = 48;

/** The place that the platform has for a user's caches. */
export function defaultCacheDir(): string {
  const { LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (process.platform === "win32")
    return join(LOCALAPPDATA ?? join(homedir(), "AppData", "Local"), "portent", "cache");
  if (XDG_CACHE_HOME !== undefined && isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, "portent");
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache", "portent");
}

/** A map that forgets what was used longest ago. */
export class Recent<T> {
  private readonly entries = new Map<string, T>();

  constructor(private readonly capacity: number) {}

  get(key: string): T | undefined {
    const value = this.entries.get(key);
    if (value !== undefined) this.set(key, value);
    return value;
  }

  set(key: string, value: T): void {
    this.entries.delete(key);
    this.entries.set(key, value);
    if (this.entries.size > this.capacity) this.entries.delete(this.entries.keys().next().value ?? key);
  }
}

export class ProofCache {
  private readonly memory = new Recent<string>(50_000);
  private readonly unwritten = new Map<string, string>();
  private readonly used = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private flushing: Promise<void> = Promise.resolve();
  private writable = true;

  constructor(
    private readonly folder: string | undefined,
    private readonly warn: (message: string) => void,
  ) {}

  get(key: string): string | undefined {
    const value = this.memory.get(key) ?? this.read(key);
    if (value !== undefined) this.memory.set(key, value);
    return value;
  }

  set(key: string, value: string): void {
    if (this.memory.get(key) === value) return;
    this.memory.set(key, value);
    if (this.folder === undefined || !this.writable) return;
    this.unwritten.set(key, value);
    // Writing waits for a pause, so that it delays no verdict.
    this.timer ??= setTimeout(() => void this.flush(), 1000).unref();
  }

  /** Writes what is new, and evicts the entries that were used longest ago. */
  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const folders = new Set<string>();
    for (const [key, value] of this.unwritten) {
      const file = this.fileOf(key);
      if (file !== undefined && this.writable && this.write(file, `${value}\n${seal(key, value)}\n`)) {
        folders.add(dirname(file));
      }
    }
    this.unwritten.clear();
    const [used, now] = [[...this.used], new Date()];
    this.used.clear();
    // Another process may be evicting too, and housekeeping that fails harms nothing.
    return (this.flushing = this.flushing.then(async () => {
      await Promise.allSettled(used.map((file) => utimes(file, now, now)));
      await Promise.allSettled([...folders].map(evict));
    }));
  }

  private fileOf(key: string): string | undefined {
    if (this.folder === undefined) return undefined;
    const name = digest(`${CACHE_VERSION}\n${key}`);
    return join(this.folder, "proofs", name.slice(0, 2), name.slice(2));
  }

  private read(key: string): string | undefined {
    const file = this.fileOf(key);
    if (file === undefined) return undefined;
    try {
      const [value = "", checksum] = readFileSync(file, "utf8").split("\n");
      if (checksum !== seal(key, value)) return undefined;
      this.used.add(file);
      return value;
    } catch {
      return undefined;
    }
  }

  /** A reader sees the whole file or none, as it gets its name last. */
  private write(file: string, content: string): boolean {
    const temporary = `${file}.${process.pid}.${Math.random().toString(36).slice(2)}`;
    try {
      mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
      try {
        writeFileSync(temporary, content);
        renameSync(temporary, file);
      } catch (error) {
        rmSync(temporary, { force: true });
        // Another process has evicted the file under way, or holds its twin open.
        if (["ENOENT", "EBUSY", "EISDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) return false;
        throw error;
      }
      return true;
    } catch (error) {
      this.writable = false;
      const cause = (error as NodeJS.ErrnoException).code ?? String(error);
      this.warn(`cannot write to the proof cache in ${this.folder} (${cause}); new proofs will not be kept`);
      return false;
    }
  }
}

/** Ties a value to its key, so that a damaged file, or one under the wrong name, is a miss. */
function seal(key: string, value: string): string {
  return digest(`${CACHE_VERSION}\n${key}\n${value}`);
}

async function evict(folder: string): Promise<void> {
  const names = (await readdir(folder)).filter((name) => /^[0-9a-f]{62}/.test(name));
  if (names.length <= ENTRIES_PER_FOLDER) return;
  const files = await Promise.all(
    names.map(async (name) => ({ path: join(folder, name), time: (await stat(join(folder, name))).mtimeMs })),
  );
  const oldest = files.sort((a, b) => b.time - a.time).slice(Math.floor(0.75 * ENTRIES_PER_FOLDER));
  await Promise.all(oldest.map(({ path }) => rm(path, { force: true })));
}
