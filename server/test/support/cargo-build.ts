// Crates that Portent accepts and `cargo build` refuses, and crates that build and to which Portent adds clauses.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { TextDocument } from "vscode-languageserver-textdocument";
import { must } from "../../../shared/src/util";
import type { Fix, Workspace } from "../../src/ide/api";
import type { Texts } from "./scratch";
import { testWorkspace } from "./verify";

export const PLAIN = '[package]\nname = "sample"\nversion = "0.1.0"\nedition = "2024"\n';
export const DEPENDENT = `${PLAIN}\n[dependencies]\ncreusot-std = "0.13"\n`;
const PRELUDE = "use creusot_std::prelude::*;\n";
const SAME = "/// Gives it back.\n#[ensures(result == x)]\npub fn same(x: u8) -> u8 { x }\n";

export const crateOf = (manifest: string, source: string): Texts => ({ "Cargo.toml": manifest, "src/lib.rs": source });

/** Each with the text that its warnings underline. */
export const REFUSED: Readonly<Record<string, readonly [Texts, readonly string[]]>> = {
  "no dependency": [crateOf(PLAIN, `//! A crate.\n\n${SAME}`), ["#[ensures(result == x)]"]],
  "an import and no dependency": [crateOf(`${PLAIN}[dependencies] # none\n`, PRELUDE + SAME), ["creusot_std"]],
  "modules without the prelude": [
    crateOf(
      DEPENDENT,
      `${PRELUDE}pub mod a {\n${SAME}}\npub mod b { use super::*;\n${SAME}}\npub mod c { pub fn f() { proof_assert!(true); } }`,
    ),
    ["#[ensures(result == x)]", "proof_assert"],
  ],
  "imports of logic": [
    crateOf(
      DEPENDENT,
      `pub mod spec {
    ${PRELUDE}
    #[logic(open)] pub fn one() -> Int { 1 }
    #[logic(open)] pub fn two() -> Int { 2 }
    pub fn run() {}
    creusot_std::ghost::invariant::declare_namespace! { SPACE }
}
pub use spec::one;
pub use {spec::two as deux, spec::{run, SPACE}};
use creusot_std::invariant::{Invariant, inv};
`,
    ),
    ["one", "two", "SPACE", "inv"],
  ],
  "clauses that nothing removes": [
    crateOf(
      DEPENDENT,
      `${PRELUDE}
#[check(terminates)]
pub fn down(mut n: u8) { #[variant(n@)] 'all: while n > 0 { n -= 1; } }
#[requires(true)]
pub fn closures(o: Option<u8>) {
    #[invariant(1 == 1)] while false {}
    let f = #[requires(x@ < 9)] #[ensures(result > x)] |x: u8| x + 1;
    o.map(#[ensures(result == y)] move |y: u8| y);
}
pub fn ghostly() { ghost! { #[invariant(2 == 2)] #[variant(0)] while false {} }; #[trusted] proof_assert!(true); }
`,
    ),
    ["#[variant(n@)]", "#[requires(x@ < 9)]", "#[ensures(result > x)]", "#[ensures(result == y)]", "#[trusted]"],
  ],
  "an attribute within an expression": [
    crateOf(
      PLAIN,
      "pub fn f(b: bool) { match b { true => #[cfg_attr(portent, invariant(b))] loop { break }, false => () } }",
    ),
    ["#[cfg_attr(portent, invariant(b))]"],
  ],
  "attributes of no crate": [
    crateOf(DEPENDENT, "#[may_panic(x == 0u8)]\npub fn f(x: u8, #[creusot::open_inv] y: u8) -> u8 { y / x }\n"),
    ["#[may_panic(x == 0u8)]", "#[creusot::open_inv]"],
  ],
  "Pearlite outside `pearlite!`": [
    crateOf(
      PLAIN,
      `#[cfg(portent)] #[logic] fn small(x: u8) -> bool { x@ < 9 }
#[cfg(portent)] #[logic] fn both(a: bool, b: bool) -> bool {
    a ==> b // in order
}
#[cfg(portent)] #[logic] fn rust(o: Option<Int>) -> Int { match o { Some(n) => n, _all @ None => 0int } }
`,
    ),
    ["small", "both"],
  ],
  "names of the prelude, one by one": [
    crateOf(
      DEPENDENT,
      `pub mod field { pub struct Log(pub Snapshot<Seq<u8>>); }
pub mod derived { #[derive(Clone, DeepModel)] pub struct Id; }
pub mod some { use creusot_std::prelude::ensures; #[ensures(true)] #[requires(true)] pub fn f() {} }
pub mod written { macro_rules! make { () => { #[check(ghost)] pub fn f() {} }; } make!(); }
`,
    ),
    ["Snapshot", "DeepModel", "#[requires(true)]", "#[check(ghost)]"],
  ],
  "imports of what only a verifier has": [
    crateOf(
      DEPENDENT,
      `#[cfg(creusot)] pub mod lemmas { pub struct Unit; }
pub mod spec { ${PRELUDE} #[logic] pub fn one() -> Int { 1 } }
pub use {lemmas::*, std::mem};
pub fn f() { use spec::one; }
`,
    ),
    ["lemmas", "one"],
  ],
  "a file of imports that need more of the manifest": [
    crateOf(DEPENDENT, "pub use creusot_std::std::sync::atomic_sc;\npub use portent_std::halves;\n"),
    ["atomic_sc", "portent_std"],
  ],
  "types that only logic tells": [
    crateOf(
      DEPENDENT,
      `${PRELUDE}
pub fn held(x: u8) { let kept = snapshot!(x@); let idle = snapshot!(x); ghost! { kept.into_ghost(); }; }
pub fn direct(x: u8) { ghost! { if snapshot!(x@ > 0).into_ghost().into_inner() {} }; }
pub fn empty() { let items = Vec::new(); proof_assert!(items@ == Seq::<u8>::empty()); }
#[derive(DeepModel)] pub struct Id(pub u8);
fn modelled<T: DeepModel>(_: Option<T>) {}
pub fn bound() { modelled(Some(Id(1))) }
`,
    ),
    ["snapshot!(x@)", "snapshot!(x@ > 0)", "items", "modelled(Some(Id(1)))"],
  ],
  "what the macros of creusot-std cannot do": [
    crateOf(
      DEPENDENT,
      `${PRELUDE}
pub const fn constant(x: u8) { let before = snapshot!(x); }
pub fn borrowed(g: Ghost<u8>) { ghost_let!(r = &*g); ghost! { let _ = **r; }; }
#[terminates] pub fn older() {}
pub mod all { #![trusted] }
`,
    ),
    ["let before = snapshot", "ghost_let!(r = &*g)", "#[terminates]", "#![trusted]"],
  ],
  "`vec!` beside the prelude": [crateOf(DEPENDENT, `${PRELUDE}pub fn f() -> Vec<u8> { vec![1] }\n`), ["vec"]],
};

