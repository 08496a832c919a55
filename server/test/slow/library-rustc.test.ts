// Holds the library's contracts against the real standard library: Portent must prove the value that a call gives,
// must not prove `false` after it, and must not verify a call that panics.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasRustc } from "../fuzz/rustc";
import { FAMILIES } from "../support/library/library-calls";
import { checkPath } from "../support/verify";

/** By default every seventh call is tried. `ALL_CALLS=1` tries them all. */
const STRIDE = process.env.ALL_CALLS ? 1 : 7;
const HEADER = "#![allow(warnings, unconditional_panic)] use std::cmp::Ordering::*; use std::time::Duration;";

/** The `Debug` text of each call's value, which is empty when it panics. */
function run(calls: readonly string[], folder: string): Map<string, string> {
  const [source, binary] = [join(folder, "run.rs"), join(folder, "run")];
  const runs = calls.map((call) => `|| format!("{:?}", ${call}),`).join("\n");
  const main = `fn main() {
    let runs: &[fn() -> String] = &[${runs}];
    for run in runs { println!("{}", std::panic::catch_unwind(run).unwrap_or_default()); }
  }`;
  writeFileSync(source, `${HEADER}\n${main}`);
  execFileSync("rustc", ["--edition=2024", "-Cdebuginfo=0", "-o", binary, source], { stdio: "pipe" });
  const lines = execFileSync(binary, { encoding: "utf8", stdio: "pipe" }).split("\n");
  return new Map(calls.map((call, index) => [call, lines[index] ?? ""]));
}

interface Claim {
  readonly body: string;
  readonly holds: boolean;
}

function claimsOf(calls: readonly string[], values: ReadonlyMap<string, string>): Claim[] {
  const discard = (call: string) => `let _ = ${call};`;
  const returning = calls.filter((call) => values.get(call) !== "");
  return [
    ...returning.map((call) => ({ body: `let value = ${call}; assert!(value == ${values.get(call)});`, holds: true })),
    ...calls.filter((call) => values.get(call) === "").map((call) => ({ body: discard(call), holds: false })),
    ...(returning.length > 0 ? [{ body: `${returning.map(discard).join(" ")} panic!();`, holds: false }] : []),
  ];
}

/** The claims that do not get the verdict they should. A contradiction shows early, so false ones get little time. */
async function wrongVerdicts(claims: readonly Claim[], holds: boolean, folder: string): Promise<string[]> {
  const bodies = claims.filter((claim) => claim.holds === holds).map(({ body }) => body);
  const file = join(folder, `${holds}.rs`);
  writeFileSync(file, [HEADER, ...bodies.map((body, i) => `pub fn claim_${i}() { ${body} }`)].join("\n"));
  const { functions } = await checkPath(file, folder, { timeoutSeconds: holds ? 3 : 0.05, vacuity: false });
  const statuses = new Map(functions.map(({ name, status }) => [name, status]));
  return bodies.flatMap((body, i) => {
    const status = statuses.get(`claim_${i}`) ?? "missing";
    return (holds ? ["verified"] : ["failed", "unknown"]).includes(status) ? [] : [`${status}: ${body}`];
  });
}

describe("the library against rustc", () => {
  for (const [topic, families] of Object.entries(FAMILIES)) {
    it(topic, async function () {
      if (!hasRustc()) this.skip();
      this.timeout(900_000);
      const folder = mkdtempSync(join(tmpdir(), "portent-library-"));
      try {
        const sample = families.map((calls, i) => calls.filter((_, j) => (i + j) % STRIDE === 0));
        const values = run(sample.flat(), folder);
        const claims = sample.flatMap((calls) => claimsOf(calls, values));
        assert.deepEqual(await wrongVerdicts(claims, true, folder), []);
        assert.deepEqual(await wrongVerdicts(claims, false, folder), []);
      } finally {
        rmSync(folder, { recursive: true });
      }
    });
  }
});
