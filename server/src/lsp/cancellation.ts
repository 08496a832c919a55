// From LSP's way of cancelling a request to the workspace's.
import type { CancellationToken } from "vscode-languageserver/node";

export function signalOf(token: CancellationToken): AbortSignal {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  else token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}
