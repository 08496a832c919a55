// The features of the built server, over real LSP.
import assert from "node:assert/strict";
import { DiagnosticSeverity, type Location, type SignatureHelp } from "vscode-languageserver/node";
import { must, nth } from "../../../shared/src/util";
import { LspClient, type OpenDocument } from "../support/lsp-client";
import { BROKEN_DEMO, BUMP, COUNT, DEMO, FERMAT } from "../support/programs";

const TWICE = `#[requires(n@ < 50)]
#[ensures(result@ == n@ + 2)]
fn twice(mut n: u32) -> u32 {
    bump(&mut n);
    bump(&mut n);
    n
}
`;
const THREE = [BUMP, TWICE, DEMO].join("\n");
const ALL_VERIFIED = { bump: "verified", twice: "verified", demo: "verified" };

describe("the language server", () => {
  let client: LspClient;
  let document: OpenDocument;
  let opened = 0;

  async function open(text: string) {
    document = await client.open(`untitled:Untitled-${++opened}`, text);
  }

  async function titles() {
    return (await document.lenses()).map(({ range, command }) => `${range.start.line + 1}: ${command?.title ?? ""}`);
  }

  /** The work that an edit causes. */
  async function cost(edit: () => Promise<void>) {
    await client.idle();
    const before = await client.counters();
    await edit();
    await client.idle();
    const after = await client.counters();
    const growth = (name: "parsed" | "generated" | "solverCalls") => after[name] - before[name];
    return { parsed: growth("parsed"), generated: growth("generated"), solverCalls: growth("solverCalls") };
  }

  before(async () => (client = await LspClient.start({ settings: { vacuity: false } })));
  afterEach(async () => {
    await document.close();
    await client.configure({});
  });
  after(() => client.stop());

  describe("while typing", () => {
    it("underlines a failing postcondition with no save, and clears it again", async () => {
      await open(DEMO);
      assert.deepEqual(await document.squiggles(), []);
      await document.replace("+= 1", "+= 2");
      assert.deepEqual(await document.squiggles(), ["postcondition: result@ == n@ + 1"]);
      const { message, relatedInformation = [] } = nth(client.diagnostics(document.uri), 0);
      assert.match(message, /n = \d+/);
      assert.equal(nth(relatedInformation, 0).location.uri, document.uri);
      await document.replace("+= 2", "+= 1");
      assert.deepEqual(await document.squiggles(), []);
    });

    it("parses and proves only the function whose body changed", async () => {
      await open(THREE);
      const { parsed, generated } = await cost(() => document.replace("*x += 1", "*x = 1 + *x"));
      assert.deepEqual({ parsed, generated }, { parsed: 1, generated: 1 });
      assert.deepEqual(await document.statuses(), ALL_VERIFIED);
    });

    it("proves the callers again when a contract changes, and nothing else", async () => {
      const bystander = (n: number) => `#[requires(x@ < ${n})]\nfn other${n}(x: u8) -> u8 { x + ${256 - n} }\n`;
      const bystanders = Array.from({ length: 40 }, (_, index) => bystander(index + 10));
      await open([BUMP, TWICE, ...bystanders].join("\n"));
      const { generated, solverCalls } = await cost(() => document.replace("(^x)@ == x@ + 1", "(^x)@ <= x@ + 1"));
      assert.equal(generated, 2);
      assert.ok(0 < solverCalls && solverCalls < bystanders.length / 2, `${solverCalls} calls`);
      assert.deepEqual(await document.squiggles(), ["postcondition: result@ == n@ + 2"]);
    });

    it("moves squiggles with the text, without the solver", async () => {
      await open(BROKEN_DEMO);
      const { solverCalls } = await cost(() => document.replace("#[requires", "// A comment.\n\n#[requires"));
      assert.equal(solverCalls, 0);
      assert.deepEqual(await document.squiggles(), ["postcondition: result@ == n@ + 1"]);
    });

    it("never shows the old text's verdict as the new text's", async () => {
      await open(DEMO);
      await client.idle();
      await document.replace("+= 1", "+= 3");
      assert.ok(!(await titles()).some((title) => /✓ (\d+\/|postcondition)/.test(title)));
      await client.idle();
      const since = client.results.filter(({ uri, version }) => uri === document.uri && version === document.version);
      const verdicts = since.flatMap(({ functions }) => functions.filter(({ stale }) => !stale));
      assert.ok(verdicts.every(({ status }) => status !== "verified"));
      assert.equal(nth(verdicts, -1).status, "failed");
    });

    it("keeps the last results of a function that does not parse, marked stale, and goes on with the others", async () => {
      await open(`${BROKEN_DEMO}\n${BUMP}`);
      await client.idle();
      await document.replace("*r += 2;", "*r += ;");
      await document.replace("*x += 1", "*x += 5");
      const codes = (await document.squiggles()).map((squiggle) => squiggle.split(":")[0]);
      assert.deepEqual(codes.sort(), ["postcondition", "postcondition", "syntax"]);
      const stale = client.diagnostics(document.uri).filter(({ message }) => message.startsWith("(stale)"));
      assert.deepEqual(
        stale.map(({ severity }) => severity),
        [DiagnosticSeverity.Information],
      );
      assert.ok((await titles()).some((title) => title.startsWith("3: stale")));
    });

    it("answers hovers during a long proof, and drops that proof after an edit", async () => {
      await client.configure({ timeoutSeconds: 3600 });
      await open(`${FERMAT}\n${DEMO}`);
      const fermat = () => client.functions(document.uri).find(({ name }) => name === "fermat");
      await client.until(() => fermat()?.status === "running" && fermat()?.goals.length === 1);
      assert.match(await document.hover("*|r += 1"), /old\(n\) \+ 1/);
      assert.equal(fermat()?.status, "running");
      await document.replace("a@ * a@ * a@ + b@ * b@ * b@ != c@ * c@ * c@", "a@ + b@ > 1");
      assert.deepEqual(await document.statuses(), { fermat: "verified", demo: "verified" });
    });
  });

  describe("on request", () => {
    it("shows *r and ^r in a hover, over the inputs", async () => {
      await open(DEMO);
      await client.idle();
      const hover = await document.hover("*|r += 1");
      assert.match(hover, /r: &mut u32, borrows n \(line 4\)/);
      assert.match(hover, /\*r +before +old\(n\)\n +after +old\(n\) \+ 1/);
      assert.match(hover, /\^r +old\(n\) \+ 1, settled after line 5/);
    });

    it("adds the values of a counterexample to hovers and to the ends of lines", async () => {
      await open(BROKEN_DEMO.replace("n@ < 100", "n@ == 40"));
      await client.idle();
      assert.match(await document.hover("*|r += 2"), /42/);
      assert.ok((await document.hints()).some(({ label }) => JSON.stringify(label).includes("42")));
      await client.configure({ inlineValues: false });
      assert.deepEqual(
        (await document.hints()).map(({ position, label }) => [position.line, label]),
        [[4, "^r = *r"]],
      );
    });

    it("has lenses for the function and its clauses, and for an overflow once it fails", async () => {
      await open(DEMO);
      await client.idle();
      assert.deepEqual(await titles(), ["3: Verify function", "3: ✓ 2/2 goals", "2: ✓ postcondition"]);
      await document.replace("n@ < 100", "true");
      await client.idle();
      assert.ok((await titles()).includes("5: ✗ overflow: fails"));
      await client.execute("portent.showGoal", document.uri, document.range("*r += 1"));
      assert.match(nth(client.messages, -1), /line 5, overflow: fails/);
      await client.configure({ codeLens: "functions" });
      assert.deepEqual(await titles(), ["3: Verify function", "3: ✗ 1/2 goals"]);
    });

    it("goes to definitions from contracts, and into the library", async () => {
      await open(
        "#[logic]\nfn one() -> Int { 1 }\n#[ensures(result@ == one())]\nfn f(v: &mut Vec<u8>) -> u8 { v.push(1); 1 }",
      );
      await client.idle();
      const own = await document.definition("== |one()");
      assert.deepEqual([own?.uri, own?.range.start.line], [document.uri, 1]);
      assert.match((await document.definition("v.|push"))?.uri ?? "", /^file:.*\/library\/.*vec/);
      assert.match(await document.hover("v.|push"), /ensures/);
    });

    it("completes and documents Pearlite", async () => {
      await open(DEMO);
      const items = await document.completions("ensures(|result");
      assert.match(items.find(({ label }) => label === "forall")?.insertText ?? "", /^forall<\$\{1:i\}>/);
      assert.match(await document.hover("#[|ensures"), /A postcondition/);
    });

    it("completes from types, and gives signatures and references within Pearlite", async () => {
      await open("#[requires(v.le && v@.contains(0u8))]\nfn f(v: Vec<u8>) { v.len(); }\n");
      const ask = <T>(method: string, place: string) =>
        client.connection.sendRequest<T>(`textDocument/${method}`, { ...document.at(place), context: {} });
      const item = must((await document.completions("v.le|")).find(({ label }) => label === "@.len"));
      const { position } = document.at("v|.le");
      assert.deepEqual(item.additionalTextEdits, [{ range: { start: position, end: position }, newText: "@" }]);
      assert.equal(item.insertText, "len()");
      const help = await ask<SignatureHelp>("signatureHelp", "contains(|");
      assert.match(String(help.signatures[0]?.parameters?.[0]?.label), /^\w+: u8$/);
      assert.equal(await ask("signatureHelp", "v.len(|"), null);
      assert.equal((await ask<Location[]>("references", "|v@")).length, 3);
      assert.equal((await ask<Location[]>("references", "|v: Vec")).length, 2);
    });

    it("gives the proof state, with the life of each borrow", async () => {
      await open(DEMO);
      await client.idle();
      const state = must((await client.request("portent/proofState", document.at("|*r += 1"))) ?? undefined);
      assert.equal(state.file, document.uri);
      assert.equal(state.variables.find(({ name }) => name === "*r")?.value, "old(n) + 1");
      assert.ok(state.facts.some(({ origin, location }) => origin === "requires" && location.file === document.uri));
      const { name, lender, startLine, resolveLines, final } = nth(state.timeline.borrows, 0);
      assert.deepEqual([name, lender, startLine, resolveLines, final], ["r", "n", 3, [4], "old(n) + 1"]);
    });

    it("offers a quick fix that makes the function verify", async () => {
      await client.configure({ infer: false });
      await open(COUNT);
      await client.idle();
      const actions = await document.actions(nth(client.diagnostics(document.uri), 0).range);
      await document.apply(must(actions.find(({ title }) => title.includes("invariant"))));
      assert.deepEqual(await document.statuses(), { count: "verified" });
    });

    it("lists the trusted items that proofs rest on", async () => {
      await open(`#[trusted]\n${BUMP}\n${TWICE}`);
      await client.idle();
      const { trusted } = await client.request("portent/summary", {});
      assert.deepEqual(
        trusted.map(({ file, name, usedBy }) => [file, name, usedBy]),
        [[document.uri, "bump", ["twice"]]],
      );
    });

    it("marks assertions that no proof needs", async () => {
      await open(DEMO.replace("let r", "proof_assert!(n@ < 200);\n    let r"));
      await client.idle();
      await client.execute("portent.markUnneeded", document.uri);
      assert.match((await document.squiggles()).join(), /n@ < 200/);
      assert.equal(nth(client.diagnostics(document.uri), 0).severity, DiagnosticSeverity.Hint);
    });

    it("refuses a command with the wrong arguments", async () => {
      await open(DEMO);
      const request = { command: "portent.showGoal", arguments: [3] };
      await assert.rejects(client.connection.sendRequest("workspace/executeCommand", request), /takes a document URI/);
    });
  });

  describe("when to verify", () => {
    it("is silent about code without contracts until it is asked", async () => {
      await open("fn next(n: u8) -> u8 { n + 1 }\n");
      assert.deepEqual(await document.squiggles(), []);
      assert.deepEqual(await titles(), []);
      await client.execute("portent.verify", document.uri);
      assert.deepEqual(await document.squiggles(), ["overflow: n + 1"]);
    });

    it("waits for a save", async () => {
      await client.configure({ trigger: "save" });
      await open(DEMO);
      await client.idle();
      await document.replace("+= 1", "+= 2");
      await client.idle();
      assert.ok(client.functions(document.uri).every(({ status, stale }) => stale || status === "unchecked"));
      await document.save();
      assert.deepEqual(await document.statuses(), { demo: "failed" });
    });

    it("waits for the lens of a function", async () => {
      await client.configure({ trigger: "request" });
      await open(THREE);
      await client.idle();
      const lens = nth(await document.lenses(), 0);
      await client.connection.sendRequest("workspace/executeCommand", must(lens.command));
      assert.deepEqual(await document.statuses(), { bump: "verified", twice: "unchecked", demo: "unchecked" });
    });

    it("names a setting that makes no sense, and goes on without it", async () => {
      await client.configure({ timeoutSeconds: -1 });
      await open(DEMO);
      assert.deepEqual(await document.statuses(), { demo: "verified" });
      assert.match(nth(client.messages, -1), /portent\.timeoutSeconds is ignored/);
    });
  });
});
