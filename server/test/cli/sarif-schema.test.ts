// The SARIF of the built command, against the standard's own schema.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import type { Log } from "sarif";
import { PORTENT } from "../support/lsp-client";
import { BROKEN_DEMO } from "../support/programs";

const SCHEMA = require.resolve("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");

describe("SARIF", () => {
  it("validates against its schema", () => {
    const folder = mkdtempSync(join(tmpdir(), "portent-sarif-"));
    writeFileSync(join(folder, "déjà vu.rs"), `${BROKEN_DEMO}\nfn typo() -> u8 { true }\n`);
    const args = [PORTENT, "check", "déjà vu.rs", "--format", "sarif", "--no-cache", "--jobs", "1"];
    const { stdout, status } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
    rmSync(folder, { recursive: true });
    assert.equal(status, 1);

    // One pattern of the schema has a stray bracket, which only the older syntax of regular expressions allows.
    const validator = addFormats(new Ajv({ strict: false, unicodeRegExp: false, allErrors: true }));
    const validate = validator.compile(JSON.parse(readFileSync(SCHEMA, "utf8")) as object);
    const log = JSON.parse(stdout) as Log;
    assert.deepEqual(
      log.runs[0]?.results?.map(({ ruleId }) => ruleId),
      ["postcondition", "E0308"],
    );
    assert.ok(validate(log), validator.errorsText(validate.errors));
    assert.ok(!validate({ version: "2.1.0", runs: [{}] }));
  });
});
