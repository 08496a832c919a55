// Generates a well-typed function that is dense in one theme, and has some of the others. A seed fixes one.
import { must, nth } from "../../../../shared/src/util";
import { CLOSURES } from "./closures";
import { type Choice, type Grammar, type Place, type Theme, THEMES, Writer } from "./context";
import { CONTROL } from "./control";
import { DESTRUCTORS } from "./destructors";
import { ITERATORS } from "./iterators";
import { MACROS, SHADOWING } from "./names";
import { PATTERNS } from "./patterns";
import { TEMPORARIES } from "./temporaries";
import { TRAITS } from "./traits";

export interface Program {
  readonly seed: number;
  readonly edition: number;
  readonly theme: Theme;
  readonly items: string;
  /** The block of a function from `input: u32` to `Option<u32>`. */
  readonly body: string;
}

const GRAMMARS: Readonly<Record<Theme, Grammar>> = {
  temporaries: TEMPORARIES,
  destructors: DESTRUCTORS,
  closures: CLOSURES,
  patterns: PATTERNS,
  traits: TRAITS,
  macros: MACROS,
  shadowing: SHADOWING,
  iterators: ITERATORS,
};

/** Their number has no factor in common with that of the themes, so each theme meets each edition. */
const EDITIONS = [2024, 2021, 2024, 2018, 2024];
/** How many constructs a program has, besides its last. A theme without statements has large ones, and gets fewer. */
const SIZE = 4;

/** The programs with the seeds from `first` on. */
export function generatePrograms(first: number, count: number): Program[] {
  return Array.from({ length: count }, (_, i) => generateProgram(first + i));
}

function generateProgram(seed: number): Program {
  const [theme, edition] = [nth(THEMES, seed % THEMES.length), nth(EDITIONS, seed % EDITIONS.length)];
  const writer = new ThemedWriter(seed, edition, theme);
  const body = writer.program();
  return { seed, edition, theme, items: writer.items.join("\n"), body };
}

class ThemedWriter extends Writer {
  private left: number;

  constructor(
    seed: number,
    edition: number,
    private readonly theme: Theme,
  ) {
    super(seed, edition);
    this.left = GRAMMARS[theme].statements ? SIZE : SIZE / 4;
  }

  program(): string {
    const names = ["a", "b", "c"];
    const exits = [(value: string) => `return Some(${value})`];
    const top: Place = { depth: 4, reads: names, writes: names, owners: [], movable: [], exits, inClosure: false };
    const start = `let (mut a, mut b, mut c, h) = (1u32, 2u32, ${this.random.chance(0.3) ? "input" : "3u32"}, 4u32);`;
    const result = (at: Place): string => {
      const value = this.choose(GRAMMARS[this.theme].expressions(this, { ...at, depth: 2 }));
      return `Some(mix(mix(${value}, a), mix(b, c)))`;
    };
    return `{\n${start}\n${this.body(top, result, GRAMMARS[this.theme].statements ? 2 : 0)}\n}`;
  }

  int(at: Place): string {
    if (at.depth <= 0 || this.left <= 0 || this.random.chance(0.25)) {
      return (this.random.chance(0.7) ? this.maybe(at.reads) : undefined) ?? `${this.random.below(9)}u32`;
    }
    const below = { ...at, depth: at.depth - 1 };
    return this.fromGrammars((grammar) => grammar.expressions(this, below));
  }

  bool(at: Place): string {
    const test = (): string => `${this.int(at)} ${this.pick(["% 2 == 0", "> 2", "% 3 != 1"])}`;
    return `(${this.oneOf(
      test,
      test,
      test,
      () => `!(${test()})`,
      () => `${test()} ${this.pick(["&&", "||"])} ${test()}`,
    )})`;
  }

  body(at: Place, tail = (end: Place) => this.int(end), count = this.random.below(3)): string {
    let place = at;
    const lines: string[] = [];
    for (let i = 0; i < count && this.left > 0; i++) {
      const [here, after] = [place, (next: Place) => (place = next)];
      lines.push(
        this.fromGrammars(
          (grammar) => grammar.statements?.(this, here, after) ?? [[1, () => this.evaluated(grammar, here)]],
        ),
      );
    }
    return [...lines, tail(place)].join("\n");
  }

  /** An expression as a statement, with its value kept. */
  private evaluated(grammar: Grammar, at: Place): string {
    const [name, value] = [
      this.maybe(at.writes),
      this.choose(grammar.expressions(this, { ...at, depth: at.depth - 1 })),
    ];
    return name ? `${name} = ${value};` : `${value};`;
  }

  private choose(choices: readonly Choice[]): string {
    return must(this.random.attempt(choices), "a construct that applies");
  }

  /** Few chains of iterators are decided, so only their own theme has them. */
  private fromGrammars(choices: (grammar: Grammar) => readonly Choice[]): string {
    this.left--;
    const weight = (theme: Theme): number => (theme === "iterators" ? 0 : theme === this.theme ? 10 : 0.6);
    const from = (grammar: Grammar) => () => this.random.attempt(choices(grammar));
    return this.choose([[6, from(CONTROL)], ...THEMES.map((theme): Choice => [weight(theme), from(GRAMMARS[theme])])]);
  }
}
