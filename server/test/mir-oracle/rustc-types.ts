// Reads the types and callees that rustc prints, into the spelling of `spelling.ts`.
import { nth } from "../../../shared/src/util";
import { type Names, tuple, withArgs } from "./spelling";

/** The index just past the bracket that closes the one at `start`. */
export function closing(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const char = text.charAt(at);
    if ("([{<".includes(char)) depth++;
    else if (")]}>".includes(char) && text[at - 1] !== "-" && --depth === 0) return at + 1;
  }
  return text.length;
}

interface Segment {
  readonly name: string;
  readonly args: readonly string[];
  /** `<T as Trait>` or `<impl T>`, already spelled. */
  readonly qualifier?: boolean;
}

/** Reads a type or a callee as rustc prints it. It throws on what it does not know. */
export class RustcReader {
  position = 0;

  constructor(
    private readonly names: Names,
    private readonly text: string,
  ) {}

  private eat(pattern: string | RegExp): string | undefined {
    const rest = this.text.slice(this.position);
    const found =
      typeof pattern === "string" ? (rest.startsWith(pattern) ? pattern : undefined) : pattern.exec(rest)?.[0];
    this.position += found?.length ?? 0;
    return found;
  }

  private expect(pattern: string | RegExp): string {
    const found = this.eat(pattern);
    if (found === undefined) throw new Error(`cannot read rustc's \`${this.text}\` at column ${this.position}`);
    return found;
  }

  private until(close: string): string[] {
    const items: string[] = [];
    while (this.eat(close) === undefined) {
      if (this.eat(/^('\w+|\.\.\.)(?=[,>)])/) === undefined) {
        const item = this.ty();
        // What a `dyn` or `impl` type says of associated types shows in the calls on it.
        if (this.eat(/^( = |: )/)) this.bounds();
        else if (item !== "std::alloc::Global") items.push(item);
      }
      this.eat(/^, ?/);
    }
    return items;
  }

  private bounds(): string[] {
    const found: string[] = [];
    do if (!this.eat(/^('\w+|\?[\w:]+|use<[^>]*>)/)) found.push(this.ty());
    while (this.eat(" + "));
    return found;
  }

  ty(): string {
    this.eat(/^for<[^>]*> /);
    if (this.eat(/^&('\w+ )?/)) return `&${this.eat("mut ") ?? ""}${this.ty()}`;
    const pointer = this.eat(/^\*(mut|const) /);
    if (pointer) return pointer + this.ty();
    if (this.eat("(")) {
      const elements = this.until(")");
      return elements.length === 1 && this.text[this.position - 2] !== "," ? nth(elements, 0) : tuple(elements);
    }
    if (this.eat("[")) {
      const inside = this.ty() + (this.eat("; ") ? `; ${this.ty()}` : "");
      return `[${inside}${this.expect("]")}`;
    }
    if (this.eat(/^\{closure@[^}]*\}/)) return "{closure}";
    if (this.eat("dyn ")) return `dyn ${this.bounds().sort().join(" + ")}`;
    if (this.eat("impl ")) return (this.bounds(), "impl");
    if (this.eat(/^(unsafe )?(extern "[^"]*" )?fn\(/)) {
      const params = this.until(")").join(", ");
      const result = this.eat(" -> ") ? this.ty() : "()";
      if (!this.eat(" {")) return `fn(${params}) -> ${result}`;
      const item = this.callee();
      this.expect("}");
      return `fn ${item}`;
    }
    const constant = this.eat(/^(!|-?\d+|true\b|false\b|'.'|[iu]\w+::(MAX|MIN)\b)/u);
    return constant === undefined ? this.path("type") : constantValue(constant);
  }

  callee(): string {
    return this.path("value");
  }

  private segment(): Segment {
    const start = this.position;
    if (this.eat(/^<impl at [^>]*>/)) return { name: "{impl}", args: [] };
    if (this.eat("<impl ")) {
      const first = this.ty();
      const name = this.eat(" for ") ? `<${this.ty()} as ${first}>` : `<${first}>`;
      if (this.eat(">")) return { name, args: [], qualifier: true };
      // It was the type of an `impl Trait` argument.
      this.position = start;
    }
    if (this.eat("<")) {
      const name = `<${this.ty()}${this.eat(" as ") ? ` as ${this.ty()}` : ""}>`;
      this.expect(">");
      return { name, args: [], qualifier: true };
    }
    const name = this.expect(/^((r#)?[\p{XID_Start}_]\p{XID_Continue}*|\d+|\{\w+#\d+\})/u).replace("r#", "");
    if (/^(Fn|FnMut|FnOnce)$/.test(name) && this.eat("(")) {
      const args = [tuple(this.until(")"))];
      if (this.eat(" -> ")) this.ty();
      return { name, args };
    }
    return { name, args: !this.isAtImpl(name) && this.eat(/^(::)?</) ? this.until(">") : [] };
  }

  /** After a module's name, `::<impl T>::` opens an impl. After a type's or a function's, it lists an argument. */
  private isAtImpl(name: string): boolean {
    if (this.text.startsWith("::<impl at ", this.position)) return true;
    if (/^[A-Z]/.test(name) || !this.text.startsWith("::<impl ", this.position)) return false;
    return this.text.startsWith("::", closing(this.text, this.position + 2));
  }

  private path(namespace: "type" | "value"): string {
    const segments = [this.segment()];
    while (this.eat("::")) segments.push(this.segment());
    const [last, parent] = [nth(segments, -1), segments.at(-2)];
    const pathOf = (parts: readonly Segment[]): string => parts.map(({ name }) => name).join("::");
    if (last.qualifier) return last.name;
    if (parent?.qualifier) return withArgs(`${parent.name}::${last.name}`, last.args);
    if (namespace === "value" && parent && (/^[A-Z]/.test(parent.name) || parent.args.length > 0)) {
      const self = withArgs(this.names.ofPath(pathOf(segments.slice(0, -1)), "type"), parent.args);
      return withArgs(`<${self}>::${last.name}`, last.args);
    }
    const isType = namespace === "type" || /^[A-Z]/.test(last.name);
    return withArgs(this.names.ofPath(pathOf(segments), isType ? "type" : "value"), last.args);
  }
}

function constantValue(text: string): string {
  if (text === "true" || text === "false") return text === "true" ? "1" : "0";
  if (text.startsWith("'")) return String(text.codePointAt(1));
  const limit = /^([iu])(\w+)::(MAX|MIN)$/.exec(text);
  if (!limit) return text;
  const bits = BigInt(limit[2] === "size" ? 64 : Number(limit[2])) - (limit[1] === "i" ? 1n : 0n);
  return String(limit[3] === "MAX" ? (1n << bits) - 1n : -(1n << bits));
}
