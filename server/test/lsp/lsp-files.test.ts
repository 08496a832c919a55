// The language server and the world around it: URIs, columns, files on disk, several folders, and its own end.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { FileChangeType } from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import { LspClient, type OpenDocument } from "../support/lsp-client";
import { BROKEN_DEMO, BUMP, DEMO, FERMAT } from "../support/programs";

const FAILURE = ["postcondition: result@ == n@ + 1"];
const CALLER = `use creusot_std::prelude::*;
mod counter;

#[ensures(result@ == 1)]
pub fn one() -> u32 {
    let mut n = 0;
    counter::bump(&mut n);
    n
}
`;
const COUNTER = `use creusot_std::prelude::*;\n${BUMP.replace("fn", "pub fn")}`;
const WEAK_COUNTER = COUNTER.replace("== x@ + 1", "<= x@ + 1");

describe("the language server, with files", () => {
  let root: string;
  let client: LspClient;
  const documents: OpenDocument[] = [];
  const uri = (path: string) => URI.file(join(root, path)).toString();

  function write(path: string, text: string) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }

  function writeCrate(folder: string) {
    write(`${folder}/Cargo.toml`, '[package]\nname = "demo"\nedition = "2024"\n[dependencies]\ncreusot-std = "0.13"\n');
    write(`${folder}/src/lib.rs`, CALLER);
    write(`${folder}/src/counter.rs`, COUNTER);
  }

  async function open(address: string, text: string) {
    const document = await client.open(address, text);
    documents.push(document);
    return document;
  }

  function changed(type: FileChangeType, path: string) {
    return client.notify("workspace/didChangeWatchedFiles", { changes: [{ type, uri: uri(path) }] });
  }

  before(async () => {
    root = mkdtempSync(join(tmpdir(), "portent é "));
    client = await LspClient.start({ settings: { vacuity: false } });
  });
  afterEach(() => Promise.all(documents.splice(0).map((document) => document.close())));
  after(async () => {
    await client.stop();
    rmSync(root, { recursive: true });
  });

  for (const address of ["file:///c%3A/My%20Code/main.rs", "file:///C:/Code/b.rs", "file://host/share/main.rs"]) {
    it(`answers about ${address} in the editor's own spelling`, async () => {
      assert.deepEqual(await (await open(address, BROKEN_DEMO)).squiggles(), FAILURE);
    });
  }

  it("counts columns in UTF-16 units, with CRLF and tabs", async () => {
    const text = BROKEN_DEMO.replace("ensures(", "ensures(/* 🦀é */\t").replaceAll("\n", "\r\n");
    const document = await open(uri("columns.rs"), text.replace("*r +=", "/* 🦀🦀 */ *r +="));
    assert.deepEqual(await document.squiggles(), FAILURE);
    assert.match(await document.hover("*|r += 2"), /borrows n/);
    await document.replace("+= 2", "+= 1");
    assert.deepEqual(await document.squiggles(), []);
  });

  it("says so when line ends would turn the code into a comment, until they are mended", async () => {
    const document = await open("untitled:returns", "// a\r#[ensures(false)]\rfn f() {}\r");
    await client.execute("portent.verify", document.uri);
    assert.match((await document.squiggles()).join(), /^unreadable/);
    await document.replace(document.text(), document.text().replaceAll("\r", "\n"));
    assert.deepEqual(await document.statuses(), { f: "failed" });
  });

  it("is not idle until an edit to the second of two crates is verified", async () => {
    await open("untitled:first", DEMO);
    const second = await open("untitled:second", DEMO);
    await client.idle();
    await second.replace("+= 1", "+= 2");
    assert.deepEqual(await second.squiggles(), FAILURE);
  });

  it("clears the squiggles of a buffer that is closed", async () => {
    const document = await client.open("untitled:Untitled-1", BROKEN_DEMO);
    assert.deepEqual(await document.squiggles(), FAILURE);
    await document.close();
    assert.deepEqual(await document.squiggles(), []);
  });

  it("prefers an unsaved contract in another file, and the disk once that file is closed", async () => {
    writeCrate("unsaved");
    const caller = await open(uri("unsaved/src/lib.rs"), CALLER);
    assert.deepEqual(await caller.squiggles(), []);
    const counter = await client.open(uri("unsaved/src/counter.rs"), WEAK_COUNTER);
    assert.deepEqual(await caller.squiggles(), ["postcondition: result@ == 1"]);
    await counter.close();
    assert.deepEqual(await caller.squiggles(), []);
  });

  it("follows a file that is changed, deleted and created on disk", async () => {
    assert.ok(client.registered.includes("workspace/didChangeWatchedFiles"));
    const path = "watched/src/counter.rs";
    writeCrate("watched");
    const caller = await open(uri("watched/src/lib.rs"), CALLER);
    await client.idle();
    write(path, WEAK_COUNTER);
    await changed(FileChangeType.Changed, path);
    assert.deepEqual(await caller.squiggles(), ["postcondition: result@ == 1"]);
    rmSync(join(root, path));
    await changed(FileChangeType.Deleted, path);
    assert.match(String((await caller.statuses()).one), /rejected|unsupported/);
    assert.deepEqual(client.diagnostics(uri(path)), []);
    write(path, COUNTER);
    await changed(FileChangeType.Created, path);
    assert.deepEqual(await caller.statuses(), { one: "verified" });
  });

  it("notices that a whole folder is deleted", async () => {
    writeCrate("folder");
    rmSync(join(root, "folder/src/counter.rs"));
    write("folder/src/counter/mod.rs", COUNTER);
    const caller = await open(uri("folder/src/lib.rs"), CALLER);
    assert.deepEqual(await caller.statuses(), { one: "verified" });
    rmSync(join(root, "folder/src/counter"), { recursive: true });
    await changed(FileChangeType.Deleted, "folder/src/counter");
    assert.match(String((await caller.statuses()).one), /rejected|unsupported/);
  });

  it("keeps verifying a file that is deleted while it is open", async () => {
    write("deleted.rs", DEMO);
    const document = await open(uri("deleted.rs"), DEMO);
    rmSync(join(root, "deleted.rs"));
    await changed(FileChangeType.Deleted, "deleted.rs");
    await document.replace("+= 1", "+= 2");
    assert.deepEqual(await document.squiggles(), FAILURE);
  });

  it("moves the squiggles of a file that is renamed", async () => {
    write("before.rs", BROKEN_DEMO);
    const old = await client.open(uri("before.rs"), BROKEN_DEMO);
    assert.deepEqual(await old.squiggles(), FAILURE);
    renameSync(join(root, "before.rs"), join(root, "after.rs"));
    await old.close();
    const renamed = await open(uri("after.rs"), BROKEN_DEMO);
    await changed(FileChangeType.Deleted, "before.rs");
    assert.deepEqual([await old.squiggles(), await renamed.squiggles()], [[], FAILURE]);
  });

  it("works in a crate that is opened through a symbolic link", async () => {
    writeCrate("target folder");
    symlinkSync(join(root, "target folder"), join(root, "link"));
    const caller = await open(uri("link/src/lib.rs"), CALLER.replace("== 1", "== 2"));
    assert.deepEqual(await caller.squiggles(), ["postcondition: result@ == 2"]);
  });

  it("verifies every folder of a workspace, and keeps crates of one name apart", async () => {
    for (const folder of ["first", "second"]) writeCrate(folder);
    write("second/src/counter.rs", WEAK_COUNTER);
    const added = ["first", "second"].map((name) => ({ uri: uri(name), name }));
    await client.notify("workspace/didChangeWorkspaceFolders", { event: { added, removed: [] } });
    await client.execute("portent.verify");
    await client.idle();
    const statuses = ["first", "second"].map((name) => client.functions(uri(`${name}/src/lib.rs`))[0]?.status);
    assert.deepEqual(statuses, ["verified", "failed"]);
  });
});

describe("the language server's process", () => {
  async function busyServer() {
    const client = await LspClient.start({ settings: { timeoutSeconds: 3600, jobs: 1 } });
    const { uri } = await client.open("untitled:Untitled-1", `${DEMO}\n${FERMAT}`);
    await client.until(() => client.functions(uri)[0]?.status === "verified");
    return client;
  }

  it("ends on `exit`, in the middle of a proof", async () => {
    assert.equal(await (await busyServer()).stop(), 0);
  });

  it("ends when the editor vanishes, in the middle of a proof", async () => {
    const client = await busyServer();
    client.process.stdout.destroy();
    client.process.stdin.destroy();
    assert.deepEqual(await client.exited, [1, null]);
  });
});
