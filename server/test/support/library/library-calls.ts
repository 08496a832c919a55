// Calls of the standard library on edge-case inputs. Each is an expression whose `Debug` text is Rust again.

/** One method or operator, applied to each choice of inputs. */
export type Family = readonly string[];

const UNSIGNED = ["0u8", "1u8", "7u8", "255u8"];
const SIGNED = ["(-128i8)", "(-7i8)", "(-1i8)", "0i8", "2i8", "127i8"];
const WIDE = ["0u32", "1u32", "0x8000_0000u32", "0x0102_03f0u32"];
const AMOUNTS = ["0", "1", "7", "8"];
const POSITIONS = ["0", "1", "3", "4"];
const CHARS = ["'0'", "'F'", "'z'", "'\\x0b'", "'\\x0c'", "'_'"];
const VECTORS = ["Vec::<u8>::new()", "vec![3u8, 1, 3]"];
const RANGES = ["(1u8..4)", "(4u8..1)", "(253u8..=255)", "(2u8..=1)"];

/** Fills `$0`, `$1` and so on with every choice from the lists. */
function family(template: string, ...inputs: readonly (readonly string[])[]): Family {
  const fill = (calls: readonly string[], values: readonly string[], hole: number) =>
    calls.flatMap((call) => values.map((value) => call.replaceAll(`$${hole}`, value)));
  return inputs.reduce(fill, [template]);
}

function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

/** The length and the first items of a sequence. */
function items(sequence: string): string {
  const picks = [0, 1, 2, 3].map((index) => `s.get(${index}).copied()`);
  return `{ let s = ${sequence}; (s.len(), ${picks.join(", ")}) }`;
}

/** The outcome of `action` on a vector `v`, and what it leaves in `v`. */
function changing(action: string, ...inputs: readonly (readonly string[])[]): Family {
  const hole = `$${inputs.length}`;
  return family(`{ let mut v = ${hole}; let r = ${action}; (r, ${items("&v")}) }`, ...inputs, VECTORS);
}

function collecting(iterator: string, ...inputs: readonly (readonly string[])[]): Family {
  return family(items(`${iterator}.collect::<Vec<_>>()`), ...inputs);
}

const variants = (operators: string) =>
  words(operators).flatMap((op) => words("checked wrapping saturating overflowing").map((how) => `${how}_${op}`));

const INTEGERS = [UNSIGNED, SIGNED].flatMap((values) => [
  ...[
    ...variants("add sub mul div"),
    ...words("checked_rem wrapping_rem div_euclid rem_euclid abs_diff midpoint max min cmp"),
  ].map((method) => family(`$0.${method}(${method === "cmp" ? "&" : ""}$1)`, values, values)),
  ...words("+ - * / %").map((op) => family(`&$0 ${op} &$1`, values, values)),
  ...words("checked_neg wrapping_neg isqrt ilog2").map((method) => family(`$0.${method}()`, values)),
  ...words("pow checked_pow wrapping_pow saturating_pow").map((it) => family(`$0.${it}($1)`, values, words("0 1 2"))),
  family("(u8::try_from($0).ok(), i8::try_from($0).ok(), i16::from($0))", values),
  family("$0.clamp($1, 7)", values, values),
]);

const BITS = [UNSIGNED, SIGNED].flatMap((values) => [
  ...words("count_ones count_zeros leading_zeros trailing_zeros leading_ones trailing_ones").map((method) =>
    family(`$0.${method}()`, values),
  ),
  ...words("rotate_left rotate_right wrapping_shl wrapping_shr checked_shl checked_shr").map((method) =>
    family(`$0.${method}($1)`, values, AMOUNTS),
  ),
  ...words("<< >>").map((op) => family(`&$0 ${op} $1`, values, AMOUNTS)),
  family("(&$0 & $1, &$0 | $1, &$0 ^ $1, !&$0)", values, values),
]);

const BY_SIGN = [
  ...words("abs checked_abs wrapping_abs saturating_abs unsigned_abs saturating_neg signum cast_unsigned").map(
    (method) => family(`$0.${method}()`, SIGNED),
  ),
  ...words("div_ceil is_multiple_of").map((method) => family(`$0.${method}($1)`, UNSIGNED, UNSIGNED)),
  ...words("checked wrapping saturating").map((how) => family(`$0.${how}_add_signed($1)`, UNSIGNED, SIGNED)),
  ...words("is_power_of_two next_power_of_two cast_signed").map((method) => family(`$0.${method}()`, UNSIGNED)),
  ...words("to_le_bytes to_be_bytes").map((method) => family(items(`$0.${method}()`), WIDE)),
];

