// The report as SARIF 2.1.0, for code-scanning services.
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";
import type { Report, ReportLocation } from "../../../shared/src/report";
import { explanationOf } from "../project/error-codes";
import { lineOf } from "./baseline-file";

const LEVELS = { error: "error", warning: "warning", hint: "note" } as const;

const BASELINE = {
  known: { baselineState: "unchanged", suppressions: [{ kind: "external" }] },
  new: { baselineState: "new", suppressions: [] },
} as const;

function ruleOf(id: string): object {
  const { link, text } = explanationOf(id) ?? {};
  // The links within the manual lead nowhere on the service that shows the report.
  const plain = text?.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1").replaceAll("\n", " ");
  return { id, ...(plain ? { help: { text: plain } } : link && { helpUri: link }) };
}

export function renderSarif({ diagnostics, baseline }: Report): object {
  const rules = [...new Set(diagnostics.map(({ code }) => code))].sort();
  const results = diagnostics.map((diagnostic) => ({
    ruleId: diagnostic.code,
    ruleIndex: rules.indexOf(diagnostic.code),
    level: LEVELS[diagnostic.severity],
    message: messageOf([diagnostic.message, ...(diagnostic.notes ?? [])].join("\n")),
    locations: [locationOf(diagnostic)],
    ...(diagnostic.baseline && BASELINE[diagnostic.baseline]),
    relatedLocations: (diagnostic.related ?? []).map((related, id) => ({
      id,
      ...locationOf(related),
      message: messageOf(related.message),
    })),
  }));
  const driver = { name: "Portent", version, rules: rules.map(ruleOf) };
  const stale = (baseline?.stale ?? []).map((entry) => ({
    level: "note",
    message: messageOf(`no longer found: ${lineOf(entry)}`),
  }));
  const invocations =
    stale.length > 0 ? [{ executionSuccessful: true, toolConfigurationNotifications: stale }] : undefined;
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, columnKind: "utf16CodeUnits", invocations, results }],
  };
}

function messageOf(text: string): object {
  return { text };
}

function locationOf({ file, line, column, endLine, endColumn }: ReportLocation): object {
  const uri = isAbsolute(file) ? pathToFileURL(file).href : file.split("/").map(encodeURIComponent).join("/");
  return {
    physicalLocation: {
      artifactLocation: { uri },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  };
}