/** The same, where only the user can say what to write instead. */
export const UNMENDABLE: typeof REFUSED = {
  "a dependency that is off": [
    crateOf(`${PLAIN}[dependencies]\ncreusot-std = { version = "0.13", optional = true }\n`, PRELUDE + SAME),
    ["creusot_std"],
  ],
  "code that needs what a plain build lacks": [
    crateOf(
      DEPENDENT,
      `${PRELUDE}#[cfg(creusot)] use creusot_std::logic::FSet;
#[derive(Debug)] pub struct Shown(pub Ghost<u8>);
pub struct Seen(pub Snapshot<FSet<u8>>);
#[cfg(creusot)] #[check(ghost)] fn lemma() {}
pub fn proof() { ghost! { lemma() }; }
`,
    ),
    ["Ghost<u8>", "FSet", "lemma()"],
  ],
};

/** It builds, with much that looks as if it would not. */
export const ACCEPTED = crateOf(
  DEPENDENT,
  `pub mod own {
    pub mod kinds { pub struct Seq<T>(pub T); pub enum Token { Int(u8), View } }
    pub fn generic<Ghost: Copy>(g: Ghost) -> Ghost { g }
    pub fn local() -> u8 { use kinds::*; let s: Seq<u8> = Seq(1); s.0 }
    pub struct Optional { #[cfg(creusot)] pub model: Snapshot<u8> }
}
pub mod passed {
    mod ours { pub use creusot_std::prelude::{ensures, requires}; }
    use ours::{ensures, *};
    #[requires(true)] #[ensures(true)] pub fn f() {}
}
pub mod chosen {
    ${PRELUDE}
    pub fn within() -> Vec<u8> { use std::vec; vec![1] }
    pub fn typed(x: u8) -> Ghost<Int> { let _idle = Some(snapshot!(x)); snapshot!(x@).into_ghost() }
}
#[cfg(creusot)] mod shim { pub fn run() {} }
#[cfg(not(creusot))] mod shim { pub fn run() {} }
pub use shim::run;
`,
);

