// Lays out a hover: a title, rows of values, and as much about the names in them as there is room for.
import { and } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Printer } from "../values/printer";
import { type Entry, entryOf } from "./legend";

export const WIDTH = 96;
const MAX_LINES = 13;
const MAX_FACTS = 4;
const MAX_CHARACTERS = 690;

/** A name, with the number of its facts that are shown. */
interface Explained {
  readonly entry: Entry;
  count: number;
  /** The proof panel need not have the rest. */
  readonly isFinal?: boolean;
}

export class Sheet {
  private readonly rows: (readonly [label: string, text: string])[] = [];
  /** Each with the path on which it was shown. */
  private readonly names = new Map<Term, Term>();
  /** What is known of the final values in the rows. It is shown as far as the names leave room. */
  readonly finals: Entry[] = [];
  readonly notes = new Set<string>();

  /** `labels` are those of all rows to come, which decide how much room a value has. */
  constructor(
    private readonly printer: Printer,
    private readonly labels: readonly string[],
  ) {}

  /** The width of the text of a row. */
  get room(): number {
    return WIDTH - this.indent;
  }

  private get indent(): number {
    return 5 + Math.max(2, ...this.labels.map(({ length }) => length));
  }

  /** Parts that do not fit on one line go on the next. */
  add(label: string, ...parts: readonly string[]): void {
    const text = parts.join(", ");
    if (text.length <= this.room) this.rows.push([label, text]);
    else {
      parts.forEach((part, index) => {
        this.rows.push([index === 0 ? label : "", index === parts.length - 1 ? part : `${part},`]);
      });
    }
  }

  /** Those that are mentioned first are explained first. */
  mention(names: readonly Term[], path: Term): void {
    const { paths } = this.printer.trace.terms;
    for (const name of names) {
      // What is said of a name must hold wherever it is shown.
      const other = this.names.get(name) ?? path;
      const common = paths.condition(other).filter((test) => paths.known(path).has(test));
      this.names.set(name, paths.entails(path, other) ? other : paths.entails(other, path) ? path : and(...common));
    }
  }

  text(...title: readonly string[]): string {
    const rows = this.rows.flatMap(([label, text]) => {
      const column = /^(before|after|here) +/.exec(text)?.[0].length ?? 0;
      return wrapped(`  ${label}`.padEnd(this.indent) + text, this.indent + column + 2);
    });
    const head = [...wrapped(title.filter((part) => part !== "").join(", ")), ...rows];
    const explained: Explained[] = [];
    const render = (): string => {
      const below = [...explained.flatMap(linesOf), ...this.notes].flatMap((line) =>
        wrapped(line, line.startsWith(" ") ? 4 : 2),
      );
      return [...head, ...(below.length > 0 ? ["", ...below] : [])].join("\n");
    };
    const fits = (): boolean => {
      const text = render();
      return text.length <= MAX_CHARACTERS && text.split("\n").length <= MAX_LINES;
    };
    const isInput = (name: Term): boolean => this.placeOnEntry(name) !== undefined;
    const own = new Set(this.names.keys());
    const explain = (name: Term, path: Term): void => {
      const entry = entryOf(this.printer, name, path, WIDTH);
      // A final value that has a row needs no second telling.
      if (!entry || (!entry.source && this.rows.some(([label]) => label === entry.name && label.startsWith("^"))))
        return;
      const item = { entry, count: Math.min(1, entry.facts.length) };
      explained.push(item);
      if (!fits() && !isInput(name)) item.count = 0;
      if (!fits()) explained.pop();
      else if (own.has(name)) this.mention(entry.names, path);
    };
    // A name that the explanation of a row brings in joins the queue.
    for (const [name, path] of this.names) if (!isInput(name) && explained.length < MAX_LINES) explain(name, path);
    if (explained.length === 0 && !this.printer.inContract)
      for (const [name, path] of this.names)
        if (this.labels.includes(this.placeOnEntry(name) ?? "")) explain(name, path);
    for (const entry of this.finals) {
      if (explained.some((other) => other.entry.name === entry.name)) continue;
      explained.push({ entry, count: 1, isFinal: true });
      if (!fits()) explained.pop();
    }
    for (let grew = true; grew;) {
      grew = false;
      for (const item of explained.filter(({ entry, count }) => count < Math.min(entry.facts.length, MAX_FACTS))) {
        item.count++;
        if (fits()) grew = true;
        else item.count--;
      }
    }
    return render();
  }

  /** Such as `*x`, if the value is what an argument starts with. */
  private placeOnEntry(name: Term): string | undefined {
    const label = this.printer.trace.terms.labels.get(name);
    return label?.kind === "input" && !label.place.startsWith("^") ? label.place : undefined;
  }
}

function linesOf({
  entry: { name, meaning, source, facts, omitted, isSilent },
  count,
  isFinal,
}: Explained): readonly string[] {
  const sentence = `${name} is ${meaning}`;
  const rest = facts.length + omitted - count;
  if (source === undefined) return [sentence];
  if (count === 0 && rest > 0)
    return [appended(sentence, ` (${rest} ${rest > 1 ? "facts" : "fact"} in the proof panel)`)];
  if (count === 0)
    return [
      isSilent
        ? `${sentence}; ${source === "its contract" ? "its contract says nothing of it" : "no invariant mentions it"}`
        : sentence,
    ];
  const lines = facts.slice(0, count).map(({ text }) => `  ${text}`);
  const more = `and ${rest} more${isFinal ? "" : " in the proof panel"}`;
  const last = lines.pop() ?? "";
  const ending =
    rest === 0 ? [last] : last.length + more.length + 5 <= WIDTH ? [`${last}   (${more})`] : [last, `  (${more})`];
  return [`${sentence}. By ${source}:`, ...lines, ...ending];
}

function appended(line: string, aside: string): string {
  return line.length + aside.length <= WIDTH ? line + aside : line;
}

/** Breaks a line that is too wide: after a comma or a sentence if it can, and within as few brackets as it can. */
function wrapped(line: string, indent = 2): readonly string[] {
  if (line.length <= WIDTH) return [line];
  let [depth, cut, least] = [0, WIDTH, Infinity];
  for (let at = 0; at <= WIDTH; at++) {
    const char = line.charAt(at);
    depth += Number("([{".includes(char)) - Number(")]}".includes(char));
    const cost = 2 * Math.max(depth, 0) + (",;.".includes(line.charAt(at - 1)) ? 0 : 3);
    const splitsName = /\([\d.]+,$/.test(line.slice(0, at));
    if (char === " " && at > WIDTH / 3 + 8 && !splitsName && cost <= least) [cut, least] = [at, cost];
  }
  return [
    line.slice(0, cut),
    ...wrapped(" ".repeat(Math.min(indent, WIDTH / 3)) + line.slice(cut).trimStart(), indent),
  ];
}
