// `--watch`: batches of changed files, from the folders that hold a run's inputs.
import { existsSync, type FSWatcher, watch } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../workspace/api";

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

  for (;;) {
    for (const folder of new Set(inputs().map((file) => dirname(file)))) {
      try {
        if (!watchers.has(folder) && existsSync(folder)) add(folder);
      } catch (error) {
        throw new InputError(`cannot watch ${folder}: ${error instanceof Error ? error.message : String(error)}`);
      }
    }
    if (changed.size === 0) await new Promise<void>((resolve) => (wake = resolve));
    await sleep(SETTLE_MS);
    const batch = [...changed];
    changed.clear();
    yield batch;
  }
}
