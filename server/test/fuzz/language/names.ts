// What a name means: variables, functions, constants and macros that hide each other, and the hygiene of macros.
import { binding, type Grammar, type Place, repeated } from "./context";
import { mixer } from "./prelude";

function declaring(at: Place, name: string): Place {
  const next = binding(at, [name]);
  return { ...next, writes: [...next.writes, name] };
}

export const SHADOWING: Grammar = {
  expressions: (w, at) => [
    [3, () => `${w.pick(["f", "g"])}(${w.int(at)})`],
    [2, () => w.pick(["K", "h"])],
    [1, () => `(match ${w.int(at)} % 3 { K => 7, a => ${w.int(binding(at, ["a"]))} })`],
    [
      4,
      () => {
        const item = w.oneOf(
          () => mixer(w.pick(["f", "g"]), 5 + w.fresh()),
          () => `const K: u32 = ${w.random.below(3)};`,
          () => `use crate::other::${w.pick(["f", "K", "f as g", "*"])};`,
        );
        // An item is in scope throughout its block.
        const [before, rest] = [`let p = f(g(K));`, w.body(binding(at, ["p"]), (end) => `mix(p, ${w.int(end)})`)];
        return w.random.chance(0.5) ? `({ ${item} ${before} ${rest} })` : `({ ${before} ${item} ${rest} })`;
      },
    ],
  ],
  statements: (w, at, after) => [
    [
      3,
      () => {
        const name = w.pick(["a", "b", "c"]);
        const text = `let mut ${name} = ${w.int(at)};`;
        after(declaring(at, name));
        return text;
      },
    ],
    [2, () => `let h = ${w.int(at)};`],
    [2, () => `let ${w.pick(["f", "g"])} = move |a: u32| mix(${w.pick(["f", "g"])}(a), h);`],
    [1, () => w.pick(["let f = g;", "let (f, g) = (g, f);", "let g = crate::other::f;"])],
  ],
};

export const MACROS: Grammar = {
  expressions: (w, at) => [
    [3, () => `m!(${w.int(at)})`],
    [1, () => `twice!(${w.int(repeated(at))})`],
    [1, () => `backwards!(${w.some(1, 3, () => w.int(repeated(at))).join(", ")})`],
    [2, () => `${w.pick(["scoped", "escape"])}!(${w.int(at)})`],
    [1, () => `(${w.pick(["triple", "triple_tokens"])}!(${w.int(at)} + ${w.int(at)}) % 1009)`],
    [
      1,
      () =>
        `${w.pick(["sort", "sort_expr", "sort_tokens"])}!(${w.pick(["a", "h", "1", "2", "-1", "(1)", "1 + 1", "true", '"a"'])})`,
    ],
    [0.5, () => `sort_ident!(${w.pick(["a", "h"])})`],
    [1, () => `('l0: loop { break mix(escape!(if ${w.bool(at)} { break 'l0 1u32 } else { 2u32 }), 3); })`],
    [
      3,
      () => {
        const name = `local${w.fresh()}`;
        const define = (): string => {
          const template = w.pick([
            "mix(h, $e)",
            "{ let h = 9u32; mix($e, h) }",
            "f($e)",
            "mix(K, $e)",
            "{ let n = $e; mix(n, h) }",
          ]);
          const hider = w.pick(["let h = mix(h, 1);", "let f = g;", "", "let (h, f) = (3u32, g);"]);
          return `macro_rules! ${name} { ($e:expr) => { ${template} }; } ${hider}`;
        };
        const again = w.random.chance(0.3) ? `let h = { ${define()} ${name}!(h) };` : "";
        return `({ ${define()} ${again} ${w.body(at, (end) => `${name}!(${w.int(end)})`)} })`;
      },
    ],
  ],
  statements: (w, at, after) => [
    [
      2,
      () => {
        const name = w.pick(["a", "b"]);
        const text = `bind!(${name} = ${w.int(at)});`;
        after(declaring(at, name));
        return text;
      },
    ],
    [1, () => `let h = ${w.int(at)};`],
  ],
};
