// The generated programs of the benchmark.

/** A small function with a borrow, a branch and a contract. `index` makes its goals differ from those of the others. */
function sample(index: number): string {
  return `#[requires((*total)@ < 1000 && step@ < ${1000 + index})]
#[ensures((^total)@ >= (*total)@ + step@)]
pub fn add_${index}(total: &mut u32, step: u32) -> bool {
    let sum = &mut *total;
    *sum += step;
    if *sum > ${index} { *sum += 1; true } else { false }
}
`;
}

export function manyFunctions(count: number): string {
  return ["use creusot_std::prelude::*;\n", ...Array.from({ length: count }, (_, index) => sample(index))].join("\n");
}

const UNITS = {
  statements: (index: number) => `total += x + ${index % 7};`,
  branches: (index: number) => `if x > ${index} { total += 1; } else { total += 2; }`,
  borrows: (index: number) => `let r${index} = &mut total; *r${index} += x;`,
};

export const GROWTH_KINDS = Object.keys(UNITS) as (keyof typeof UNITS)[];

export function longFunction(kind: keyof typeof UNITS, size: number): string {
  const body = Array.from({ length: size }, (_, index) => `    ${UNITS[kind](index)}\n`).join("");
  return `#[requires(x@ < 1000)]\npub fn long(x: u64) -> u64 {\n    let mut total = 0u64;\n${body}    total\n}\n`;
}
