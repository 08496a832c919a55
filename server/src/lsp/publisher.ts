// Pushes results to the editor: diagnostics, the custom notification, and requests to ask for lenses and hints again.
import { basename } from "node:path";
import { CodeLensRefreshRequest, DiagnosticSeverity, DiagnosticTag, type Diagnostic } from "vscode-languageserver/node";
import type { ResultsParams } from "../../../shared/src/protocol";
import type { FunctionResult, Problem } from "../../../shared/src/results";
import { explanationOf } from "../project/error-codes";
import type { Session } from "./session";
import { sharedEnds } from "../../../shared/src/util";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
} as const;

/** Each refresh makes the editor ask about every visible file, so a burst of verdicts shares one. */
const REFRESH_MS = 50;

function diagnosticOf(
  { range, severity, code, message, notes, related, stale }: Problem,
  { client, uris }: Session,
): Diagnostic {
  const { relatedInformation, tagSupport, codeDescriptionSupport } = client.textDocument?.publishDiagnostics ?? {};
  const places = related.map((other) => `${basename(other.file)}:${other.range.start.line + 1}: ${other.message}`);
  // Before 3.15 this capability was a plain `true`, which some editors still send.
  const isFaded =
    severity === "hint" &&
    Array.isArray(tagSupport?.valueSet) &&
    tagSupport.valueSet.includes(DiagnosticTag.Unnecessary);
  const href = codeDescriptionSupport === true ? explanationOf(code)?.link : undefined;
  return {
    range,
    code,
    ...(href && { codeDescription: { href } }),
    source: "portent",
    severity: stale ? DiagnosticSeverity.Information : SEVERITIES[severity],
    message: [stale ? `(stale) ${message}` : message, ...notes, ...(relatedInformation ? [] : places)].join("\n"),
    ...(relatedInformation && {
      relatedInformation: related.map((other) => ({
        location: { uri: uris.uriOf(other.file), range: other.range },
        message: other.message,
      })),
    }),
    ...(isFaded && { tags: [DiagnosticTag.Unnecessary] }),
  };
}

/** The workspace keeps the object of a result that has not changed. */
function difference(
  before: readonly FunctionResult[],
  after: readonly FunctionResult[],
): Pick<ResultsParams, "functions" | "splice"> {
  const [start, kept] = sharedEnds(before, after);
  if (start + kept === 0) return { functions: after };
  const splice = { start, deleteCount: before.length - start - kept };
  return { functions: after.slice(start, after.length - kept), splice };
}

export class Publisher {
  /** What was last sent for each URI that has results. */
  private readonly sent = new Map<string, { diagnostics: string; functions: readonly FunctionResult[] }>();
  private refreshing: NodeJS.Timeout | undefined;

  constructor(private readonly session: Session) {}

  changed(file: string): void {
    const { session } = this;
    const { version, functions, problems } = session.workspace.results(file);
    const uri = session.uris.uriOf(file);
    const last = this.sent.get(uri);
    const silent = functions.length === 0 && problems.length === 0;
    if (silent && last === undefined) return;

    const published = { uri, version, diagnostics: problems.map((problem) => diagnosticOf(problem, session)) };
    const diagnostics = JSON.stringify(published);
    if (last?.diagnostics !== diagnostics) session.background(session.connection.sendDiagnostics(published));
    if (silent) this.sent.delete(uri);
    else this.sent.set(uri, { diagnostics, functions });

    const results: ResultsParams = { uri, version, ...difference(last?.functions ?? [], functions) };
    session.background(session.connection.sendNotification("portent/results", results));
    this.refresh();
  }

  stop(): void {
    clearTimeout(this.refreshing);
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
