// Generates well-typed functions that are dense in borrows, moves, branches, loops and calls. A seed fixes one.
import { Random, Scope } from "./scope";
import { holdsBorrow, INT, isCopy, MUT_INT, printShape, sameShape, type Shape } from "./shapes";

export interface Program {
  readonly seed: number;
  /** From the generics to the closing brace. It is called with `ARGUMENTS`. */
  readonly text: string;
  /** Whether it returns a `&mut i32` rather than three integers. */
  readonly lends: boolean;
  /** It has a loop with a useless invariant, so that nothing need be provable, but nothing false may be. */
  readonly forgets: boolean;
}

export const ARGUMENTS = { x: 100, y: 200, yes: true, no: false } as const;

export function generateProgram(seed: number): Program {
  return new Generator(seed).program();
}

const RESULT = "(p, q + 3 * r, s + 3 * t)";

const isInt = (shape: Shape): boolean => shape.kind === "int";
const isAny = (): boolean => true;

class Generator {
  private readonly random: Random;
  private readonly scope: Scope;
  private readonly lends: boolean;
  private forgets = false;
  private constant = 10;
  private depth = 0;

  constructor(private readonly seed: number) {
    this.random = new Random(Math.imul(seed, 0x9e3779b1));
    this.scope = new Scope(this.random, this.random.chance(0.6) ? 0 : 0.08);
    this.lends = this.random.chance(0.2);
  }

  program(): Program {
    const { scope, lends } = this;
    const reassigned = this.random.chance(0.15);
    for (const name of ["x", "y"]) scope.declare(name, MUT_INT, reassigned);
    for (const name of ["p", "q", "r", "s", "t"]) scope.declare(name, INT);
    const body = this.block(4 + this.random.below(7));
    const [generics, result] = lends
      ? [this.random.chance(0.5) ? "'a, 'b: 'a" : "'a, 'b", "&'a mut i32"]
      : ["'a, 'b", "(i32, i32, i32)"];
    const lines = [
      `<${generics}>(mut x: &'a mut i32, mut y: &'b mut i32, yes: bool, no: bool) -> ${result} {`,
      "let (mut p, mut q, mut r, mut s, mut t) = (1i32, 2i32, 3i32, 4i32, 5i32);",
      body,
      lends ? "*x += p + 2 * q + 3 * r + 5 * s + 7 * t;\nx" : RESULT,
      "}",
    ];
    return { seed: this.seed, text: lines.join("\n"), lends, forgets: this.forgets };
  }

  private shape(depth = 2): Shape {
    const { random } = this;
    const wrap = (kind: "mut" | "shared" | "box" | "option" | "array") => (): Shape => {
      const lent = (kind === "mut" || kind === "shared") && random.chance(0.9);
      return { kind, of: lent ? (known() ?? INT) : this.shape(depth - 1) };
    };
    const pair = (kind: "tuple" | "two" | "either") => (): Shape => ({
      kind,
      first: this.shape(depth - 1),
      second: this.shape(depth - 1),
    });
    const deep = depth > 0 ? 1 : 0;
    const known = (): Shape | undefined => random.recent(this.scope.variables)?.shape;
    return (
      random.attempt<Shape>([
        [depth === 2 ? 0.5 : 3, () => INT],
        [5, () => MUT_INT],
        [0.7, () => ({ kind: "guard" })],
        [0.3, () => ({ kind: "vec" })],
        [depth === 2 ? 1.5 : 0, known],
        [depth === 2 ? 3 : 0, () => ({ kind: "mut", of: known() ?? INT })],
        [deep, wrap("mut")],
        [deep, wrap("shared")],
        [deep, wrap("box")],
        [1.5 * deep, wrap("option")],
        [0.5 * deep, wrap("array")],
        [1.5 * deep, pair("tuple")],
        [deep, pair("two")],
        [deep, pair("either")],
      ]) ?? INT
    );
  }

  private condition(): string {
    const compare = (): string | undefined => {
      const spot = this.scope.use("read", isInt);
      return spot && `${spot.text} ${this.random.chance(0.5) ? "<" : ">"} ${this.random.below(30)}`;
    };
    return (
      this.random.attempt([
        [2, () => "yes"],
        [2, () => "no"],
        [3, compare],
        [0.7, () => `(${this.condition()} ${this.random.chance(0.5) ? "&&" : "||"} ${this.condition()})`],
      ]) ?? "yes"
    );
  }

