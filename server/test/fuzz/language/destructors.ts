// Variables that own values with destructors: moved in whole or in part, on some paths, overwritten or forgotten.
import type { Grammar, Owner, Place, Writer } from "./context";

interface Layout {
  /** `#` stands for a new value with a destructor, and `@` for the variable. */
  readonly value: string;
  /** Expressions that give a `u32` and move nothing. */
  readonly reads: readonly string[];
  /** Expressions that move a `D` out. */
  readonly parts: readonly string[];
  /** Patterns that move some part. */
  readonly patterns: readonly string[];
  readonly updates: readonly string[];
}

const LAYOUTS: Readonly<Record<Owner["kind"], Layout>> = {
  single: {
    value: "#",
    reads: ["@.0", "@.get()"],
    parts: ["@"],
    patterns: ["_x"],
    updates: ["std::mem::replace(&mut @, #)", "std::mem::swap(&mut @, &mut #)"],
  },
  tuple: {
    value: "(#, #)",
    reads: ["@.0.0", "@.1.get()"],
    parts: ["@.0", "@.1"],
    patterns: ["(_x, _)", "(.., _x)", "(ref _x, _y)"],
    updates: ["@.0 = #", "(_, @.1) = (#, #)"],
  },
  pair: {
    value: "Pair { r: #, l: #, n: 3 }",
    reads: ["@.n", "@.l.0", "@.r.get()"],
    parts: ["@.l", "@.r", "Pair { l: #, ..@ }.l"],
    patterns: ["Pair { l: _x, .. }"],
    updates: ["@.r = #", "@.n += 1"],
  },
  packed: {
    value: "Packed { l: #, r: #, n: 4 }",
    reads: ["({ @.n })", "({ @.l.0 })"],
    parts: ["@.l", "@.r"],
    patterns: ["Packed { r: _x, .. }"],
    updates: ["@.n = 6"],
  },
  one: {
    value: "One::Only(#, #)",
    reads: ["({ let One::Only(D(n), _) = @; n })", "({ let One::Only(..) = @; 1u32 })"],
    parts: ["({ let One::Only(_, d) = @; d })"],
    patterns: ["One::Only(_x, _)"],
    updates: [],
  },
  option: {
    value: "Some(#)",
    reads: ["(@.is_some() as u32)", "(match @ { Some(D(n)) => n, None => 0 })"],
    parts: ["@.unwrap_or(#)", "(match @ { Some(d) if d.0 % 2 == 0 => d, _ => # })"],
    patterns: [],
    updates: ["@.take()", "@ = None", "@.replace(#)", "@.get_or_insert(#)"],
  },
  box: {
    value: "Box::new((#, #))",
    reads: ["@.0.0", "@.1.get()"],
    parts: ["@.0", "(*@).1"],
    patterns: [],
    updates: ["@.1 = #", "*@ = (#, #)"],
  },
  array: {
    value: "[#, #]",
    reads: ["@[1].0", "({ let [_, _] = @; 2u32 })"],
    parts: ["({ let [d, _] = @; d })"],
    patterns: ["[_, _x]", "[_x @ .., _]"],
    updates: ["@[0] = #"],
  },
};

const KINDS = Object.keys(LAYOUTS) as Owner["kind"][];

function filled(w: Writer, template: string, { name }: Owner): string {
  return template.replace(/(?<!_x )@/g, name).replace(/#/g, () => w.loud());
}

/** The `let` of a new owner, and the place after it. */
export function declareOwner(w: Writer, at: Place): [string, Place] {
  const owner: Owner = { name: `o${w.fresh()}`, kind: w.pick(KINDS), spent: false };
  const text = `let mut ${owner.name} = ${filled(w, LAYOUTS[owner.kind].value, owner)};`;
  return [text, { ...at, owners: [...at.owners, owner], movable: [...at.movable, owner] }];
}

function using(
  w: Writer,
  owners: readonly Owner[],
  moves: boolean,
  templates: (layout: Layout) => readonly string[],
): string | undefined {
  const owner = w.random.recent(owners.filter(({ spent }) => !spent));
  const template = owner && w.maybe(templates(LAYOUTS[owner.kind]));
  if (!owner || !template) return undefined;
  owner.spent ||= moves;
  return filled(w, template, owner);
}

export function readOwner(w: Writer, at: Place): string | undefined {
  return using(w, at.owners, false, ({ reads }) => [...reads, "({ let _ = @; 0u32 })", "(match @ { _ => 1u32 })"]);
}

export function moveOwner(w: Writer, at: Place): string | undefined {
  return using(w, at.movable, true, ({ parts, patterns }) => [
    ...parts.flatMap((part) => [`${part}.eat()`, `({ std::mem::forget(${part}); 1u32 })`]),
    ...patterns.map((pattern) => `({ let ${pattern} = @; 2u32 })`),
    ...patterns.map((pattern) => `(match @ { ${pattern} => 3u32 })`),
    w.pick(["({ drop(@); 4u32 })", "({ @; 5u32 })", "({ pass(@); 6u32 })", "({ let _ = { @ }; 7u32 })"]),
  ]);
}

export function updateOwner(w: Writer, at: Place): string | undefined {
  const text = using(w, at.movable, false, ({ updates, value }) => [...updates, `@ = ${value}`]);
  return text && `({ ${text}; 8u32 })`;
}

export const DESTRUCTORS: Grammar = {
  expressions: (w, at) => {
    const observed = (text: string | undefined): string | undefined => text && `mix(${text}, ${w.point(at)})`;
    return [
      [2, () => readOwner(w, at)],
      [5, () => observed(moveOwner(w, at))],
      [3, () => observed(updateOwner(w, at))],
      [
        2,
        () => {
          const [text, inside] = declareOwner(w, at);
          return observed(`{ ${text} ${w.body(inside)} }`);
        },
      ],
    ];
  },
  statements: (w, at, after) => [
    [
      5,
      () => {
        const [text, next] = declareOwner(w, at);
        after(next);
        return text;
      },
    ],
    [1, () => `{ let late; if ${w.bool(at)} { late = ${w.loud()}; } ${w.point(at)}; } ${w.point(at)};`],
    [
      2,
      () => {
        const owner = w.maybe(at.movable);
        return owner && `if ${w.bool(at)} { ${filled(w, `@ = ${LAYOUTS[owner.kind].value}`, owner)}; } ${w.point(at)};`;
      },
    ],
  ],
};
