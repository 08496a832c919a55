// The bodies that rustc prints for a crate, and which of Portent's definitions each may belong to.
import { memo, must, nth } from "../../../shared/src/util";
import type { Def } from "../../src/names/defs";
import { tables } from "../../src/names/modules";
import { closing } from "./rustc-types";

export interface RustcBody {
  /** Such as `m::<impl at a.rs:4:1: 4:13>::get::{closure#0}`. */
  readonly path: string;
  readonly header: string;
  readonly lines: readonly string[];
}

export interface Position {
  readonly file: string;
  readonly line: number;
}

export function positionOf(line: string): Position | undefined {
  const found = / at (\S+?):(\d+):\d+: \d+:\d+$/.exec(line);
  return found ? { file: must(found[1]), line: Number(found[2]) } : undefined;
}

/** Where the type of the result is written. */
export function startOf(body: RustcBody): Position | undefined {
  return positionOf(body.lines.find((line) => line.includes("let mut _0: ")) ?? "");
}

function splitBodies(text: string): RustcBody[] {
  const found = text.matchAll(
    /^(\/\/ MIR FOR CTFE\n)?(?:(?:fn|const|static(?: mut)?) |(?=\S.*\{constant#))(.*) \{\n((?:(?: .*)?\n)*?)\}$/gm,
  );
  return [...found].flatMap(([, again, header = "", lines = ""]) => {
    let end = 0;
    while (end < header.length && !/^(\(|: )/.test(header.slice(end, end + 2))) {
      end = header[end] === "<" ? closing(header, end) : end + 1;
    }
    const code = lines.split("\n").filter((line) => !/^\s*(\/\/|$)/.test(line));
    return again ? [] : [{ path: header.slice(0, end), header: header.slice(end), lines: code }];
  });
}

/** The path of an item as rustc prints it at the head of a body, with no position in an impl and no closures. */
function keyOf(def: Def): string {
  if (def.scope === def) return "";
  if (def.kind === "module" && def.anonymous) return keyOf(tables(def).holder ?? def.scope);
  if (def.kind === "variant") return keyOf(def.adt);
  const parent = "owner" in def && def.owner ? def.owner : def.scope;
  return `${keyOf(parent)}::${def.kind === "impl" ? "{impl}" : def.name}`;
}

/** The variant and the field of a type that hold a constant are no part of the key. */
function rustcKey({ path }: RustcBody): string {
  return `::${path}`
    .replace(/<impl at [^>]*>/g, "{impl}")
    .replace(/(?<=::[A-Z]\w*)(::\w+){1,2}(?=::\{constant#\d+\}::)/, "")
    .replace(/r#|\{\w+#\d+\}::/g, "");
}

export class RustcBodies {
  readonly all: readonly RustcBody[];
  private readonly byKey = new Map<string, RustcBody[]>();
  private readonly parts = new Map<RustcBody, RustcBody[]>();

  constructor(text: string) {
    this.all = splitBodies(text);
    // Macros make many bodies of one path. A part follows the body that it belongs to.
    const latest = new Map<string, RustcBody>();
    for (const body of this.all) {
      latest.set(body.path, body);
      const whole = latest.get(/^(.*)::(\{\w+#\d+\}|promoted\[\d+\])$/.exec(body.path)?.[1] ?? "");
      if (whole) memo(this.parts, whole, () => []).push(body);
      else memo(this.byKey, rustcKey(body), () => []).push(body);
    }
  }

  named(def: Def): readonly RustcBody[] {
    return this.byKey.get(keyOf(def)) ?? [];
  }

  closuresOf(body: RustcBody): RustcBody[] {
    return (this.parts.get(body) ?? []).filter(({ path }) => /\{closure#\d+\}$/.test(path));
  }

  /** `name` is such as `promoted[0]`. */
  promoted(body: RustcBody, name: string): RustcBody | undefined {
    return this.parts.get(body)?.find(({ path }) => path.endsWith(name));
  }

  /** The written functions that outnumber the definitions of their path. */
  beyond(defs: readonly Def[]): RustcBody[] {
    const known = new Map<string, Def[]>();
    for (const def of defs) memo(known, keyOf(def), () => []).push(def);
    return [...this.byKey].flatMap(([key, bodies]) => bodies.filter(isWritten).slice(known.get(key)?.length ?? 0));
  }
}

/** Not a constant, a constructor or a member of a derived impl. */
function isWritten({ path, header, lines }: RustcBody): boolean {
  const name = nth(path.split("::"), -1);
  const isConstructor = /^[A-Z]/.test(name) && !lines.some((line) => /^\s*(debug |StorageLive)/.test(line));
  // A derived impl lies at the name of its trait, and so does all that is in it.
  const [, impl] = /.*<impl at ([^>]*)>/.exec(path) ?? [];
  const isDerived = impl !== undefined && lines.some((line) => line.includes("let mut _0: ") && line.endsWith(impl));
  return header.startsWith("(") && !name.startsWith("{") && !isConstructor && !isDerived;
}
