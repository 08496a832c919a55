// The Pearlite grammar, run by VS Code's own tokenizer and injected into a Rust grammar that knows only comments.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { parseRawGrammar, Registry, type IGrammar } from "vscode-textmate";
import pearlite from "../../syntaxes/pearlite.tmLanguage.json";

const RUST = { scopeName: "source.rust", patterns: [{ name: "comment.line.rust", begin: "//", end: "$" }] };

describe("Pearlite highlighting", () => {
  let grammar: IGrammar | null;

  before(async () => {
    await loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
    grammar = await new Registry({
      onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
      loadGrammar: (scope) =>
        Promise.resolve(parseRawGrammar(JSON.stringify(scope === RUST.scopeName ? RUST : pearlite), "grammar.json")),
      getInjections: () => [pearlite.scopeName],
    }).loadGrammar(RUST.scopeName);
  });

  /** The tokens that are coloured as Pearlite's own. */
  function marked(line: string) {
    return (grammar?.tokenizeLine(line, null).tokens ?? [])
      .filter(({ scopes }) => /^(?!meta).*\.pearlite$/.test(scopes.at(-1) ?? ""))
      .map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex))
      .join(" ");
  }

  it("colours a contract to its end, and no further", () => {
    const line = "#[ensures(forall<i> v[i] == ']' ==> (^v)@[i] == result)] fn f() { let result = a ^b; }";
    assert.equal(marked(line), "ensures forall ==> ^ @ result");
  });

  it("colours macros and modifiers", () => {
    assert.equal(
      marked("#[logic(open)] fn f() { pearlite! { if a { x@ } else { y@ } } z @ 1 }"),
      "logic open pearlite! @ @",
    );
  });

  it("leaves comments and other attributes alone", () => {
    assert.equal(marked("#[derive(Clone)] #[checked] // #[requires(x@ > 0)]"), "");
  });
});
