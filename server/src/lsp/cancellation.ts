// From LSP's way of cancelling a request to the workspace's.
import { type CancellationToken, LSPErrorCodes, ResponseError } from "vscode-languageserver/node";

function signalOf(token: CancellationToken): AbortSignal {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  else token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}

/** What is left of the answer to a cancelled request must not pass for all of it. */
export async function cancellable<T>(token: CancellationToken, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const answer = await work(signalOf(token));
  if (token.isCancellationRequested)
    throw new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
  return answer;
}
