// `--watch`: waits for the changes on disk that call for another run.
import type { Workspace } from "../ide/api";
import { Watcher } from "../project/watcher";

/** Gives a function that resolves once something that the workspace read has changed, and it has been told. */
export function watchInputs(workspace: Workspace): () => Promise<void> {
  const changed = new Set<string>();
  let wake = (): void => undefined;
  const watcher = new Watcher((paths) => {
    for (const path of paths) changed.add(path);
    wake();
  });
  return async () => {
    // A file is only known once a run has read it, and it may have changed during that run.
    if (workspace.filesChanged(watcher.follow(workspace.inputs()))) return;
    if (changed.size === 0) await new Promise<void>((resolve) => (wake = resolve));
    workspace.filesChanged([...changed]);
    changed.clear();
  };
}
