// The language server against LSP 3.17: it sends only what the client has declared, and keeps to the order of messages.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import * as lsp from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import { libraryFolder } from "../../../shared/src/assets";
import { must, nth } from "../../../shared/src/util";
import { CAPABILITIES, LspClient, type OpenDocument } from "../support/lsp-client";
import { DEMO } from "../support/programs";

const CALL = `#[requires(n@ > 0)]
fn positive(n: u8) {}
#[ensures(true)]
fn caller(v: &mut Vec<u8>) { proof_assert!(1 + 1 == 2); v.push(1); }
fn wrong() { positive(0) }
`;
const TWO_FAULTS = `#[ensures(true)]
fn share(a: u8, b: u8, n: u8) -> (u8, u8) {
    (a - b, 100 / n)
}
`;

/** One server for the tests of a `describe`, and a document for each. */
function editor(capabilities: lsp.ClientCapabilities) {
  let client: LspClient;
  let document: OpenDocument | undefined;
  before(async () => (client = await LspClient.start({ capabilities, settings: { vacuity: false, jobs: 1 } })));
  afterEach(() => document?.close());
  after(() => client.stop());
  return async (text: string) => {
    document = await client.open("untitled:Untitled-1", text);
    await client.idle();
    return { client, document };
  };
}

describe("a client that declares next to nothing", () => {
  const open = editor({ workspace: { applyEdit: true } });

  it("gets plain text", async () => {
    const { client, document } = await open(DEMO);
    for (const place of ["*|r += 1", "#[|ensures"]) {
      const { contents } = await client.connection.sendRequest<lsp.Hover>("textDocument/hover", document.at(place));
      assert.ok(lsp.MarkupContent.is(contents) && contents.kind === "plaintext");
      assert.match(contents.value, /^(r: &mut u32|#\[ensures)/);
      assert.doesNotMatch(contents.value, /```/);
    }
    const items = await document.completions("ensures(|result");
    const { documentation } = must(items.find(({ label }) => label === "forall"));
    assert.ok(typeof documentation === "string" && !documentation.includes("```"));
    assert.ok(
      items.every(({ kind = 1, insertTextFormat }) => kind <= lsp.CompletionItemKind.Reference && !insertTextFormat),
    );
  });

  it("gets related places in the message, and no tags", async () => {
    const { client, document } = await open(CALL);
    await client.execute("portent.markUnneeded", document.uri);
    await client.idle();
    const diagnostics = client.diagnostics(document.uri);
    assert.deepEqual(
      diagnostics.map(({ code }) => code),
      ["unneeded", "precondition"],
    );
    assert.ok(diagnostics.every((each) => !("tags" in each) && !("relatedInformation" in each)));
    assert.match(nth(diagnostics, 1).message, /Untitled-1:1: /);
  });

  it("gets quick fixes as commands, which apply only to the text that they were made for", async () => {
    const { client, document } = await open(TWO_FAULTS);
    assert.equal(client.offered.codeActionProvider, true);
    const applied: lsp.WorkspaceEdit[] = [];
    client.connection.onRequest("workspace/applyEdit", ({ edit }: lsp.ApplyWorkspaceEditParams) => {
      applied.push(edit);
      return { applied: true };
    });
    const [fix] = await document.actions(document.range("100 / n"));
    assert.ok(lsp.Command.is(fix) && client.offered.executeCommandProvider?.commands.includes(fix.command));
    await client.connection.sendRequest("workspace/executeCommand", fix);
    assert.match(applied[0]?.changes?.[document.uri]?.[0]?.newText ?? "", /requires/);
    await document.replace("fn", "pub fn");
    await client.connection.sendRequest("workspace/executeCommand", fix);
    assert.equal(applied.length, 1);
    assert.match(nth(client.messages, -1), /has changed/);
  });

  it("is sent to a copy of the library that cannot be written, and that is not verified", async () => {
    const { client, document } = await open(CALL);
    const { uri, range } = must((await document.definition("v.|push")) ?? undefined);
    const { fsPath } = URI.parse(uri);
    assert.equal(statSync(fsPath).mode & 0o222, 0);
    const copy = await client.open(uri, readFileSync(fsPath, "utf8"));
    assert.equal(copy.text(range), "push");
    assert.deepEqual([await copy.statuses(), await copy.squiggles()], [{}, []]);
  });
});

describe("a client that declares all", () => {
  const open = editor({ ...CAPABILITIES, experimental: { portent: { libraryScheme: true } } });

  it("gets Markdown, related information and tags", async () => {
    const { client, document } = await open(CALL);
    assert.match(await document.hover("v.|push"), /^```rust/);
    await client.execute("portent.markUnneeded", document.uri);
    await client.idle();
    const [unneeded, failure] = client.diagnostics(document.uri);
    assert.deepEqual(unneeded?.tags, [lsp.DiagnosticTag.Unnecessary]);
    assert.equal(failure?.relatedInformation?.[0]?.location.range.start.line, 0);
  });

  it("gets one preferred fix, and with each fix only the diagnostics that it is for", async () => {
    const { document } = await open(TWO_FAULTS);
    const actions = await document.actions(document.range("(a - b, 100 / n)"));
    const repairs = actions.filter(({ title }) => title.includes("requires"));
    assert.deepEqual(
      repairs.map(({ title, diagnostics = [] }) => [
        /\bn\b/.test(title),
        diagnostics.map(({ range }) => document.text(range)),
      ]),
      [
        [false, ["a - b"]],
        [true, ["100 / n"]],
      ],
    );
    assert.deepEqual(
      actions.filter(({ isPreferred }) => isPreferred),
      repairs.slice(0, 1),
    );
    assert.equal(actions.find(({ title }) => title.includes("#[test]"))?.diagnostics?.length, 1);
  });

  it("takes `only` as a hierarchy", async () => {
    const { document } = await open(TWO_FAULTS);
    const answers = [];
    for (const kind of ["", "quickfix", "quick", "quickfix.other", "refactor"]) {
      answers.push((await document.actions(document.range("a - b"), [kind])).length > 0);
    }
    assert.deepEqual(answers, [true, true, false, false, false]);
  });

  it("is told that a request was cancelled", async () => {
    const { client, document } = await open(TWO_FAULTS.replace("100", "99"));
    const source = new lsp.CancellationTokenSource();
    const params = {
      textDocument: { uri: document.uri },
      range: document.range("99 / n"),
      context: { diagnostics: [] },
    };
    const answer = client.connection.sendRequest("textDocument/codeAction", params, source.token);
    source.cancel();
    await assert.rejects(answer, { code: lsp.LSPErrorCodes.RequestCancelled });
  });

  it("gets only the hints within the range", async () => {
    const { document } = await open(DEMO);
    assert.equal((await document.hints()).length, 1);
    assert.deepEqual(await document.hints(document.range("fn demo")), []);
  });

  it("is sent to the library under Portent's scheme", async () => {
    const { client, document } = await open(CALL);
    const { uri, range } = must((await document.definition("v.|push")) ?? undefined);
    const { scheme, path } = URI.parse(uri);
    assert.equal(scheme, "portent-library");
    const shown = await client.open(uri, readFileSync(join(libraryFolder(), path), "utf8"));
    assert.equal(shown.text(range), "push");
    assert.deepEqual(await shown.statuses(), {});
  });
});

describe("the order of messages", () => {
  const HOVER = { textDocument: { uri: "untitled:a" }, position: { line: 0, character: 0 } };

  it("has `initialize` first and once, and only `exit` after `shutdown`", async () => {
    const client = new LspClient();
    const { connection } = client;
    await assert.rejects(connection.sendRequest("textDocument/hover", HOVER), {
      code: lsp.ErrorCodes.ServerNotInitialized,
    });
    await assert.rejects(connection.sendRequest("shutdown"), { code: lsp.ErrorCodes.ServerNotInitialized });
    await client.initialize({
      capabilities: { textDocument: { hover: { contentFormat: ["plaintext", "markdown"] } } },
    });
    await assert.rejects(client.initialize(), { code: lsp.ErrorCodes.InvalidRequest });
    assert.doesNotMatch(await (await client.open("untitled:a", "#[ensures(true)] fn f() {}")).hover("|ensures"), /```/);
    await connection.sendRequest("shutdown");
    await assert.rejects(connection.sendRequest("textDocument/hover", HOVER), { code: lsp.ErrorCodes.InvalidRequest });
    await connection.sendNotification("exit");
    assert.deepEqual(await client.exited, [0, null]);
  });
});
