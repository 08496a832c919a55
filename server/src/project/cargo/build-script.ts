// The options of `cfg` that a build script may set. Scripts are read and never run, so none of these is decided.
import { basename, dirname, join, resolve } from "node:path";
import type { Doubt } from "../../names/attributes/cfg-options";
import type { Token } from "../../syntax/ast";
import { isPunct, isWord, stringOf } from "../../syntax/tokens";
import { LIMITS } from "../../syntax/limits";
import type { Reader } from "../survey";
import type { Package } from "./packages";
import { PLATFORM_NAMES } from "./platform";
import { parseOption } from "./rustflags";
import { attempt } from "../../syntax/diagnostic";
import { tokensOf } from "./snippets";

/** rustc refuses these from anyone but itself. */
const BUILT_IN = [...PLATFORM_NAMES, "debug_assertions", "proc_macro"];

/** Cargo and other tools own these. A script is taken to set one only if some string of its own spells it. */
const RESERVED = "clippy doc docsrs doctest feature fuzzing kani miri rust_analyzer rustfmt test".split(" ");

/** A script that has none of these words can write to Cargo only through `println!`. */
const OTHER_WAYS = new Set("Command asm extern global_asm include macro_rules print stdout unsafe".split(" "));

class Script {
  /** The options that it prints in so many words. */
  readonly printed: string[] = [];
  /** Every other string, but for the lines that are known to tell Cargo something else. */
  readonly strings: string[] = [];
  /** Whether it may print more than `printed`. */
  isOpaque = false;
  /** Whether some of its text is unknown. */
  isUnread = false;
  private readonly seen = new Set<string>();

  constructor(private readonly reader: Reader) {}

  read(file: string): void {
    if (this.seen.has(file)) return;
    this.seen.add(file);
    const content = this.reader.content(file);
    const scan = (text: string): true => (this.scan(tokensOf(text.replace(/^#!(?!\[).*/, "")), file, 0), true);
    if (!content || "error" in content || !attempt(() => scan(content.text))) this.isUnread = true;
  }

  private scan(tokens: readonly Token[], file: string, depth: number): void {
    if (depth > LIMITS.nesting) this.isUnread = true;
    for (const [index, token] of depth > LIMITS.nesting ? [] : tokens.entries()) {
      const [next, after] = [tokens[index + 1], tokens[index + 2]];
      if (token.kind === "group") {
        const isPrinted = isWord(tokens[index - 2], "println") && isPunct(tokens[index - 1], "!");
        const format = isPrinted ? stringOf(token.tokens.slice(0, 1)) : undefined;
        if (isPrinted && format === undefined && token.tokens.length > 0) this.isOpaque = true;
        for (const line of format?.split("\n") ?? []) this.noteLine(line.trim());
        this.scan(token.tokens.slice(format === undefined ? 0 : 1), file, depth + 1);
      } else if (token.kind === "literal") this.noteString(token, file);
      else if (token.kind === "ident") {
        if (OTHER_WAYS.has(token.name) || (token.name === "println" && !isPunct(next, "!"))) this.isOpaque = true;
        if (token.name !== "mod" || next?.kind !== "ident" || !isPunct(after, ";")) continue;
        const folders = [dirname(file), join(dirname(file), basename(file, ".rs"))];
        this.follow(folders.flatMap((folder) => [join(folder, `${next.name}.rs`), join(folder, next.name, "mod.rs")]));
      }
    }
  }

  /** The file that is found may not be the one that is meant, so it tells only what may be set. */
  private follow(places: readonly string[]): void {
    this.isOpaque = true;
    for (const place of places) if (this.reader.kind(place) === "file") this.read(place);
  }

  private noteLine(line: string): void {
    const [, key, rest = ""] = /^cargo::?([\w-]+)=(.*)/s.exec(line) ?? [];
    if (key === "rustc-cfg" && !/[{}]/.test(rest)) this.printed.push(rest);
    else if (key === "rustc-cfg" || (key === undefined && /^(cargo.*|c|ca|car|carg)?\{/.test(line))) {
      this.isOpaque = true;
      this.strings.push(line);
    }
  }

  private noteString({ literal }: Token & { kind: "literal" }, file: string): void {
    if (literal.kind !== "string" && literal.kind !== "bytes") return;
    const value = literal.kind === "string" ? literal.value : Buffer.from(literal.value).toString();
    this.strings.push(value);
    if (/rustc-cfg|\/dev\/|\/proc\//.test(value)) this.isOpaque = true;
    if (this.isOpaque && value.endsWith(".rs")) this.follow([resolve(dirname(file), value)]);
  }
}

export function doubtsOfScripts({ buildScripts, requirements }: Package, reader: Reader): readonly Doubt[] {
  if (buildScripts.length === 0) return [];
  const script = new Script(reader);
  script.isOpaque = requirements.some(({ kind }) => kind === "build");
  for (const file of buildScripts) script.read(file);
  const why = "the build script may set it";
  const doubts = script.printed.flatMap((text): Doubt[] => {
    const option = parseOption(text);
    return option ? [{ kind: "option", option, why }] : [];
  });
  if (!script.isOpaque && !script.isUnread) return doubts;
  const isSpelt = (name: string): boolean =>
    script.isUnread || script.strings.some((text) => new RegExp(`(^|rustc-cfg=)${name}\\s*(=|$)`, "m").test(text));
  return [...doubts, { kind: "others", except: [...BUILT_IN, ...RESERVED.filter((name) => !isSpelt(name))], why }];
}
