// Changes on disk that no editor reports: the client here offers no file watching at all.
import { mkdirSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { URI } from "vscode-uri";
import { LspClient, type OpenDocument } from "../support/lsp-client";
import { scratchFolder } from "../support/scratch";

const manifest = (name: string, rest = "") => `[package]\nname = "${name}"\nedition = "2021"\n${rest}`;
const limit = (value: number) => `#[ensures(result@ == ${value})]\npub fn limit() -> u8 { ${value} }\n`;

describe("the language server, in an editor that watches no files", () => {
  const scratch = scratchFolder();
  let client: LspClient;
  let document: OpenDocument;

  before(async () => (client = await LspClient.start({ capabilities: {}, settings: { vacuity: false, jobs: 1 } })));
  after(() => client.stop());
  beforeEach(() =>
    scratch.write({
      "app/Cargo.toml": manifest("app", '[dependencies]\nquota = { path = "../quota" }'),
      "app/src/lib.rs":
        "#[ensures(result@ < 10)]\npub fn small() -> u8 { if cfg!(generous) { 99 } else { quota::limit() } }",
      "quota/Cargo.toml": manifest("quota"),
      "quota/src/lib.rs": limit(5),
    }),
  );
  afterEach(() => document.close());

  /** Fails by the test's time limit if the status never comes. */
  function becomes(...statuses: string[]) {
    return client.until(() =>
      client.functions(document.uri).some(({ status, stale }) => !stale && statuses.includes(status)),
    );
  }

  async function open() {
    const file = scratch.path("app/src/lib.rs");
    document = await client.open(URI.file(file).toString(), readFileSync(file, "utf8"));
    await becomes("verified");
  }

  it("follows a dependency outside the editor's folders", async () => {
    await open();
    for (const [value, status] of [
      [50, "failed"],
      [6, "verified"],
      [60, "failed"],
    ] as const) {
      scratch.write({ "quota/src/lib.rs": limit(value) });
      await becomes(status);
    }
  });

  it("follows a file that did not exist, in a folder that did not", async () => {
    await open();
    scratch.write({ ".cargo/config.toml": 'build.rustflags = ["--cfg", "generous"]' });
    await becomes("failed");
    rmSync(scratch.path(".cargo"), { recursive: true });
    await becomes("verified");
    scratch.write({ "app/build.rs": 'fn main() { println!("cargo::rustc-cfg=generous") }' });
    await becomes("unsupported");
    scratch.write({ "portent.toml": "cfg.generous = false" });
    await becomes("verified");
  });

  it("follows a dependency into and out of an undecided condition", async () => {
    scratch.write({ "quota/build.rs": 'fn main() { println!("cargo::rustc-cfg=probed") }' });
    await open();
    scratch.write({ "quota/src/lib.rs": `#[cfg(probed)] ${limit(5)}` });
    await becomes("unsupported");
    scratch.write({ "quota/src/lib.rs": limit(5) });
    await becomes("verified");
  });

  it("follows a folder that is moved away and replaced", async () => {
    await open();
    renameSync(scratch.path("quota"), scratch.path("old"));
    await becomes("unsupported", "rejected");
    scratch.write({ "quota/src/lib.rs": limit(50), "quota/Cargo.toml": manifest("quota") });
    await becomes("failed");
    scratch.write({ "quota/src/lib.rs": limit(7) });
    await becomes("verified");
  });

  it("follows the file behind a link", async () => {
    mkdirSync(scratch.path("store"));
    renameSync(scratch.path("quota/src/lib.rs"), scratch.path("store/real.rs"));
    symlinkSync(scratch.path("store/real.rs"), scratch.path("quota/src/lib.rs"));
    await open();
    scratch.write({ "store/real.rs": limit(50) });
    await becomes("failed");
    scratch.write({ "store/real.rs": limit(8) });
    await becomes("verified");
  });
});
