// What every program has: arithmetic, assignments in the middle of expressions, branches, loops and jumps.
import { binding, type Grammar, type Place, repeated, type Writer } from "./context";

function inLoop(w: Writer, at: Place, write: (inside: Place) => string): string {
  const label = `'l${w.fresh()}`;
  const exits = [...at.exits, () => `break ${label}`, () => `continue ${label}`];
  return `${label}: ${write({ ...repeated(at), exits })}`;
}

function assignment(w: Writer, at: Place): string | undefined {
  const name = w.maybe(at.writes);
  const other = w.maybe(at.writes);
  if (!name || !other) return undefined;
  return w.oneOf(
    () => `${name} = ${w.int(at)};`,
    () => `${name} += ${w.int(at)};`,
    () => `(${name}, ${other}) = (${w.int(at)}, ${w.int(at)});`,
    () => `[${name}, _, ..] = [${w.int(at)}, ${w.int(at)}];`,
    () => `*({ ${other} = mix(${other}, 1); &mut ${name} }) ${w.pick(["=", "+="])} ${w.int(at)};`,
  );
}

export const CONTROL: Grammar = {
  expressions: (w, at) => [
    [5, () => `mix(${w.int(at)}, ${w.int(at)})`],
    [2, () => `(${w.int(at)} + ${w.int(at)})`],
    [3, () => `({ ${w.body(at)} })`],
    [2, () => `(if ${w.bool(at)} { ${w.body(at)} } else { ${w.int(at)} })`],
    [1, () => `(${w.bool(at)} as u32)`],
    [1, () => `(${w.int(at)}, ${w.int(at)}).${w.random.below(2)}`],
    [1, () => `[${w.int(at)}, ${w.int(at)}][(${w.int(at)} % ${w.random.chance(0.9) ? 2 : 3}) as usize]`],
    [0.2, () => `(${w.int(at)} / (${w.int(at)} % 3))`],
    [
      1,
      () => {
        const label = `'l${w.fresh()}`;
        const inside = { ...at, exits: [...at.exits, (value: string) => `break ${label} ${value}`] };
        return w.random.chance(0.5)
          ? `(${label}: { ${w.body(inside)} })`
          : `(${label}: loop { ${w.body(inside, (end) => `break ${label} ${w.int(end)};`)} })`;
      },
    ],
    [
      1.5,
      () => {
        const exit = w.random.recent(at.exits);
        return exit && `(if ${w.bool(at)} { ${exit(w.int(at))} } else { ${w.int(at)} })`;
      },
    ],
  ],
  statements: (w, at) => [
    [4, () => assignment(w, at)],
    [2, () => `${w.int(at)};`],
    [1, () => `if ${w.bool(at)} { ${w.body(at, () => "")} }`],
    [0.7, () => inLoop(w, at, (inside) => `for i in 0..2u32 { ${w.body(binding(inside, ["i"]), () => "")} }`)],
    [
      0.5,
      () => {
        const count = `n${w.fresh()}`;
        const condition = w.oneOf(
          () => `${count} < 2`,
          () => `first(${count} < 2, ${w.loud()})`,
          () => `let (0..=1, _) = (${count}, ${w.loud()}.get())`,
        );
        const round = (inside: Place): string => `while ${condition} { ${count} += 1; ${w.body(inside, () => "")} }`;
        return `let mut ${count} = 0u32; ${inLoop(w, at, round)}`;
      },
    ],
  ],
};
