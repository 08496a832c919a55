// Times edits over real LSP, from the keystroke to the verdict of the edited function.
import { pathToFileURL } from "node:url";
import { must } from "../../shared/src/util";
import type { Counters } from "../src/ide/api";
import { LspClient, type OpenDocument } from "../test/support/lsp-client";

export interface Sample {
  readonly ms: readonly number[];
  /** The work that the edits caused. */
  readonly work: Counters;
}

export class Editing {
  private serial = 0;

  private constructor(
    readonly client: LspClient,
    readonly document: OpenDocument,
    /** The function that is edited. */
    private name: string,
  ) {}

  /** The subject is the named function, or else the program function with the most goals. */
  static async open(file: string, text: string, name?: string, debounceMs?: number): Promise<Editing> {
    const client = await LspClient.start({
      settings: { jobs: 2, ...(debounceMs === undefined ? {} : { debounceMs }) },
    });
    const document = await client.open(pathToFileURL(file).href, text);
    await client.idle();
    const programs = client
      .functions(document.uri)
      .filter(({ range, derived }) => !derived && !/#\[(logic|trusted)/.test(document.text(range)));
    const largest = programs.toSorted((a, b) => b.goals.length - a.goals.length)[0];
    const editing = new Editing(client, document, name ?? must(largest, `a function in ${file}`).name);
    await editing.insertProbe();
    return editing;
  }

  /**
   * Each edit changes the value of a new variable at the top of the body. That value is a hypothesis of every goal of the
   * function, so no verdict can come from a cache. An edit that fails makes the assertion after it false.
   */
  async measure(edits: number, outcome: "verified" | "failed"): Promise<Sample> {
    const before = await this.client.counters();
    const ms: number[] = [];
    for (let round = 0; round < edits; round++) {
      const old = must(/let probe = .*;/.exec(this.document.text()))[0];
      const start = performance.now();
      await this.document.replace(old, probe(++this.serial, outcome));
      await this.client.until(() => this.hasVerdict(outcome));
      ms.push(performance.now() - start);
      await this.client.idle();
    }
    return { ms, work: difference(await this.client.counters(), before) };
  }

  /** From now on, edits this function. */
  async turnTo(name: string): Promise<void> {
    await this.document.replace(must(/let probe = .*;/.exec(this.document.text()))[0], "");
    await this.client.idle();
    this.name = name;
    await this.insertProbe();
  }

  /** The solver calls that an edit causes. */
  async solverCallsOf(edit: (document: OpenDocument) => Promise<void>): Promise<number> {
    const before = await this.client.counters();
    await edit(this.document);
    await this.client.idle();
    return (await this.client.counters()).solverCalls - before.solverCalls;
  }

  private hasVerdict(outcome: string): boolean {
    const last = this.client.results.at(-1);
    const result =
      last?.version === this.document.version ? last.functions.find(({ name }) => name === this.name) : undefined;
    if (!result || result.stale) return false;
    if (outcome === "failed" && result.goals.some(({ status }) => status === "refuted")) return true;
    if (result.status === "running" || result.status === "unchecked") return false;
    if (result.status !== outcome) throw new Error(`\`${this.name}\` is ${result.status}, and should be ${outcome}`);
    return true;
  }

  private async insertProbe(): Promise<void> {
    const { nameRange, range } = must(this.client.functions(this.document.uri).find(({ name }) => name === this.name));
    const header = this.document.text({ start: nameRange.end, end: range.end }).split("{")[0]?.split("\n") ?? [];
    const column = (header.length === 1 ? nameRange.end.character : 0) + must(header.at(-1)).length + 1;
    const position = { line: nameRange.end.line + header.length - 1, character: column };
    await this.document.edit({ start: position, end: position }, `\n    ${probe(0, "verified")}\n`);
    await this.client.idle();
  }
}

function probe(serial: number, outcome: "verified" | "failed"): string {
  const relation = outcome === "verified" ? "<" : ">";
  return `let probe = snapshot!(${serial}int); proof_assert!(forall<n: Int> n < *probe ==> n ${relation} *probe + 1);`;
}

function difference(after: Counters, before: Counters): Counters {
  const stages = Object.entries(after.stageMs).map(
    ([stage, ms]) => [stage, ms - (before.stageMs[stage] ?? 0)] as const,
  );
  return {
    parsed: after.parsed - before.parsed,
    programs: after.programs - before.programs,
    generated: after.generated - before.generated,
    goals: after.goals - before.goals,
    solverCalls: after.solverCalls - before.solverCalls,
    stageMs: Object.fromEntries(stages),
  };
}
