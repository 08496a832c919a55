// The variables and the steps of one body in the text of `rustc --emit=mir`.
import { must, nth } from "../../../shared/src/util";
import { type Position, positionOf, type RustcBody } from "./rustc-bodies";
import { closing, RustcReader } from "./rustc-types";
import type { Names } from "./spelling";
import {
  callLabel,
  castLabel,
  dropSteps,
  operationLabel,
  type Root,
  rootKey,
  type Summary,
  valueCallLabel,
} from "./summary";
import { type Block, graphOf, type Node, type Step } from "./traces";

const STATEMENT = /^\s*(.*); +\/\/ (?:return place )?(?:in )?scope \d+ at /;
const TARGETS = / -> (\[(?:\w+: bb\d+, )*(?:\w+: bb\d+|unwind[^\]]*)\]|unwind [\w()]+|bb\d+)$/;
const OPERATORS: Readonly<Record<string, string>> = {
  ...{ Add: "+", Sub: "-", Mul: "*", Div: "/", Rem: "%", Shl: "<<", Shr: ">>", Neg: "-" },
  ...{ BitAnd: "&", BitOr: "|", BitXor: "^", Not: "!" },
};

/** What std's macros expand to, and what frees a box whose content is gone. Portent's library has its own. */
const PLUMBING =
  /^(core::fmt::rt::|\w+::fmt::Arguments::<'_>::(new|from_str)|\w+::hint::must_use|\w+::fmt::format$|std::io::_e?print$|creusot_std::erased::|<\w+::boxed::Box<.* as \w+::ops::Drop>::drop$)/;
const VEC_PLUMBING = /::new_uninit$|::box_assume_init_into_vec_unsafe::/;
const PANIC = /^[\w:]+::(panicking::\w+|rt::(panic_\w+|begin_panic))(::<.*)?$/;

export interface Context {
  readonly names: Names;
  /** The parts of a type whose drops are compared. */
  dropped(type: string): readonly string[];
  /** The body of a promoted constant or of a `const` block. */
  promoted(index: string): RustcBody | undefined;
}

class BodyReader {
  private readonly locals = new Map<string, string>();
  private readonly named = new Map<string, string>();
  private readonly flags: ReadonlySet<string>;
  /** Enums with a field that is moved out. */
  private readonly opened = new Set<string>();
  /** The temporaries that hold the discriminant of an enum. Portent casts the enum itself. */
  private readonly discriminants = new Set<string>();
  /** For a pointer to the content of a box, and the copy of the box that it is read from, the place of the box. */
  private readonly boxes = new Map<string, string>();
  private readonly statements: readonly { readonly text: string; readonly at: Position | undefined }[];

  constructor(
    private readonly body: RustcBody,
    private readonly context: Context,
  ) {
    const { header, lines } = body;
    const params = header.startsWith("(") ? header.slice(1, closing(header, 0) - 1) : "";
    for (const [, local, type] of params.matchAll(/(_\d+): (.*?)(?=, _\d+: |$)/g))
      this.locals.set(must(local), must(type));
    this.statements = lines.map((line) => ({ text: STATEMENT.exec(line)?.[1] ?? line.trim(), at: positionOf(line) }));
    const scoped = new Set<string>();
    const constant = new Map<string, boolean>();
    for (const { text } of this.statements) {
      const [, local, type] = /^let (?:mut )?(_\d+): (.*)$/.exec(text) ?? [];
      if (local && type) this.locals.set(local, type);
      const [, name, holder] = /^debug (\S+) => (_\d+)$/.exec(text) ?? [];
      if (name && holder) this.named.set(holder, name.replace("r#", ""));
      const [, live] = /^StorageLive\((_\d+)\)$/.exec(text) ?? [];
      if (live) scoped.add(live);
      const [, target, value] = /^(_\d+) = (.*)$/.exec(text) ?? [];
      if (target) constant.set(target, constant.get(target) !== false && /^const (true|false)$/.test(value ?? ""));
      const isDiscriminant =
        /^discriminant\(|::\{constant#\d+\}/.test(value ?? "") ||
        this.discriminants.has(/^move (_\d+)$/.exec(value ?? "")?.[1] ?? "");
      if (target && isDiscriminant) this.discriminants.add(target);
      const [, box] = /^copy \(\((.*)\.0: \w+::ptr::Unique<.*\(Transmute\)$/.exec(value ?? "") ?? [];
      if (target && box) this.boxes.set(target, this.boxes.get(box) ?? box);
      const [, copied] = /^(?:deref_)?copy (\(.*)$/.exec(value ?? "") ?? [];
      if (target && copied && /^\w+::boxed::Box</.test(this.locals.get(target) ?? "")) this.boxes.set(target, copied);
      for (const [, root] of text.matchAll(/move [(*]+(_\d+)(?=[^,]* as \w+\)\.)/g)) this.opened.add(must(root));
    }
    const isFlag = (local: string): boolean => !scoped.has(local) && !this.named.has(local) && local !== "_0";
    this.flags = new Set([...constant].flatMap(([local, always]) => (always && isFlag(local) ? [local] : [])));
  }

  private spell(type: string): string {
    return new RustcReader(this.context.names, type).ty();
  }

  private placeType(place: string): string {
    if (/^_\d+$/.test(place)) return this.spell(must(this.locals.get(place), `the type of ${place}`));
    if (place.endsWith("]")) {
      const sequence = this.placeType(place.slice(0, place.lastIndexOf("[")));
      return /\[\d*(:|\.\.)-?\d*\]$/.test(place) ? sequence : sequence.slice(1, -1).replace(/; \w+$/, "");
    }
    if (place.startsWith("(*")) return this.placeType(place.slice(2, -1)).replace(/^(&mut |&|\*mut |\*const )/, "");
    const base = place[1] === "(" ? closing(place, 1) : 1;
    return this.spell(place.slice(place.indexOf(": ", base) + 2, -1));
  }

  summary(): Summary {
    const variables = new Set<string>();
    const captures = new Map<number, string>();
    let previous = "";
    for (const [index, { text, at }] of this.statements.entries()) {
      const [, name, place] = /^debug (\S+) => (.*)$/.exec(text) ?? [];
      if (!name || !place || !at || isInStd(at)) continue;
      const [, field, type] = /\((?:_1|\(\*_1\))\.(\d+): (.*)\)$/.exec(place.replace(/^\(\*(.*)\)$/, "$1")) ?? [];
      if (field && type) captures.set(Number(field), this.spell(type));
      // A variable that a guard reads is listed again, as a reference.
      const key = `${name} ${nth(this.body.lines, index).replace(/^.*\/\//, "")}`;
      if (/^_\d+$/.test(place) && key !== previous)
        variables.add(`${name.replace("r#", "")}: ${this.placeType(place)}`);
      previous = key;
    }
    const signature = signatureOf(this.body, this.context.names);
    const opened = new Set([...this.opened].map((local) => rootKey(this.rootOf(local))));
    return { signature, variables, captures, opened, graph: graphOf(this.blocks()) };
  }

  private blocks(): Block[] {
    const blocks: { actions: Omit<Node, "next">[]; targets: number[] }[] = [];
    let previous = "";
    for (const { text, at } of this.statements) {
      if (/^bb\d+( \(cleanup\))?: \{$/.test(text)) blocks.push({ actions: [], targets: [] });
      const block = blocks.at(-1);
      if (!block) continue;
      const [suffix = "", listed = ""] = TARGETS.exec(text) ?? [];
      const code = text.slice(0, text.length - suffix.length);
      if (suffix) block.targets = [...listed.replace(/unwind.*/, "").matchAll(/bb(\d+)/g)].map(([, id]) => Number(id));
      const [, tested] = /^switchInt\(copy (_\d+)\)$/.exec(code) ?? [];
      const [, flag = "", value] = /^(_\d+) = const (true|false)$/.exec(code) ?? [];
      const [, constant, holds] = /^(_\d+) = const (true|false)$/.exec(previous) ?? [];
      previous = code;
      if (constant && code === `switchInt(move ${constant})`) {
        block.targets = [nth(block.targets, holds === "true" ? 1 : 0)];
      } else if (tested && this.flags.has(tested)) {
        block.actions.push({ tests: tested });
        block.targets.reverse();
      } else if (this.flags.has(flag)) block.actions.push({ sets: { flag, value: value === "true" } });
      else block.actions.push(...this.steps(code, suffix !== "", at).map((step) => ({ step })));
    }
    return blocks;
  }

  private steps(code: string, isTerminator: boolean, at: Position | undefined): Step[] {
    const line = at && !isInStd(at) ? at.line : 0;
    if (code === "return") return [{ label: "return", line }];
    if (code.startsWith("drop(")) return this.drop(code.slice(5, -1), line);
    const split = code.startsWith("(") ? code.indexOf(" = ", closing(code, 0)) : code.indexOf(" = ");
    if (split < 0 || /^(assert|switchInt)\(/.test(code)) return [];
    const [place, value] = [code.slice(0, split), code.slice(split + 3)];
    const [, promoted] = /^const .*::(promoted\[\d+\]|\{constant#\d+\})$/.exec(value) ?? [];
    const constant = promoted && this.context.promoted(promoted);
    if (constant) {
      const { graph } = new BodyReader(constant, this.context).summary();
      return graph.flatMap(({ step }) => (step && step.label !== "return" ? [step] : []));
    }
    const label = isTerminator ? this.call(value, line === 0) : line === 0 ? undefined : this.operation(place, value);
    return label === undefined ? [] : [{ label, line }];
  }

  private drop(place: string, line: number): Step[] {
    const whole = this.unboxed(place);
    const root = this.rootOf(must(/_\d+/.exec(whole)?.[0]));
    return dropSteps(this.context.dropped(this.placeType(place)), root, !whole.includes("(*"), line);
  }

  /** rustc reaches the content of a box through a raw pointer. This gives the place of the box instead. */
  private unboxed(place: string): string {
    const [deref = "", pointer = ""] = /\(\*(_\d+)\)/.exec(place) ?? [];
    const box = this.boxes.get(pointer);
    return box === undefined ? place : this.unboxed(place.replace(deref, box));
  }

  private rootOf(local: string): Root {
    return { name: this.named.get(local), type: this.placeType(local) };
  }

  private operation(place: string, value: string): string | undefined {
    if (this.discriminants.has(place)) return undefined;
    if (value.startsWith("Neg(const ")) return undefined;
    // Constants check for overflow in every build, and get a pair of the value and a flag.
    const operator = OPERATORS[/^(\w+?)(?:WithOverflow)?\((?:copy|move|const) /.exec(value)?.[1] ?? ""];
    if (operator) return operationLabel(operator, this.placeType(place).replace(/^\((\w+), bool\)$/, "$1"));
    const [, from, to] = /^(?:copy|move) (.*) as (\w+) \((?:Int|Float)To(?:Int|Float)\)$/.exec(value) ?? [];
    // The check of a shift casts its amount, and copies it for that.
    const isCheck = value.startsWith("copy ");
    return from && to && !isCheck && !this.discriminants.has(from) ? castLabel(this.placeType(from), to) : undefined;
  }

  private call(value: string, inStd: boolean): string | undefined {
    const [, called] = /^(?:move|copy) (_\d+)\(/.exec(value) ?? [];
    if (called) return valueCallLabel(this.placeType(called));
    if (/^(move|copy|const) /.test(value)) return valueCallLabel("fn(");
    const reader = new RustcReader(this.context.names, value);
    const callee = reader.callee();
    const written = value.slice(0, reader.position);
    if (PANIC.test(written)) return "panic";
    if (PLUMBING.test(written) || (inStd && VEC_PLUMBING.test(written))) return undefined;
    // Portent reads `?` as a `match` that calls `From::from`, unless the two types of error are the same.
    if (/ as std::ops::Try>::branch$/.test(callee)) return undefined;
    if (/ as std::ops::FromResidual\b.*>::from_residual$/.test(callee)) return conversionIn(callee);
    return callLabel(callee);
  }
}

/** The last generic argument of the type that starts at `start`. */
function lastArgument(text: string, start: number): string {
  const open = text.indexOf("<", start);
  const end = closing(text, open) - 1;
  let from = open + 1;
  for (let at = from; at < end; at = "([{<".includes(text.charAt(at)) ? closing(text, at) : at + 1) {
    if (text[at] === ",") from = at + 2;
  }
  return text.slice(from, end);
}

function conversionIn(callee: string): string | undefined {
  if (callee.startsWith("<std::option::Option<")) return undefined;
  const residual = callee.lastIndexOf(" as std::ops::FromResidual<");
  const [to, from] = [lastArgument(callee, 1), lastArgument(callee, callee.indexOf("<", residual) + 1)];
  return to === from ? undefined : `call <${to} as std::convert::From<${from}>>::from`;
}

function isInStd({ file }: Position): boolean {
  return /^\/rustc\/|[\\/]rustlib[\\/]|creusot_std\.rs$/.test(file);
}

export function signatureOf({ header }: RustcBody, names: Names): string {
  const isFunction = header.startsWith("(");
  const type = isFunction ? `fn${header.replace(/\b_\d+: /g, "")}` : `fn() -> ${header.slice(2)}`;
  return new RustcReader(names, type).ty().slice(2);
}

export function summariseRustc(body: RustcBody, context: Context): Summary {
  return new BodyReader(body, context).summary();
}
