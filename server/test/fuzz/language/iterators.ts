// Short chains of iterators: a source, some adaptors, and a consumer. Closures with effects show what is skipped.
import type { Grammar, Place, Writer } from "./context";

function source(w: Writer, at: Place): string {
  const items = (): string => w.some(1, 3, () => w.int({ ...at, depth: 0 })).join(", ");
  const low = w.random.below(3);
  return w.oneOf(
    () => `(${low}u32..${w.random.below(6)})`,
    () => `(${low}u32..=${w.random.below(5)})`,
    () => `vec![${items()}].into_iter()`,
    () => `[${items()}].iter().${w.pick(["copied", "cloned"])}()`,
    () => `std::iter::once(${low}u32)`,
  );
}

/** `seen` counts the calls of closures. */
function chain(w: Writer, at: Place): string {
  const count = (): number => w.random.below(3);
  let effects = w.random.chance(0.3);
  const effect = (): string => {
    const text = effects ? "seen = mix(seen, n); " : "";
    effects = false;
    return text;
  };
  const adaptor = (): string =>
    w.oneOf(
      () => `.map(|n| { ${effect()}n / 2 })`,
      () => `.take(${count()})`,
      () => `.skip(${count()})`,
      () => w.pick([".fuse()", ".filter(|n| *n % 2 == 0)", ".step_by(2)", ".take_while(|n| *n < 3)"]),
      () => `.chain(${source(w, at)})`,
    );
  return `${source(w, at)}${w.pick(["", "", ".rev()"])}${w.some(0, 2, adaptor).join("")}`;
}

function consumed(w: Writer, at: Place): string {
  const items = chain(w, at);
  return w.oneOf(
    () => `${items}.next().unwrap_or(9)`,
    () => `${items}.${w.pick(["nth(1)", "last()", "max()", "find(|n| *n > 1)"])}.unwrap_or(9)`,
    () => `${items}.count() as u32`,
    () => `${items}.collect::<Vec<u32>>().len() as u32`,
    () => `${items}.${w.pick(["any", "all"])}(|n| n > 1) as u32`,
    () =>
      `match ${items}.${w.pick(["zip(0usize..9)", "zip(1usize..2)"])}.next() { Some((n, i)) => mix(n, i as u32), None => 9 }`,
    () => `match ${items}.enumerate().next() { Some((i, n)) => mix(n, i as u32), None => 9 }`,
    () => `match ${items} { mut it => mix(it.next().unwrap_or(9), it.next().unwrap_or(9)) }`,
  );
}

export const ITERATORS: Grammar = {
  expressions: (w, at) => [
    [6, () => `({ let mut seen = 0u32; let n = ${consumed(w, at)}; mix(n, seen) })`],
    [
      1,
      () => {
        const use = w.pick(["next().is_some()", "skip(1).next().is_some()", "len() > 1", "next_back().is_some()"]);
        return `mix({ let n = vec![${w.loud()}, ${w.loud()}].into_iter().${use}; n as u32 }, ${w.point(at)})`;
      },
    ],
  ],
};
