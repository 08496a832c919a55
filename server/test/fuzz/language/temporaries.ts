// Temporaries with destructors, in each position that decides how long they live.
import { binding, type Grammar, hiding, type Place, repeated, type Writer } from "./context";

/** A `&D` that borrows a temporary, through constructs that do or do not let `let` extend it. */
function extending(w: Writer, at: Place, depth: number): string {
  const inner = (): string => extending(w, at, depth - 1);
  if (depth === 0) {
    return w.oneOf(
      () => `&${w.loud()}`,
      () => `&mut ${w.loud()}`,
      () => `&(${w.loud()}, ${w.loud()}).1`,
      () => `&[${w.loud()}][0]`,
      () => `&Wrap(${w.loud()})`,
      () => `&*Wrap(${w.loud()})`,
      () => `&*Box::new(${w.loud()})`,
      () => `&first(${w.loud()}, ${w.loud()})`,
      () => `&D(${w.loud()}.get() + 500)`,
    );
  }
  return w.oneOf(
    inner,
    () => `{ ${inner()} }`,
    () => `(${inner()}) as &D`,
    () => `if ${w.bool(at)} { ${inner()} } else { ${inner()} }`,
    () => `match ${w.loud()}.get() { 0 => ${inner()}, _ => ${inner()} }`,
  );
}

/** A `let` whose variable is not used again, so that it compiles whether or not its temporaries are extended. */
function unused(w: Writer): string {
  const borrowed = `&${w.loud()}`;
  const value = w.pick([
    `(${borrowed},)`,
    `Some(${borrowed})`,
    `[${borrowed}]`,
    `[${borrowed}; 1]`,
    `(${borrowed},).0`,
    `&(${borrowed},).0`,
    `&*${borrowed}`,
    `&&${borrowed}`,
    `pass(${borrowed})`,
    `(${borrowed}).me()`,
    `&${w.loud()}.me().0`,
    `${borrowed}..`,
    `..=${borrowed}`,
    `match ${borrowed} { it => it }`,
    `loop { break ${borrowed} }`,
    `View(${borrowed})`,
    `format_args!("{}", ${w.loud()}.0)`,
    `format_args!("{}", ${w.loud()}.get())`,
  ]);
  return `let ${w.pick(["_kept", "_kept", "_", "ref _kept"])} = ${value};`;
}

function read(w: Writer): string {
  return w.oneOf(
    () => `${w.loud()}.get()`,
    () => `${w.loud()}.0`,
    () => `${w.loud()}.bump()`,
    () => `${w.loud()}.me().0`,
    () => `${w.loud()}.view().get()`,
    () => `(${w.loud()}.0 as u32)`,
    () => `(${w.loud()}.me() as &D).0`,
    () => `Wrap(${w.loud()}).get()`,
    () => `(${w.loud()}, ${w.loud()}).0.eat()`,
    () => `Pair { n: 1, ..Pair { l: ${w.loud()}, r: ${w.loud()}, n: 2 } }.n`,
  );
}

function scrutinee(w: Writer, at: Place): string {
  return w.oneOf(
    () => `${w.pick(["Some(_)", "None", "Some(0)"])} = Some(${read(w)})`,
    () => `${w.pick(["Some(_d)", "Some(ref _d)", "Some(_)", "None", "Some(D(0))"])} = Some(${w.loud()})`,
    () => `${w.pick(["Some(_d)", "None"])} = &Some(${w.loud()})`,
    () => `${w.pick(["(_d, 0..=9)", "(_, 0)"])} = (${w.loud()}, ${w.int(at)})`,
  );
}

function condition(w: Writer, at: Place): string {
  const link = (): string => (w.random.chance(0.6) ? `let ${scrutinee(w, at)}` : w.bool(at));
  return w.edition >= 2024 ? w.some(1, 3, link).join(" && ") : `let ${scrutinee(w, at)}`;
}

