// Which function a call means: method lookup among inherent and trait impls, provided methods, and operators.
import type { Grammar, Place, Writer } from "./context";

const RECEIVERS = ["self", "&self", "&mut self"];

/** A method that returns a number of its own, and says so. */
function method(w: Writer, head: string): string {
  const number = w.fresh();
  return `\n#[ensures(result@ == ${number})]\n${head} -> u32 { ${number} }\n`;
}

function lookup(w: Writer): string {
  const id = w.fresh();
  const [inner, outer, trait, name] = [`S${id}`, `T${id}`, `Tr${id}`, `m${id}`];
  const receiver = w.pick(RECEIVERS);
  const others = [`&${inner}`, `&mut ${inner}`, `&&${inner}`, outer, `&${outer}`, `Box<${inner}>`, `[${inner}; 1]`];
  const selves = w.random.chance(0.15)
    ? ["<X> # for X"]
    : [inner, ...others.filter(() => w.random.chance(0.3))].map((self) => ` # for ${self}`);
  w.items.push(
    `#[derive(Clone, Copy)] pub struct ${inner}; #[derive(Clone, Copy)] pub struct ${outer}(pub ${inner});`,
    `impl std::ops::Deref for ${outer} { type Target = ${inner}; fn deref(&self) -> &${inner} { &self.0 } }`,
    `impl std::ops::DerefMut for ${outer} { fn deref_mut(&mut self) -> &mut ${inner} { &mut self.0 } }`,
    `pub trait ${trait} { fn ${name}(${receiver}) -> u32; }`,
    ...selves.map((self) => `impl${self.replace("#", trait)} { ${method(w, `fn ${name}(${receiver})`)} }`),
    ...[inner, outer]
      .filter(() => w.random.chance(0.4))
      .map((self) => `impl ${self} { ${method(w, `pub fn ${name}(${w.pick(RECEIVERS)})`)} }`),
  );
  const call = (): string => {
    const value = w.pick([inner, `${outer}(${inner})`, `Box::new(${inner})`]);
    const borrows = value.startsWith("Box")
      ? [""]
      : [
          "",
          "&mut ",
          "&mut &mut ",
          ...(w.items.at(-1)?.includes("mut self") || receiver === "&mut self" ? [] : ["&", "&&"]),
        ];
    return `(${w.pick(borrows)}${value}).${name}()`;
  };
  return `mix(mix(${call()}, ${call()}), <${inner} as ${trait}>::${name}(${receiver.replace("self", inner)}))`;
}

function provided(w: Writer): string {
  const id = w.fresh();
  const [trait, types] = [`Tr${id}`, [`S${id}`, "u32", "u8", "i32", `Option<S${id}>`]];
  w.items.push(
    `pub struct S${id}; impl S${id} { ${w.pick(["", `pub const C${id}: u32 = 77;`])} }`,
    `pub trait ${trait} { const C${id}: u32 = ${w.fresh()};\n#[ensures(result@ >= 1)]\nfn p${id}(&self) -> u32 { 1 } }`,
    ...types.map(
      (self) =>
        `impl ${trait} for ${self} { ${w.pick(["", `const C${id}: u32 = ${w.fresh()};`])} ${method(w, `fn p${id}(&self)`)} }`,
    ),
    `fn via${id}<X: ${trait}>(x: X) -> u32 { mix(X::C${id}, x.p${id}()) }`,
  );
  const value = (): string =>
    w.pick([`S${id}`, "1", "1u8", "(1 + 1u32)", `Some(S${id})`, "(1u8 as i32)", "{ let n = 1; let _: u8 = n; n }"]);
  return `mix(mix(via${id}(${value()}), ${trait}::p${id}(&${value()})), <${w.pick(types)}>::C${id})`;
}

/** An overloaded `+=` evaluates its left side first, and a primitive one its right. */
function compound(w: Writer, at: Place): string {
  const [open, close, field] = w.pick([
    ["N(", ")", ".0"],
    ["", "", ""],
  ] as const);
  const cell = (value: string): string => `${open}${value}${close}`;
  const start = `let mut cells = [${cell("1u32")}, ${cell("2")}]; let mut turn = 0usize;`;
  const write = `cells[{ turn += 1; turn % 2 }] ${w.pick(["+=", "="])} ${cell(`{ turn += 1; mix(turn as u32, ${w.int(at)}) }`)};`;
  return `({ ${start} ${write} mix(cells[0]${field}, cells[1]${field}) })`;
}

export const TRAITS: Grammar = {
  expressions: (w, at) => [
    [4, () => lookup(w)],
    [2, () => provided(w)],
    [2, () => compound(w, at)],
    [1, () => `(N(${w.int(at)}) + N(${w.int(at)})).0`],
    [1, () => `(((${w.int(at)} % 2, ${w.int(at)}) ${w.pick(["<", "==", ">="])} (1, ${w.int(at)})) as u32)`],
    [1, () => `((Some(${w.int(at)}) ${w.pick(["<", "!=", ">="])} ${w.pick(["None", "Some(5)"])}) as u32)`],
  ],
};
