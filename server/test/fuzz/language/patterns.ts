// Matches over nested data, with alternatives that overlap, and guards that count how often they run.
import { binding, type Grammar, mixed, type Place, repeated, type Writer } from "./context";

type Data =
  | { readonly kind: "int" | "enum" }
  | { readonly kind: "option" | "array" | "slice" | "ref"; readonly of: Data }
  | { readonly kind: "pair"; readonly of: Data; readonly other: Data };

const INT: Data = { kind: "int" };

function data(w: Writer, depth: number): Data {
  if (depth === 0) return w.random.chance(0.7) ? INT : { kind: "enum" };
  const kind = w.pick(["pair", "pair", "pair", "option", "array", "slice", "ref"] as const);
  const part = (): Data => data(w, w.random.below(depth));
  return kind === "pair" ? { kind, of: part(), other: part() } : { kind, of: part() };
}

/** Small numbers, so that patterns often match. */
function value(w: Writer, at: Place, of: Data): string {
  const part = (type: Data): string => value(w, at, type);
  switch (of.kind) {
    case "int":
      return w.random.chance(0.8) ? `${w.random.below(4)}u32` : `${w.int({ ...at, depth: 0 })} % 4`;
    case "enum":
      return w
        .pick(["E::A", "E::B(#)", "E::C(#, #)", "E::C(#, #)", "E::R { y: #, x: # }"])
        .replace(/#/g, () => part(INT));
    case "option":
      return w.random.chance(0.8) ? `Some(${part(of.of)})` : `(if false { Some(${part(of.of)}) } else { None })`;
    case "array":
      return `[${part(of.of)}, ${part(of.of)}]`;
    case "slice":
      return `&[${w.some(1, 3, () => part(of.of)).join(", ")}][..]`;
    case "ref":
      return `&(${part(of.of)})`;
    case "pair":
      return `(${part(of.of)}, ${part(of.other)})`;
  }
}

/** A pattern that binds just `names`, each to a number or a reference to one. An `int` has room for only one. */
function pattern(w: Writer, of: Data, names: readonly string[], depth: number): string {
  if (depth > 0 && w.random.chance(0.22))
    return `(${pattern(w, of, names, depth - 1)} | ${pattern(w, of, names, depth - 1)})`;
  if (names.length === 0 && w.random.chance(0.35)) return "_";
  const two = (first: Data, second: Data): [string, string] => {
    const mine = names.filter(() => w.random.chance(0.5));
    return [
      pattern(w, first, mine, depth),
      pattern(
        w,
        second,
        names.filter((name) => !mine.includes(name)),
        depth,
      ),
    ];
  };
  switch (of.kind) {
    case "int": {
      const low = w.random.below(3);
      const test = w.pick([
        "_",
        "_",
        `${low}`,
        `${low}..=${low + 1}`,
        `${low}..${low + 2}`,
        `(${low}..)`,
        `..=${low}`,
        "K",
      ]);
      return names.reduce((inner, name) => (inner === "_" ? name : `${name} @ ${inner}`), test);
    }
    case "enum": {
      const [x, y] = two(INT, INT);
      const ways = [
        `E::C(${x}, ${y})`,
        `E::C(${x}, ${y})`,
        `E::R { y: ${y}, x: ${x} }`,
        `E::B(${pattern(w, INT, names, depth)})`,
        `E::C(.., ${pattern(w, INT, names, depth)})`,
      ];
      return w.pick(names.length === 0 ? [...ways, "E::A", "E::R { .. }"] : ways);
    }
    case "option":
      return names.length === 0 && w.random.chance(0.2) ? "None" : `Some(${pattern(w, of.of, names, depth)})`;
    case "array":
    case "slice": {
      const [[x, y], one] = [two(of.of, of.of), pattern(w, of.of, names, depth)];
      const ways = [`[${x}, ${y}]`, `[${x}, .., ${y}]`, `[${one}, ..]`, `[.., ${one}]`];
      return of.kind === "slice" ? `&${w.pick([...ways, `[${one}]`])}` : w.pick(ways);
    }
    case "ref":
      return `&(${pattern(w, of.of, names, depth)})`;
    case "pair":
      return `(${two(of.of, of.other).join(", ")})`;
  }
}

function match(w: Writer, at: Place): string {
  const type = data(w, 2);
  const count = `n${w.fresh()}`;
  const scrutinee = value(w, at, type);
  const arms = w.some(1, 2, () => {
    const names = ["p", "q", "a"].filter((_, i) => w.random.chance(0.7 / (i + 1)));
    const inside = binding(at, names);
    const guard = w.oneOf(
      () => "",
      () => `if { ${count} = mix(${count}, ${mixed(["1", ...names])}); ${count} % 3 == 0 }`,
      () => `if ${mixed(["1", ...names])} % 2 == 0`,
      () => `if ${w.bool({ ...repeated(inside), writes: [] })}`,
    );
    return `${pattern(w, type, names, w.random.chance(0.3) ? 2 : 1)} ${guard} => ${mixed([...names, w.int(inside)])},`;
  });
  return `({ let mut ${count} = 1u32; mix(match ${scrutinee} { ${arms.join(" ")} _ => 0 }, ${count}) })`;
}

/** Writes through the variables of a pattern, which are references by `ref mut` or by default. */
function update(w: Writer, at: Place): string {
  const [scrutinee, name] = w.pick([
    ["&mut held", "r"],
    ["held", "ref mut r"],
  ] as const);
  const ways = [
    `(E::B(#), _)`,
    `(E::C(#, _) | E::C(_, #), _)`,
    `(E::C(0, #) | E::R { x: #, .. }, _)`,
    `(_, [#, 1] | [_, #])`,
    `(_, [.., #])`,
  ];
  const arms = w.some(
    1,
    2,
    () => `${w.pick(ways).replace(/#/g, name)} ${w.pick(["", "if *r % 2 == 1"])} => *r = mix(*r, ${w.int(at)}),`,
  );
  const held = `(${value(w, at, { kind: "enum" })}, ${value(w, at, { kind: "array", of: INT })})`;
  const sum =
    "mix(match held.0 { E::A => 9, E::B(x) => x, E::C(x, y) | E::R { x, y } => mix(x, y) }, mix(held.1[0], held.1[1]))";
  return `({ let mut held = ${held}; match ${scrutinee} { ${arms.join(" ")} _ => {} } ${sum} })`;
}

export const PATTERNS: Grammar = {
  expressions: (w, at) => [
    [6, () => match(w, at)],
    [2, () => update(w, at)],
    [
      2,
      () => {
        const type = data(w, 2);
        return `(if let ${pattern(w, type, ["p"], 2)} = (${value(w, at, type)}) { ${w.int(binding(at, ["p"]))} + p } else { 0 })`;
      },
    ],
  ],
};
