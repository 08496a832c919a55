// Quantifiers as other verifiers spell them.
import { closerOf, isName, scan } from "../pearlite-text";
import type { Reader } from "./reader";
import { quoted, replace, type Slip } from "./slip";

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

export function quantifierAt(r: Reader, at: number): Slip | undefined {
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
  const head = headAt(r, at);
  if (!head || !r.isAtFault(r.between(at, head.body))) return undefined;
  let end = r.until(head.body, [",", ";"]);
  // A later quantifier in Verus's spelling has commas of its own.
  while (r.text(end) === "," && /\b(forall|exists)\s*\|[^|]*$/.test(r.source(head.body, end)))
    end = r.until(end + 1, [",", ";"]);
  const [triggers, body] = verusTriggers(r.source(head.body, end));
  return slip(head.whose, end, quantified(keyword, head.binders, body, triggers), shown(head.binders));
}

interface Head {
  readonly binders: string;
  /** The index of the body's first token. */
  readonly body: number;
  readonly whose: string;
}

/** `forall|i|`, `forall i ::`, `forall i.`, `forall(i: T)`, `forall<i>,` and `forall<i: nat>`. */
function headAt(r: Reader, at: number): Head | undefined {
  const [keyword, opener] = [r.text(at), r.text(at + 1)];
  const head = (first: number, last: number, whose: string): Head => ({
    binders: r.source(first, last),
    body: last + ([",", ":", "."].includes(r.text(last + 1)) ? 2 : 1),
    whose,
  });
  const brackets = "the variables of a quantifier need angle brackets";
  if (opener === "|") return head(at + 2, r.until(at + 2, ["|"]), `\`${keyword}|..| ..\` is Verus's spelling`);
  if (opener === "(") return r.text(at + 3) === ":" ? head(at + 2, closerOf(r.tokens, at + 1), brackets) : undefined;
  if (opener === "<") {
    const last = r.binderEnd(at + 1);
    if (/:\s*nat\b/.test(r.source(at, last)))
      return head(at + 2, last, "`nat` is Verus's, and stands for an `Int` with a bound");
    const found = head(at + 2, last, "nothing separates the variables of a quantifier from its body");
    return found.body > last + 1 ? found : undefined;
  }
  const separator = r.until(at + 1, ["::", ".", "in"]);
  return isName(r.tokens[at + 1]) && ["::", "."].includes(r.text(separator))
    ? head(at + 1, separator, brackets)
    : undefined;
}
