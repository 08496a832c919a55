// `--watch`: batches of changed files, from the folders that hold a run's inputs.
import { existsSync, type FSWatcher, watch } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../project/input-error";
import { statOf } from "../project/files";

/** An editor saves in several steps, which should give one run. */
const SETTLE_MS = 50;

/** Folders are watched, as editors save by replacing the file. `inputs` is read again after each batch. */
export async function* watchFolders(inputs: () => readonly string[]): AsyncGenerator<readonly string[]> {
  const watchers = new Map<string, FSWatcher>();
  const changed = new Set<string>();
  let wake = (): void => undefined;

  function add(folder: string): void {
    const watcher = watch(folder, (_event, name) => {
      if (name === null || !/\.(rs|toml)$/.test(name)) return;
      changed.add(join(folder, name));
      wake();
    });
    watcher.on("error", () => watchers.delete(folder));
    watchers.set(folder, watcher);
  }

  for (let since = performance.timeOrigin; ;) {
    const unwatched = inputs().filter((file) => !watchers.has(dirname(file)));
    for (const folder of new Set(unwatched.map((file) => dirname(file)))) {
      try {
        if (existsSync(folder)) add(folder);
      } catch (error) {
        throw new InputError(`cannot watch ${folder}: ${error instanceof Error ? error.message : String(error)}`);
      }
    }
    // A folder is only known once a run has read from it, and a file there may have changed during that run.
    for (const file of unwatched) if ((statOf(file)?.mtimeMs ?? 0) >= since) changed.add(file);
    if (changed.size === 0) await new Promise<void>((resolve) => (wake = resolve));
    await sleep(SETTLE_MS);
    const batch = [...changed];
    changed.clear();
    since = Date.now();
    yield batch;
  }
}