  private value(shape: Shape, depth = 2): string {
    const { scope, random } = this;
    const fits = (other: Shape): boolean => sameShape(other, shape);
    const deep = depth > 0 ? 1 : 0;
    const again = (): string => this.value(shape, depth - 1);
    const branch = (): string => {
      const condition = this.condition();
      const before = [...scope.lenders];
      const first = again();
      const used = [...scope.lenders];
      scope.lenders = new Set(before);
      const second = again();
      for (const lender of used) scope.lenders.add(lender);
      return `(if ${condition} { ${first} } else { ${second} })`;
    };
    const taken = (): string | undefined => {
      const spot = scope.use("lend", fits);
      if (spot?.shape.kind === "option" && random.chance(0.5)) return `(${spot.text}).take()`;
      return spot && `std::mem::replace(&mut ${spot.text}, ${again()})`;
    };
    return (
      random.attempt([
        [4, () => this.build(shape, depth)],
        [shape.kind === "mut" ? 1.5 : 4, () => this.moved(shape)],
        [0.6 * deep, branch],
        [0.4 * deep, () => `same(${again()})`],
        [(holdsBorrow(shape) ? 0.15 : 0.5) * deep, taken],
      ]) ?? this.temporary(shape, depth)
    );
  }

  private moved(shape: Shape): string | undefined {
    const spot = this.scope.use(isCopy(shape) ? "read" : "move", (other) => sameShape(other, shape));
    // A `&mut` is reborrowed wherever one is expected, so it takes a generic function to move it.
    return spot && (shape.kind === "mut" && spot.movable ? `same(${spot.text})` : spot.text);
  }

  private temporary(shape: Shape, depth: number): string {
    if (shape.kind !== "mut" && shape.kind !== "shared") return this.build(shape, 0) ?? "0";
    return `${shape.kind === "mut" ? "&mut " : "&"}${this.value(shape.of, depth - 1)}`;
  }

  private build(shape: Shape, depth: number): string | undefined {
    const part = (of: Shape): string => this.value(of, depth - 1);
    switch (shape.kind) {
      case "int":
        return String(this.constant++);
      case "guard":
        return `Guard(${part(MUT_INT)})`;
      case "vec":
        return `vec![${part(INT)}]`;
      case "mut":
        return this.borrow(shape, depth);
      case "shared": {
        const spot = this.scope.use("share", (other) => sameShape(other, shape.of));
        return spot && `&${spot.text}`;
      }
      case "box":
        return `Box::new(${part(shape.of)})`;
      case "option":
        return this.random.chance(0.2) ? `None::<${printShape(shape.of)}>` : `Some(${part(shape.of)})`;
      case "array":
        return `[${part(shape.of)}, ${part(shape.of)}]`;
      case "tuple":
        return `(${part(shape.first)}, ${part(shape.second)})`;
      case "two":
        return `(Two { a: ${part(shape.first)}, b: ${part(shape.second)} })`;
      case "either": {
        const prefix = printShape(shape).replace("<", "::<");
        return this.random.chance(0.5)
          ? `${prefix}::Left(${part(shape.first)})`
          : `${prefix}::Right(${part(shape.second)})`;
      }
    }
  }

  private borrow(shape: Shape & { readonly of: Shape }, depth: number): string | undefined {
    const lend = (fits: (other: Shape) => boolean): string | undefined => {
      const spot = this.scope.use("lend", fits);
      return spot && `&mut ${spot.text}`;
    };
    const direct = (): string | undefined => lend((other) => sameShape(other, shape.of));
    const picked = (): string | undefined => {
      const [condition, one] = [this.condition(), direct()];
      const other = one && direct();
      return other ? `pick(${condition}, ${one}, ${other})` : one;
    };
    const projected = (): string | undefined => {
      const pair = lend((other) => other.kind === "tuple" && sameShape(other.first, shape.of));
      return pair && `first(${pair})`;
    };
    return this.random.attempt([
      [5, direct],
      [depth > 0 ? 1 : 0, picked],
      [1, projected],
    ]);
  }

  /** `declare` brings the variables of a pattern into scope. The block ends by using what it declared. */
  private block(length: number, declare?: () => void): string {
    const { scope } = this;
    this.depth++;
    const lines = scope.within(() => {
      const outer = scope.variables.length;
      declare?.();
      const made = Array.from({ length }, () => this.statement());
      if (scope.variables.length > outer) made.push(this.statement(true));
      return made;
    });
    this.depth--;
    return `{\n${lines.join("\n")}\n}`;
  }

