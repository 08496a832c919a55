// Pushes results to the editor: diagnostics, the custom notification, and requests to ask for lenses and hints again.
import { CodeLensRefreshRequest, DiagnosticSeverity, DiagnosticTag, type Diagnostic } from "vscode-languageserver/node";
import type { Notifications } from "../../../shared/src/protocol";
import type { Problem } from "../../../shared/src/results";
import type { Session } from "./session";
import type { Uris } from "./uris";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
} as const;

/** Each refresh makes the editor ask about every visible file, so a burst of verdicts shares one. */
const REFRESH_MS = 50;

function diagnosticOf({ range, severity, code, message, notes, related, stale }: Problem, uris: Uris): Diagnostic {
  return {
    range,
    code,
    source: "portent",
    severity: stale ? DiagnosticSeverity.Information : SEVERITIES[severity],
    message: [stale ? `(stale) ${message}` : message, ...notes].join("\n"),
    relatedInformation: related.map((other) => ({
      location: { uri: uris.uriOf(other.file), range: other.range },
      message: other.message,
    })),
    ...(severity === "hint" && { tags: [DiagnosticTag.Unnecessary] }),
  };
}

export class Publisher {
  /** The diagnostics last sent for each file that has results. */
  private readonly sent = new Map<string, string>();
  private refreshing: NodeJS.Timeout | undefined;

  constructor(private readonly session: Session) {}

  changed(file: string): void {
    const { session } = this;
    const { version, functions, problems } = session.workspace.results(file);
    if (functions.length === 0 && problems.length === 0 && !this.sent.has(file)) return;

    const uri = session.uris.uriOf(file);
    const published = { uri, version, diagnostics: problems.map((problem) => diagnosticOf(problem, session.uris)) };
    const text = JSON.stringify(published);
    if (this.sent.get(file) !== text) session.background(session.connection.sendDiagnostics(published));
    if (functions.length === 0 && problems.length === 0) this.sent.delete(file);
    else this.sent.set(file, text);

    const results: Notifications["portent/results"] = { uri, version, functions };
    session.background(session.connection.sendNotification("portent/results", results));
    this.refresh();
  }

  refresh(): void {
    const { session } = this;
    this.refreshing ??= setTimeout(() => {
      this.refreshing = undefined;
      const { codeLens, inlayHint } = session.client.workspace ?? {};
      if (codeLens?.refreshSupport) session.background(session.connection.sendRequest(CodeLensRefreshRequest.type));
      if (inlayHint?.refreshSupport) session.background(session.connection.languages.inlayHint.refresh());
    }, REFRESH_MS);
  }
}
