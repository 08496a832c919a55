// Slips of spelling within a term: the operators and quantifiers of other verifiers. They are found among the tokens.
import type { Offsets } from "../lines";
import { closerOf, isName, isOpener, scan, type Token } from "../pearlite-text";
import { type Fault, quoted, replace, type Scene, type Slip, touches } from "./slip";

/** What is written, what Pearlite has for it, and what that is. */
const OPERATORS: readonly (readonly [RegExp, string, string])[] = [
  [/(?<![<=])=>|->|\bimplies\b/g, "==>", "an implication"],
  [/=~~?=/g, "==", "an equation"],
  [/\band\b/g, "&&", "a conjunction"],
  [/\bor\b/g, "||", "a disjunction"],
  [/\bint\b/g, "Int", "the type of mathematical integers"],
  [/\bTrue\b/g, "true", "truth"],
  [/\bFalse\b/g, "false", "falsehood"],
];
const RESULTS = /\b(?:ret|res|retval|return|return_value|output|Result)\b(?!\s*::)|\\result\b/g;

class Reader {
  readonly tokens: readonly Token[];

  constructor(
    readonly scene: Scene,
    private readonly fault: Fault,
  ) {
    this.tokens = scan(scene.text, scene.term.end).tokens.filter(({ start }) => start >= scene.term.start);
  }

  /** The matches of a pattern at the fault. */
  matches(pattern: RegExp): (Offsets & { readonly groups: readonly string[] })[] {
    const { text, term } = this.scene;
    return [...text.slice(term.start, term.end).matchAll(pattern)]
      .map((match) => ({
        start: term.start + match.index,
        end: term.start + match.index + match[0].length,
        groups: [...match],
      }))
      .filter((match) => this.isAtFault(match) && this.tokens.some(({ start }) => start === match.start));
  }

  isAtFault(offsets: Offsets): boolean {
    return touches(offsets, this.fault);
  }

  text(index: number): string {
    return this.tokens[index]?.text ?? "";
  }

  /** From the token `first` up to the token `end`. */
  between(first: number, end: number): Offsets {
    const start = this.tokens[first]?.start ?? this.scene.term.end;
    return { start, end: Math.max(start, this.tokens[end - 1]?.end ?? start) };
  }

  source(first: number, end: number): string {
    const offsets = this.between(first, end);
    return this.scene.text.slice(offsets.start, offsets.end);
  }

  /** The first of these tokens from `index` on that is in no further bracket, or else the end of the bracket. */
  until(index: number, stops: readonly string[]): number {
    let at = index;
    for (; at < this.tokens.length && !stops.includes(this.text(at)) && !")]}".includes(this.text(at)); at++) {
      if (isOpener(this.text(at))) at = closerOf(this.tokens, at);
      else if (this.text(at) === "<" && /^(forall|exists)$/.test(this.text(at - 1))) at = this.binderEnd(at);
    }
    return Math.min(at, this.tokens.length);
  }

  binderEnd(index: number): number {
    for (let at = index, depth = 0; at < this.tokens.length; at++) {
      if (this.text(at) === "<") depth++;
      else if (this.text(at) === ">" && --depth === 0) return at;
    }
    return this.tokens.length;
  }

  /** The first token of the formula that holds the token `index`. */
  formulaStart(index: number): number {
    const starts = [0];
    for (let at = 0; at < index; at++) {
      const text = this.text(at);
      const isBinder = text === "<" && /^(forall|exists)$/.test(this.text(at - 1));
      if (isBinder) at = this.binderEnd(at);
      if (isOpener(text)) starts.push(at + 1);
      else if (")]}".includes(text)) starts.pop();
      else if (isBinder || text === "," || text === ";") starts[starts.length - 1] = at + 1;
    }
    return starts.at(-1) ?? 0;
  }
}

