// What a failure says. Preconditions fix the inputs, so that the values do not depend on the solver's choice.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../../shared/src/assets";
import { must } from "../../../shared/src/util";
import { asBug } from "../../src/explain/wording";
import type { Prover } from "../../src/verify/prover";
import { Buffer, FILE } from "../support/buffer";
import { assertSnapshot } from "../support/snapshot";
import { sharedSolver, testWorkspace } from "../support/verify";

const SOURCE = `use creusot_std::prelude::*;

#[requires(n@ == 2)]
#[ensures(result == n)]
pub fn values_of_the_run(n: u32) -> u32 {
    let (mut i, mut total) = (0, 0);
    #[invariant(i <= n && total@ <= 2 * i@)]
    while i < n {
        total += 2;
        i += 1;
    }
    total
}

#[requires(n@ <= 100)]
pub fn late_overflow(n: u8) -> u8 {
    let mut x = 10u8;
    for step in 0..n {
        x += 7;
    }
    x
}

#[requires(v@.len() == 2 && v@[0]@ == 5 && v@[1]@ == 6)]
#[ensures(forall<k> 0 <= k && k < v@.len() ==> (^v)@[k]@ <= 6)]
pub fn through_borrows(v: &mut Vec<u8>) {
    for x in v.iter_mut() {
        *x = x.saturating_add(1);
    }
}

#[requires(n@ <= 3)]
#[ensures(result == n)]
pub fn recursive(n: u8) -> u8 {
    if n == 0 { 0 } else if n == 3 { recursive(n - 1) } else { recursive(n - 1) + 1 }
}

pub fn checked(n: u8) -> u8 {
    n.checked_add(1).unwrap()
}

#[requires(x@ == 7)]
#[ensures(x@ > 0 ==> result.0 == x && result.1 == x)]
pub fn one_part(x: u8) -> (u8, u8) {
    (vague(x), 0)
}

#[ensures(result@ == 6 || result@ == 7)]
#[requires(x@ == 7)]
pub fn vague(x: u8) -> u8 {
    x
}

pub fn no_invariant(n: u8) {
    let mut i = 0;
    while i < n {
        i += 1;
    }
    assert!(i == n);
}

#[trusted]
#[ensures(result == None || result == Some(1u8))]
pub fn outside() -> Option<u8> {
    Some(1)
}

pub fn guessed() -> u8 {
    outside().unwrap()
}
`;

describe("messages", () => {
  let buffer: Buffer;
  before(async () => (buffer = await Buffer.open(SOURCE, { vacuity: false, infer: false })));
  after(() => buffer.workspace.dispose());

  it("tell a bug from a missing proof", () => {
    const { functions, problems } = buffer.results;
    const text = problems.flatMap(({ range, code, message, notes, related }) => {
      const goals = functions.flatMap((each) => each.goals);
      const goal = goals.find(
        (each) => each.status !== "proved" && JSON.stringify(each.range) === JSON.stringify(range),
      );
      const rounds = (goal?.counterexample?.rounds ?? []).map(
        ({ kind, of, count, values }) => `  | ${kind} ${count} ${of} ${JSON.stringify(values)}`,
      );
      return [
        `${range.start.line + 1}: ${code}: ${message}`,
        // These values are the solver's, and any that it picks will do.
        ...notes.map((note) => `  = ${note.replace(/(does not rule out:).*/, "$1 ..")}`),
        ...related.map((other) => `  ${other.range.start.line + 1}: ${other.message}`),
        ...rounds,
        "",
      ];
    });
    assertSnapshot("messages", text.join("\n"));
  });

  it("give hints and the panel the values of the run", () => {
    const hints = buffer.workspace
      .inlayHints(FILE)
      .filter(({ kind, position }) => kind === "value" && position.line < 13);
    assert.ok(
      hints.some(({ label }) => label.includes("total = 4")),
      JSON.stringify(hints),
    );
    const { variables } = must(buffer.workspace.proofState(FILE, buffer.at("|total\n}")));
    const concrete = Object.fromEntries(variables.map(({ name, concrete }) => [name, concrete]));
    assert.deepEqual(concrete, { n: "2", i: "2", total: "4" });
  });

  it("give a verdict before the search for a bug, which an edit cancels", async () => {
    const solver = sharedSolver();
    let asked: (signal: AbortSignal) => void;
    const searching = new Promise<AbortSignal>((resolve) => (asked = resolve));
    const prover: Prover = {
      statistics: solver.statistics,
      warmUp: () => solver.warmUp(),
      prove(query, options) {
        if (options?.effort !== "aside") return solver.prove(query, options);
        const signal = must(options.signal);
        asked(signal);
        return new Promise((resolve) =>
          signal.addEventListener("abort", () => resolve({ status: "cancelled", ms: 0 })),
        );
      },
    };
    const workspace = await testWorkspace({ vacuity: false, infer: false }, {}, prover);
    workspace.setDocument(
      FILE,
      `use creusot_std::prelude::*;\n${must(/pub fn no_invariant[^]*?\n}/.exec(SOURCE))[0]}`,
      1,
    );
    const signal = await searching;
    const { functions, problems } = workspace.results(FILE);
    assert.equal(functions[0]?.status, "failed");
    assert.equal(problems[0]?.notes[0], "still looking for a run that breaks it");
    workspace.setDocument(FILE, "", 2);
    await workspace.idle();
    assert.ok(signal.aborted);
    await workspace.dispose();
  });

  it("word each goal as a bug, once a run has broken it", () => {
    const texts = ["library", join("src", "goals")].flatMap((part) => {
      const folder = join(packageRoot(), "server", part);
      const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
        /\.(rs|ts)$/.test(name),
      );
      return files.map((name) => readFileSync(join(folder, name), "utf8").replace(/^\s*(\/\/|\/?\*).*/gm, ""));
    });
    const messages = new Set(texts.flatMap((text) => text.match(/(?<=")[^"\n]* may [^"\n]*(?=")/g) ?? []));
    for (const message of messages) assert.doesNotMatch(asBug(message).replace(/`[^`]*`/g, ""), /\bmay\b/);
    assert.ok(messages.size > 40);
    const samples = [
      "this index may be out of bounds",
      "the indices may be equal or out of bounds",
      "the two slices may differ in length",
      "the iterator's laws may not hold when the loop is entered",
      "the precondition of `may fail` may not hold",
      "this iterator may be or hold a `repeat`, which has no last item",
      "there may be no character that starts at this position",
      "`x` may have no value here",
    ];
    assertSnapshot("bugs", samples.map(asBug).join("\n"));
  });
});
