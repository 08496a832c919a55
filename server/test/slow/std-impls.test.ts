// Asks rustc and Portent which types of std implement which traits. A wrong answer, either way, can change which method
// a call means.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { must, nth } from "../../../shared/src/util";
import type { FnDef } from "../../src/names/defs";
import { library } from "../../src/project/library";
import { createTypes } from "../../src/types/context";
import { hasRustc } from "../fuzz/rustc";
import { programOf } from "../support/program";

/** A type that implements next to nothing. */
const ODD = "pub struct Odd(std::rc::Rc<std::cell::Cell<u8>>, std::marker::PhantomPinned);";

const TRAITS =
  `Sized Copy Clone Default PartialEq Eq PartialOrd Ord std::hash::Hash std::fmt::Debug std::fmt::Display Send
  Sync Unpin std::panic::UnwindSafe std::panic::RefUnwindSafe Iterator DoubleEndedIterator ExactSizeIterator
  std::iter::FusedIterator IntoIterator std::error::Error std::ops::Deref std::ops::Neg AsRef<[u8]> From<u8> Extend<u8>
  ToOwned std::io::Read Drop`.split(/\s+/);

/** The built-in types, and those whose parameters have bounds that `u8` does not meet. */
const OTHER_TYPES =
  `u8 | f32 | bool | char | str | () | (u8,) | (u8, Odd) | (${"u8,".repeat(12)}) | (${"u8,".repeat(13)})
  | [u8] | [Odd] | [Odd; 0] | [Odd; 2] | [u8; 33] | &'static u8 | &'static Odd | &'static mut u8 | &'static mut Odd
  | &'static str | &'static [u8] | &'static mut [u8] | *const u8 | *mut Odd | *const [u8] | fn(u8) -> u8 | unsafe fn() | Odd
  | dyn std::fmt::Debug | dyn std::error::Error + Send | Box<dyn std::error::Error> | Box<dyn Iterator<Item = u8>>
  | Box<[u8]> | Box<str> | std::borrow::Cow<'static, str> | std::ops::Range<u64> | std::ops::Range<char>
  | std::ops::Range<f32> | std::ops::RangeInclusive<u32> | std::str::Split<'static, char>
  | std::str::Split<'static, &'static str> | std::iter::Rev<std::ops::Range<u8>> | std::iter::StepBy<std::ops::Range<u8>>
  | std::iter::Enumerate<std::str::Chars<'static>> | std::iter::Take<std::iter::Repeat<u8>>
  | std::iter::Peekable<std::ops::Range<u8>> | std::iter::Map<std::ops::Range<u8>, fn(u8) -> u8>
  | std::iter::Zip<std::ops::Range<u8>, std::iter::Repeat<u8>>
  | std::iter::Chain<std::ops::Range<u8>, std::ops::Range<u8>>`.split(/\s+\| /);

/** Each struct and enum of the index, at `u8` and at `Odd`. Some of them are unstable, or break a bound. */
function indexedTypes(): string[] {
  const { items } = library().shelf.index;
  const portable = items.keys().filter((module) => !module.startsWith("std::os"));
  return portable.flatMap((module) =>
    items.section(module).flatMap(({ text }) => {
      const [, name, params] = /pub (?:struct|enum) (\w+)(?:<([^>]*)>)?/.exec(text) ?? [];
      if (name === undefined) return [];
      const needed = params?.split(", ").filter((param) => !param.includes("=")) ?? [];
      const at = (type: string): string =>
        `${module}::${name}<${needed.map((param) => (param.startsWith("'") ? "'static" : param.startsWith("const") ? "2" : type)).join()}>`;
      return [...new Set([at("u8"), at("Odd")])];
    }),
  );
}

function mentions(types: readonly string[]): string[] {
  return types.map((type, index) => `fn type${index}(_: &(${type})) {}`);
}

function wellFormed(types: readonly string[], folder: string): string[] {
  const file = join(folder, "types.rs");
  writeFileSync(file, [...mentions(types), ODD, "fn main() {}"].join("\n"));
  const flags = ["--edition=2021", "-Awarnings", "--emit=metadata", "--error-format=short", "--out-dir", folder];
  const { stderr } = spawnSync("rustc", [...flags, file], { encoding: "utf8" });
  const refused = new Set([...stderr.matchAll(/types\.rs:(\d+)/g)].map(([, line]) => Number(line) - 1));
  const rest = types.filter((_, index) => !refused.has(index));
  // rustc reports one kind of error at a time.
  return refused.size > 0 ? wellFormed(rest, folder) : rest;
}

/** An inherent constant hides that of a trait only where the bounds of its impl hold. */
function askRustc(types: readonly string[], folder: string): boolean[][] {
  const [file, binary] = [join(folder, "probes.rs"), join(folder, "probes")];
  const rows = types.map((type) => `[${TRAITS.map((_, index) => `Probe${index}::<${type}>::HOLDS`).join()}]`);
  const probes = TRAITS.map(
    (trait, index) =>
      `struct Probe${index}<T: ?Sized>(Box<T>); impl<T: ?Sized + ${trait}> Probe${index}<T> { const HOLDS: bool = true; }`,
  );
  const source = `${ODD} ${probes.join("\n")}
    trait Otherwise { const HOLDS: bool = false; } impl<T> Otherwise for T {}
    static ANSWERS: &[[bool; ${TRAITS.length}]] = &[${rows.join(",\n")}];
    fn main() { println!("{ANSWERS:?}") }`;
  writeFileSync(file, source);
  execFileSync("rustc", ["--edition=2021", "-Awarnings", "-o", binary, file]);
  return JSON.parse(execFileSync(binary, { encoding: "utf8" })) as boolean[][];
}

function askPortent(written: readonly string[]): boolean[][] {
  const bounds = TRAITS.map((trait, index) => `fn bound${index}<T: ?Sized + ${trait}>() {}`);
  const program = programOf([ODD, ...mentions(written), ...bounds].join("\n"));
  const types = createTypes(program);
  const defs = new Map(nth(program.crates, 0).defs.map((def) => [def.name, def as FnDef]));
  const env = types.env(must(defs.get("type0")));
  return written.map((_, row) => {
    const reference = nth(types.signature(must(defs.get(`type${row}`))).params, 0);
    assert.equal(reference.kind, "ref");
    return TRAITS.map((_, column) => {
      const bound = must(types.predicates(must(defs.get(`bound${column}`))).find((each) => each.kind === "trait"));
      return env.holds({ ...bound, args: bound.args.map((arg) => (arg.kind === "param" ? reference.to : arg)) });
    });
  });
}

function isIndexedRelease(): boolean {
  const release = must(/Rust (\d+\.\d+\.)/.exec(library().shelf.index.items.text)?.[1]);
  return execFileSync("rustc", ["--version"], { encoding: "utf8" }).startsWith(`rustc ${release}`);
}

describe("the impls of std", () => {
  it("are those that rustc finds", function () {
    if (!hasRustc() || !isIndexedRelease()) this.skip();
    this.timeout(600_000);
    const folder = mkdtempSync(join(tmpdir(), "portent-impls-"));
    try {
      const types = wellFormed([...indexedTypes(), ...OTHER_TYPES], folder);
      const [theirs, ours] = [askRustc(types, folder), askPortent(types)];
      const wrong = types.flatMap((type, row) =>
        TRAITS.filter((_, column) => nth(ours, row)[column] !== nth(theirs, row)[column]).map(
          (trait) => `${type}: ${trait}`,
        ),
      );
      assert.ok(types.length > 500, String(types.length));
      assert.deepEqual(wrong, []);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