/** Verus's `nat` becomes an `Int` with a bound. */
function quantified(keyword: string, binders: string, body: string, triggers: string = ""): string {
  const naturals = [...binders.matchAll(/(\w+)\s*:\s*nat\b/g)].map(([, name]) => `0 <= ${name}`).join(" && ");
  const head = `${keyword}<${binders.replace(/(:\s*)(?:int|nat)\b/g, "$1Int")}> ${triggers}`;
  if (naturals === "") return head + body;
  return keyword === "forall" ? `${head}${naturals} ==> ${body}` : `${head}${naturals} && (${body})`;
}

/** Prusti's `triggers = [(a, b), (c,)]`. */
function prustiTriggers(r: Reader, comma: number, close: number): string | undefined {
  if (comma + 1 >= close) return "";
  if (r.source(comma + 1, comma + 4).replace(/\s/g, "") !== "triggers=[") return undefined;
  let triggers = "";
  for (let at = comma + 4; r.text(at) === "("; at = closerOf(r.tokens, at) + 2)
    triggers += `#[trigger(${r.source(at + 1, closerOf(r.tokens, at)).replace(/,$/, "")})] `;
  return triggers;
}

/** Verus's `#![trigger a, b]` and `#![auto]` before the body, and `#[trigger]` on a part of it. */
function verusTriggers(body: string): readonly [triggers: string, body: string] {
  const { tokens } = scan(body);
  if (!body.startsWith("#![")) return ["", body.replace(/#\[trigger\]\s*/g, "")];
  const end = tokens[closerOf(tokens, 2)]?.end ?? body.length;
  const terms = /^#!\[\s*trigger\b([^]*)\]$/.exec(body.slice(0, end))?.[1]?.trim();
  const [others, rest] = verusTriggers(body.slice(end).trimStart());
  return [(terms ? `#[trigger(${terms})] ` : "") + others, rest];
}

function quantifierAt(r: Reader, at: number): Slip | undefined {
  const keyword = r.text(at);
  const slip = (whose: string, end: number, written: string, form: string): Slip => ({
    message: `${whose}; in Pearlite it is ${quoted(`${keyword}<${form}> ..`)}`,
    edits: [replace(r.between(at, end), written)],
    isCertain: true,
  });
  const shown = (binders: string): string => binders.replace(/\b(int|nat)\b/g, "Int");
  if (r.text(at + 1) === "(" && r.text(at + 2) === "|") {
    const [bar, close] = [r.until(at + 3, ["|"]), closerOf(r.tokens, at + 1)];
    const comma = r.until(bar + 1, [","]);
    const [binders, triggers] = [r.source(at + 3, bar), prustiTriggers(r, comma, close)];
    if (triggers === undefined || !r.isAtFault(r.between(at, close + 1))) return undefined;
    const plain = quantified(keyword, binders, r.source(bar + 1, comma), triggers);
    // The body of a quantifier reaches as far as it can.
    const isLast = r.until(close + 1, [",", ";"]) === close + 1 && r.text(at - 1) !== "!";
    return slip(
      `\`${keyword}(|..| ..)\` is Prusti's spelling`,
      close + 1,
      isLast ? plain : `(${plain})`,
      shown(binders),
    );
  }
  const isVerus = r.text(at + 1) === "|";
  if (!isVerus && !isName(r.tokens[at + 1])) return undefined;
  const first = at + (isVerus ? 2 : 1);
  const separator = r.until(first, isVerus ? ["|"] : ["::", ".", "in"]);
  if (!["|", "::", "."].includes(r.text(separator)) || !r.isAtFault(r.between(at, separator + 1))) return undefined;
  let end = r.until(separator + 1, [",", ";"]);
  // A later quantifier in this spelling has commas of its own.
  while (r.text(end) === "," && /\b(forall|exists)\s*\|[^|]*$/.test(r.source(separator + 1, end)))
    end = r.until(end + 1, [",", ";"]);
  const binders = r.source(first, separator);
  const [triggers, body] = verusTriggers(r.source(separator + 1, end));
  const whose = isVerus
    ? `\`${keyword}|..| ..\` is Verus's spelling`
    : "the variables of a quantifier need angle brackets";
  return slip(whose, end, quantified(keyword, binders, body, triggers), shown(binders));
}

function equivalences(r: Reader): Slip[] {
  return r.matches(/<==?>/g).map((match) => {
    const at = r.tokens.findIndex(({ start }) => start === match.start);
    const after = r.tokens.findIndex(({ start }) => start >= match.end);
    const [first, end] = [r.formulaStart(at), r.until(after, [",", ";"])];
    const sides = [r.source(first, at), r.source(after, end)];
    const message = `Pearlite has no ${quoted(match.groups[0] ?? "")}; write an equivalence as \`(a) == (b)\``;
    // Verifiers differ on whether an implication binds more tightly.
    if (after < 0 || r.until(first, ["==>"]) < at - 1 || r.until(after, ["==>"]) < end) return { message, edits: [] };
    const written = sides.map((side) => (/^[\w.]+$/.test(side) ? side : `(${side})`)).join(" == ");
    return { message, edits: [replace(r.between(first, end), written)], isCertain: true };
  });
}

/** `#[requires(a, b)]`. */
function lists(r: Reader): Slip[] {
  const parts: string[] = [];
  for (let at = 0; at < r.tokens.length; at = r.until(at, [",", ";"]) + 1)
    parts.push(r.source(at, r.until(at, [",", ";"])));
  const isList =
    r.until(0, [",", ";"]) < r.tokens.length && !/^(proof_assert|pearlite|logic|variant)$/.test(r.scene.term.kind);
  if (!isList || !r.isAtFault(r.between(r.until(0, [",", ";"]), r.until(0, [",", ";"]) + 2))) return [];
  const isLoose = (part: string): boolean => parts.length > 1 && /==>|\|\||\b(forall|exists)\b/.test(part);
  const written = parts.map((part) => (isLoose(part) ? `(${part})` : part)).join(" && ");
  const message = parts.length > 1 ? "a clause is one formula; join its parts with `&&`" : "a clause ends without `;`";
  return [{ message, edits: [replace(r.between(0, r.tokens.length), written)] }];
}

export function spellingSlips(scene: Scene, fault: Fault): Slip[] {
  const r = new Reader(scene, fault);
  const isPostcondition = scene.term.kind === "ensures";
  // A word is a slip only where it names nothing.
  const isUnread = fault.code === "syntax" || /^cannot find|^`return`/.test(fault.message);
  if (!isUnread) return [];
  return [
    ...r.tokens.flatMap(({ text }, at) => (text === "forall" || text === "exists" ? (quantifierAt(r, at) ?? []) : [])),
    ...equivalences(r),
    ...OPERATORS.flatMap(([pattern, right, what]) =>
      r.matches(pattern).map((match) => ({
        message: `${what} is written \`${right}\`, not ${quoted(match.groups[0] ?? "")}`,
        edits: [replace(match, right)],
      })),
    ),
    ...r.matches(/\*\s*final\(\s*(\w+)\s*\)|\bfinal\(\s*(\w+)\s*\)/g).map(({ groups: [, whole, base], ...match }) => ({
      message: `the final value of a borrow is written \`^${whole ?? base}\``,
      edits: [replace(match, whole ? `^${whole}` : `(^${base})`)],
    })),
    ...r.matches(isPostcondition ? RESULTS : /(?!)/g).map((match) => ({
      message: `the value that a function returns is called \`result\`, not ${quoted(match.groups[0] ?? "")}`,
      edits: [replace(match, "result")],
    })),
    ...r
      .matches(scene.term.kind === "requires" && fault.message.includes("`result`") ? /\bresult\b/g : /(?!)/g)
      .map(() => ({
        message: "there is no `result` yet when a precondition is checked; speak of it in `#[ensures]`",
        edits: [],
      })),
    ...lists(r),
  ];
}