  private inner(declare?: () => void): string {
    return this.block(1 + this.random.below(3), declare);
  }

  private statement(last = false): string {
    const { scope, random } = this;
    scope.lenders = new Set();
    if (last) return this.update() ?? "";
    const nested = this.depth < 3 ? 1 : 0;
    const exits = [...(scope.loops > 0 ? ["break", "continue"] : []), this.lends ? "return x" : `return ${RESULT}`];
    return (
      random.attempt([
        [6, () => this.binding()],
        [6, () => this.update()],
        [2.5, () => this.assignment()],
        [1.5, () => this.call()],
        [0.7, () => this.closure()],
        [1.5 * nested, () => this.branch()],
        [2.5 * nested, () => this.match()],
        [0.5 * nested, () => this.inner()],
        [scope.loops === 0 ? nested : 0, () => this.loop()],
        [scope.loops > 0 ? 1 : 0.15, () => `if ${this.condition()} { ${exits[random.below(exits.length)]}; }`],
      ]) ?? ""
    );
  }

  private binding(): string {
    const { scope, random } = this;
    const [shape, name] = [this.shape(), scope.name()];
    // A new lender keeps the borrows from running out.
    const lender = random.chance(0.3) ? scope.declare(scope.name(), INT).name : undefined;
    const mutable = random.chance(0.9);
    const head = `let ${mutable ? "mut " : ""}${name}: ${printShape(shape)}`;
    const late = random.chance(0.07);
    const text = late
      ? `${head};\nif ${this.condition()} { ${name} = ${this.value(shape, 1)}; } else { ${random.chance(0.9) ? `${name} = ${this.value(shape, 1)};` : ""} }`
      : `${head} = ${this.value(shape)};`;
    scope.declare(name, shape, mutable);
    return lender ? `let mut ${lender} = ${this.constant++}i32;\n${text}` : text;
  }

  private update(): string | undefined {
    const amount = this.random.chance(0.7) ? String(this.constant++) : this.value(INT, 1);
    this.scope.lenders = new Set();
    const spot = this.scope.use("write", isInt);
    return spot && `${spot.text} ${this.random.chance(0.7) ? "+=" : "="} ${amount};`;
  }

  private assignment(): string | undefined {
    const { scope } = this;
    const target = scope.use("write", (shape) => !isInt(shape));
    if (!target) return undefined;
    // What is declared later would mostly not live long enough.
    const later = this.random.chance(0.9) ? scope.variables.splice(scope.variables.indexOf(target.variable) + 1) : [];
    const value = this.value(target.shape, 1);
    scope.variables.push(...later);
    for (const lender of scope.lenders) target.variable.lenders.add(lender);
    return `${target.text} = ${value};`;
  }

  private call(): string | undefined {
    const { scope } = this;
    const method = (fits: (shape: Shape) => boolean, call: (receiver: string) => string) => (): string | undefined => {
      const spot = scope.use("lend", fits);
      scope.lenders = new Set();
      return spot && `(${spot.text}).${call(`(${spot.text})`)};`;
    };
    const swap = (): string | undefined => {
      const one = scope.use("lend", isAny);
      const other = one && scope.use("lend", (shape) => sameShape(shape, one.shape));
      if (!one || !other) return undefined;
      for (const lender of one.variable.lenders) other.variable.lenders.add(lender);
      for (const lender of other.variable.lenders) one.variable.lenders.add(lender);
      return `std::mem::swap(&mut ${one.text}, &mut ${other.text});`;
    };
    const sink = (): string | undefined => {
      const spot = scope.use("move", (shape) => !isCopy(shape));
      return spot && `${this.random.chance(0.5) ? "sink" : "drop"}(${spot.text});`;
    };
    return this.random.attempt([
      [2, () => `set(${this.value(MUT_INT, 1)}, ${this.value(INT, 0)});`],
      [2, swap],
      [3, sink],
      [
        2,
        method(
          (shape) => shape.kind === "two" && isInt(shape.first),
          (self) => `put(${self}.a + ${this.value(INT, 0)})`,
        ),
      ],
      [
        2,
        method(
          (shape) => shape.kind === "vec",
          (self) => `push(${self}.len() as i32)`,
        ),
      ],
    ]);
  }