const CHARACTERS = [
  ...words(`is_ascii_digit is_ascii_hexdigit is_ascii_uppercase is_ascii_lowercase is_ascii_alphabetic
    is_ascii_alphanumeric is_ascii_whitespace to_ascii_uppercase to_ascii_lowercase is_alphabetic is_alphanumeric
    is_numeric is_uppercase is_lowercase is_whitespace`).map((method) => family(`$0.${method}()`, CHARS)),
  family("$0.to_digit($1)", CHARS, words("1 16 36 37")),
  family("$0.len_utf8()", words("'\\x7f' '\\u{80}' '\\u{7ff}' '\\u{800}' '\\u{ffff}' '\\u{10000}'")),
  family("char::from_u32($0).is_some()", words("0xd7ff 0xd800 0xdfff 0xe000 0x10ffff 0x110000")),
];

const SEQUENCES = [
  ...words("v.pop() v.push(9) v.clear() v.reverse() v.fill(9) v.first().copied() v.last().copied()").map((action) =>
    changing(action),
  ),
  ...words("remove($0) swap_remove($0) truncate($0) rotate_left($0) rotate_right($0) split_off($0).len()").map((call) =>
    changing(`v.${call}`, POSITIONS),
  ),
  ...["insert($0, 9)", "resize($0, 9)", "swap($0, 2)", "split_at($0).1.len()"].map((call) =>
    changing(`v.${call}`, POSITIONS),
  ),
  ...words("$0..3 $0.. ..$0 ..=$0 1..=$0").map((range) => family(items(`&[3u8, 1, 2][${range}]`), POSITIONS)),
  changing("v.copy_within(1.., $0)", POSITIONS),
  changing("v.drain(1..$0).len()", POSITIONS),
  changing("(v.contains(&1), v.starts_with(&[3]), v.ends_with(&[1]))"),
];

const ITERATORS = [
  ...["$0", "$0.rev()"].map((iterator) => collecting(iterator, RANGES)),
  ...words("skip take").map((adaptor) => collecting(`$0.${adaptor}($1)`, RANGES, POSITIONS)),
  collecting("$0.step_by($1)", RANGES.slice(0, 2), words("0 2")),
  ...["$0.enumerate()", "$0.zip(7u8..9)"].map((iterator) => collecting(iterator, RANGES)),
  ...words("count() last() size_hint() len() is_empty() contains(&1)").map((call) => family(`$0.${call}`, RANGES)),
  family("$0.nth($1)", RANGES, POSITIONS),
  ...words("windows chunks chunks_exact chunks_mut chunks_exact_mut").map((method) =>
    family(`[3u8, 1, 2].${method}($0).len()`, POSITIONS),
  ),
];

const OPTIONS = ["None::<u8>", "Some(1u8)", "Some(2u8)"];
const RESULTS = ["Ok::<u8, u8>(1)", "Err::<u8, u8>(2)"];
const SPANS = ["Duration::ZERO", "Duration::new(1, 1_999_999_999)", "Duration::MAX"];

const VALUES = [
  ...words("and or xor zip max min").map((method) => family(`$0.${method}($1)`, OPTIONS, OPTIONS)),
  ...words("unwrap() unwrap_or(9) unwrap_or_default() ok_or(9u8) is_some()").map((it) => family(`$0.${it}`, OPTIONS)),
  ...words("and or").map((method) => family(`$0.${method}($1)`, RESULTS, RESULTS)),
  ...words("unwrap() unwrap_err() unwrap_or(9) ok() err()").map((call) => family(`$0.${call}`, RESULTS)),
  ...words("+ -").map((op) => family(`($0 ${op} $1).as_nanos()`, SPANS, SPANS)),
  ...words("checked_add checked_sub").map((method) => family(`$0.${method}($1).is_some()`, SPANS, SPANS)),
  ...words("* /").map((op) => family(`($0 ${op} $1).as_nanos()`, SPANS, words("0 2"))),
  family("($0.as_secs(), $0.as_millis(), $0.subsec_millis(), $0.subsec_micros(), $0.subsec_nanos())", SPANS),
];

export const FAMILIES: Readonly<Record<string, readonly Family[]>> = {
  integers: [...INTEGERS, ...BY_SIGN],
  bits: BITS,
  characters: CHARACTERS,
  sequences: SEQUENCES,
  iterators: ITERATORS,
  values: VALUES,
};