export const TEMPORARIES: Grammar = {
  expressions: (w, at) => [
    [4, () => `mix(${read(w)}, ${w.point(at)})`],
    [2, () => `mix(${w.int(at)}, ${w.point(at)})`],
    [2, () => `mix({ let _local = ${w.loud()}; ${read(w)} }, ${w.point(at)})`],
    [2, () => `(if ${condition(w, at)} { mix(${w.point(at)}, ${w.int(at)}) } else { ${w.point(at)} })`],
    [1, () => `((${read(w)} ${w.pick(["> 0 &&", "== 0 ||"])} mix(${w.point(at)}, ${read(w)}) > 9) as u32)`],
    [1, () => `(match ${read(w)} { _ if ${read(w)} == ${w.point(at)} => 0, _ => mix(${w.point(at)}, ${read(w)}) })`],
    [0.5, () => `(match 0 { _ if ${condition(w, repeated(at))} => ${w.point(at)}, _ => ${w.point(at)} })`],
    [1, () => `(matches!(${read(w)}, 0..=3) as u32)`],
    [
      2,
      () => {
        if (at.inClosure) return undefined;
        const operand = w.oneOf(
          () => `Some(${read(w)})`,
          () => `(Some(${read(w)}), ${w.loud()}).0`,
          () => `Some(${w.loud()}.me())?.0.checked_sub(${w.random.below(4)})`,
        );
        return `mix(${operand}?, ${w.point(at)})`;
      },
    ],
    [
      1,
      () => {
        const exit = w.random.recent(at.exits);
        const jump = exit && `if ${w.bool(at)} { ${exit(w.point(at))} } else { 0u32 }`;
        return jump && `(${w.loud()}, ${w.loud()}.view(), ${jump}).2`;
      },
    ],
    [0.7, () => `first(${w.point(at)}, first(${w.loud()}, D(mix(${read(w)}, ${w.point(at)}) + 2000)))`],
    [0.7, () => `(for _ in 0..(${w.loud()}.get(), 1).1 { ${w.point(at)}; }, ${w.point(at)}).1`],
    [
      0.7,
      () => {
        const value = `${w.loud()}.get()`;
        const call = w.pick([
          `print!("{:.0}", first("", ${w.loud()}))`,
          `format!("{}", ${value})`,
          `assert!(${value} > 0)`,
          `assert_ne!(${value}, 0)`,
          `debug_assert_ne!(${value}, 0)`,
        ]);
        return `(${call}, ${w.point(at)}).1`;
      },
    ],
    [
      1,
      () => {
        // Whether the variable can be read again depends on when the guard is dropped, so rustc refuses some of these.
        const name = w.maybe(at.writes);
        const held = name && `Guard(&mut ${name}).get()`;
        return (
          held &&
          w.pick([
            `({ let n = ${held}; mix(n, ${name}) })`,
            `mix(if ${held} > 9 { ${name} } else { 0 }, ${name})`,
            `mix(match 0 { _ => ${held} }, ${name})`,
            `({ let n = { ${held} }; n })`,
            ...(w.random.chance(0.2)
              ? [
                  `({ let n = mix({ ${held} }, ${name}); n })`,
                  `({ let n = if let 0 = ${held} { 0 } else { ${name} }; n })`,
                ]
              : []),
          ])
        );
      },
    ],
  ],
  statements: (w, at, after) => [
    [2, () => `${w.point(at)};`],
    [2, () => `${unused(w)} ${w.point(at)};`],
    [1, () => `${w.pick(["let _ =", "_ =", "", "let _kept =", "let ref _kept ="])} ${w.loud()}; ${w.point(at)};`],
    [1, () => `let (${w.pick(["_kept", "ref _kept", "_"])}, _) = (${w.loud()}, ${w.loud()}); ${w.point(at)};`],
    [
      2,
      () => {
        const text = `let kept: &D = ${extending(w, at, w.random.below(3))}; ${w.point(at)}; let p = kept.0;`;
        after(binding(at, ["p"]));
        return text;
      },
    ],
    [
      1.5,
      () => {
        const exit = w.random.recent(at.exits);
        return exit && `let ${scrutinee(w, at)} else { ${w.point(at)}; ${exit("1u32")} }; ${w.point(at)};`;
      },
    ],
    [
      0.5,
      () => {
        const name = w.maybe(at.writes);
        return (
          name && `{ let _guard = ${w.pick(["", "&"])}Guard(&mut ${name}); ${w.body(hiding(at, [name]), () => "")} }`
        );
      },
    ],
  ],
};