  private closure(): string | undefined {
    const { scope } = this;
    const spot = scope.use("lend", isInt);
    if (!spot) return undefined;
    const name = scope.name();
    const made = `let mut ${name} = |step: i32| ${spot.text} += step;`;
    const between = this.random.chance(0.5) ? scope.use("write", isInt) : undefined;
    return `${made}\n${name}(${this.constant++});\n${between ? `${between.text} += 1;\n${name}(1);` : ""}`;
  }

  /** Each alternative starts from the same moves, and afterwards the moves of all count. */
  private alternatives(...makers: readonly (() => string)[]): string[] {
    const { scope } = this;
    const before = scope.variables.map((variable) => ({ variable, spent: variable.spent, after: [] as string[] }));
    const lenders = scope.lenders;
    const made = makers.map((make) => {
      for (const { variable, spent } of before) variable.spent = [...spent];
      scope.lenders = new Set(lenders);
      const text = make();
      for (const { variable, after } of before) after.push(...variable.spent);
      return text;
    });
    for (const { variable, after } of before) variable.spent = [...new Set(after)];
    return made;
  }

  private branch(): string {
    const condition = this.condition();
    const [then, otherwise] = this.alternatives(
      () => this.inner(),
      () => (this.random.chance(0.5) ? ` else ${this.inner()}` : ""),
    );
    return `if ${condition} ${then}${otherwise}`;
  }

  private loop(): string {
    const { scope, random } = this;
    const counter = scope.name();
    scope.loops++;
    const body = this.inner();
    scope.loops--;
    const forgets = random.chance(0.25);
    this.forgets ||= forgets;
    const invariant = forgets ? "#[invariant(true)]\n" : "";
    if (random.chance(0.5)) return `${invariant}for _ in 0..2 ${body}`;
    return `let mut ${counter} = 0;\n${invariant}while ${counter} < 2 {\n${counter} += 1;\n${body}\n}`;
  }

  private match(): string | undefined {
    const { scope, random } = this;
    const mode = random.recent(["share", "move", "lend", "move", "lend"] as const) ?? "move";
    const spot = scope.use(mode, ({ kind }) => ["option", "either", "tuple", "two", "array"].includes(kind));
    if (!spot) return undefined;
    const { shape } = spot;
    const explicit = mode !== "move" && random.chance(0.4);
    const scrutinee = mode === "move" || explicit ? spot.text : `${mode === "lend" ? "&mut " : "&"}${spot.text}`;
    const arm = (parts: readonly Shape[], pattern: (...names: string[]) => string) => (): string => {
      const names = parts.map(() => (random.chance(0.8) ? scope.name() : "_"));
      const keyword = explicit ? (mode === "lend" ? "ref mut " : "ref ") : mode === "move" ? "mut " : "";
      const declare = (): void => {
        parts.forEach((of, i) => {
          const bound: Shape = mode === "move" ? of : { kind: mode === "lend" ? "mut" : "shared", of };
          if (names[i] !== "_") scope.declare(names[i] ?? "", bound, mode === "move");
        });
      };
      const text = pattern(...names.map((name) => (name === "_" ? name : keyword + name)));
      const guard = random.chance(0.2) ? ` if ${this.condition()}` : "";
      return `${text}${guard} => ${this.inner(declare)}`;
    };
    const arms: (() => string)[] = [];
    if (shape.kind === "option") arms.push(arm([shape.of], (a) => `Some(${a})`));
    if (shape.kind === "array") arms.push(arm([shape.of, shape.of], (a, b) => `[${a}, ${b}]`));
    if (shape.kind === "tuple") arms.push(arm([shape.first, shape.second], (a, b) => `(${a}, ${b})`));
    if (shape.kind === "two") arms.push(arm([shape.first, shape.second], (a, b) => `Two { a: ${a}, b: ${b} }`));
    if (shape.kind === "either" && sameShape(shape.first, shape.second) && random.chance(0.5)) {
      arms.push(arm([shape.first], (a) => `Either::Left(${a}) | Either::Right(${a})`));
    } else if (shape.kind === "either") {
      arms.push(
        arm([shape.first], (a) => `Either::Left(${a})`),
        arm([shape.second], (b) => `Either::Right(${b})`),
      );
    }
    arms.push(() => `_ => ${random.chance(0.3) ? this.inner() : "{}"}`);
    return `match ${scrutinee} {\n${this.alternatives(...arms).join("\n")}\n}`;
  }
}