/** It needs a loop invariant and an invariant of a struct. */
export const UNANNOTATED = `pub fn count(n: u32) -> u32 {
    let (mut up, mut down) = (0, n);
    let total = loop {
        if down == 0 {
            break up;
        }
        up += 1;
        down -= 1;
    };
    total
}

pub struct Cursor {
    at: usize,
    end: usize,
}

impl Cursor {
    pub fn new(end: usize) -> Self {
        Cursor { at: 0, end }
    }

    pub fn left(&self) -> usize {
        self.end - self.at
    }

    pub fn advance(&mut self) {
        if self.at < self.end {
            self.at += 1;
        }
    }
}
`;

function edited(file: string, edits: Fix["edits"]): string {
  return TextDocument.applyEdits(TextDocument.create(file, "rust", 1, readFileSync(file, "utf8")), [...edits]);
}

function apply(file: string, edits: Fix["edits"]): void {
  writeFileSync(file, edited(file, edits));
}

/** Runs `step` on the checked crate, for as long as it says that it has changed a file. */
async function untilSettled(folder: string, step: (workspace: Workspace, file: string) => Promise<boolean>) {
  const [workspace, file] = [await testWorkspace({ vacuity: false }), join(folder, "src", "lib.rs")];
  try {
    do {
      workspace.filesChanged([file, join(folder, "Cargo.toml")]);
      await workspace.verifyPath(folder);
      await workspace.idle();
    } while (await step(workspace, file));
    return workspace.results(file);
  } finally {
    await workspace.dispose();
  }
}

/** Applies the fix of each warning in turn, and adds its title to `titles`. */
export function mend(folder: string, titles: string[] = []) {
  return untilSettled(folder, async (workspace, file) => {
    const warning = workspace.results(file).problems.find(({ code }) => code === "cargo-build");
    if (!warning) return false;
    const fixes = await workspace.fixes(file, warning.range);
    const { title, edits, manifest } = must(fixes.find(({ problems }) => problems[0]?.code === "cargo-build"));
    titles.push(title);
    apply(file, edits);
    if (manifest) apply(manifest.file, manifest.edits);
    return true;
  });
}

/** The text after each quick fix that is offered for an error, by the fix's title. */
export async function quickFixed(folder: string): Promise<ReadonlyMap<string, string>> {
  const texts = new Map<string, string>();
  await untilSettled(folder, async (workspace, file) => {
    for (const { range } of workspace.results(file).problems.filter(({ severity }) => severity === "error"))
      for (const { title, edits } of await workspace.fixes(file, range)) texts.set(title, edited(file, edits));
    return false;
  });
  return texts;
}

/** As `--fix` does. */
export function writeInferred(folder: string) {
  return untilSettled(folder, async (workspace, file) => {
    const fixed = await workspace.fixed(file);
    if (fixed) writeFileSync(file, fixed.after);
    return fixed !== undefined && fixed.after !== fixed.before;
  });
}
