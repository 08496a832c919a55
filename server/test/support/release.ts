// Uses a build of Portent as scripts and editors do, and lists each field, type and fixed word that it answers with.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { URI } from "vscode-uri";
import { must } from "../../../shared/src/util";
import { LspClient } from "./lsp-client";
import { writeTexts } from "./scratch";

const SOURCE = `use creusot_std::prelude::*;
#[trusted]
#[ensures(result@ < 9)]
fn sensor() -> u8 { 0 }
#[cfg_attr(portent, transparent)]
fn half(x: u8, by: u8) -> u8 { x / by }
#[ensures(^x == 1u8)]
pub fn reset(x: &mut u8) {
    let r = &mut *x;
    proof_assert!(1 + 1 == 2);
    *r = 1;
    half(sensor(), 2);
}
#[requires(n@ > 0)]
fn positive(n: u8) {}
#[cfg(feature = "extra")]
pub fn wrong(n: u8) { positive(n) }
#[requires(n@ > 1 && n@ < 1)]
pub fn never(n: u8) {}
pub fn mistyped() -> u8 { true }
`;
const MANIFEST =
  '[package]\nname = "a"\nedition = "2024"\n[features]\nextra = []\n[dependencies]\ncreusot-std = "0.13"\n';

/** Fields whose values a client compares. Messages are for people, and may be reworded. */
const WORDS = /\.(status|code|kind|severity|replay|source|command|commands\[]|ruleId|level)$|^json\.version$/;

function fields(path: string, value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap((each) => fields(`${path}[]`, each));
  if (typeof value === "object" && value !== null && !path.endsWith(".values"))
    return Object.entries(value).flatMap(([key, each]) => fields(`${path}.${key}`, each));
  return [WORDS.test(path) ? `${path} = ${JSON.stringify(value)}` : `${path}: ${typeof value}`];
}

function ofCommand(script: string, folder: string): string[] {
  const run = (line: string) =>
    spawnSync(process.execPath, [script, ...line.split(" ")], { cwd: folder, encoding: "utf8" });
  const json = run("check --format json --features extra --timeout 60 --jobs 1 --cache-dir cache --vacuity --unneeded");
  const sarif = run("check . --format sarif --function mistyped --shard 1/1 --strict --no-cache --jobs 1");
  return [
    ...fields("json", { ...(JSON.parse(json.stdout) as object), exit: { status: json.status } }),
    ...fields("sarif", { ...(JSON.parse(sarif.stdout) as object), exit: { status: sarif.status } }),
    ...["-V", "check missing.rs"].map((line) => `portent ${line} exits with ${String(run(line).status)}`),
  ];
}

async function ofServer(script: string, folder: string): Promise<string[]> {
  const client = new LspClient(script);
  try {
    await client.initialize({ settings: { features: ["extra"], jobs: 1, timeoutSeconds: 60 } });
    const document = await client.open(URI.file(join(folder, "src", "lib.rs")).toString(), SOURCE);
    await client.notify("portent/focus", document.at("*r = 1"));
    await client.execute("portent.verify", document.uri);
    await client.idle();
    await client.execute("portent.markUnneeded", document.uri);
    await client.execute("portent.showGoal", document.uri, document.range("positive(n)"));
    await client.idle();
    const answers = {
      capabilities: client.offered,
      results: must(client.results.at(-1)),
      diagnostics: client.diagnostics(document.uri),
      proofState: await client.request("portent/proofState", document.at("*r = 1")),
      summary: await client.request("portent/summary", {}),
      hover: await document.hover("*|r = 1"),
      definition: await document.definition("|sensor(), 2"),
      lenses: await document.lenses(),
      hints: await document.hints(),
      messages: client.messages,
    };
    return fields("lsp", answers);
  } finally {
    await client.stop();
  }
}

/** `script` is the `dist/portent.js` of some build, and `folder` is empty. */
export async function observe(script: string, folder: string): Promise<readonly string[]> {
  writeTexts(folder, { "Cargo.toml": MANIFEST, "src/lib.rs": SOURCE });
  return [...new Set([...ofCommand(script, folder), ...(await ofServer(script, folder))])].sort();
}
