// Turns the declarations that rustdoc prints into ones that Portent's parser reads and that stable Rust can name.

const [OPENING, CLOSING] = ["<([{", ">)]}"];

/** The positions, from `start` on, that no bracket opened since then encloses. It ends at the first that closes none. */
function* outermost(text: string, start = 0): Generator<number> {
  for (let at = start, depth = 0; at < text.length && depth >= 0; at++) {
    const char = text.charAt(at);
    if (depth === 0) yield at;
    if (OPENING.includes(char)) depth++;
    else if (CLOSING.includes(char) && text[at - 1] !== "-") depth--;
  }
}

export function split(text: string, separator: string): string[] {
  const cuts = [...outermost(text)].filter((at) => text.startsWith(separator, at));
  const starts = [0, ...cuts.map((at) => at + separator.length)];
  return starts.map((start, index) => text.slice(start, cuts[index]).trim()).filter((part) => part !== "");
}

/** The position of the bracket that closes the one at `open`. */
function closing(text: string, open: number): number {
  return [...outermost(text, open + 1)].at(-1) ?? text.length;
}

/** A declaration: `start<params>rest where predicates`. */
export interface Parts {
  readonly start: string;
  readonly params: readonly string[];
  readonly rest: string;
  readonly predicates: readonly string[];
}

export function partsOf(text: string): Parts {
  const [header = "", where = ""] = split(text, " where ");
  const start = /^.*?\b(?:impl|(?:fn|struct|enum|union|trait|type) \w+)/.exec(header)?.[0] ?? header;
  const end = header[start.length] === "<" ? closing(header, start.length) : start.length - 1;
  const params = split(header.slice(start.length + 1, Math.max(end, start.length + 1)), ",");
  return { start, params, rest: header.slice(end + 1), predicates: split(where, ",") };
}

export function print({ start, params, rest, predicates }: Parts): string {
  const generics = params.length > 0 ? `<${params.join(", ")}>` : "";
  return `${start}${generics}${rest}${predicates.length > 0 ? ` where ${predicates.join(", ")}` : ""}`;
}

export function nameOf(param: string): string {
  return /^(?:const )?('?\w+)(?=$|:(?!:)| =)/.exec(param)?.[1] ?? "";
}

/**
 * Stable Rust cannot name an allocator, so the index has `Vec<T>` for `Vec<T, A>`. `arities` gives the number of
 * arguments that each such type keeps.
 */
export function withoutAllocators(text: string, arities: ReadonlyMap<string, number>): string {
  const dropped = new Set<string>();
  const cut = (part: string): string => {
    const link = [...part.matchAll(/«([^»]+)»</g)].find(([, page = ""]) => arities.has(page));
    if (!link) return part;
    const open = link.index + link[0].length - 1;
    const end = closing(part, open);
    const args = split(part.slice(open + 1, end), ",");
    for (const arg of args.splice(arities.get(link[1] ?? "") ?? args.length)) dropped.add(arg);
    return `${part.slice(0, open)}<${args.map(cut).join(", ")}>${cut(part.slice(end + 1))}`;
  };
  const parts = partsOf(cut(text));
  for (const bound of [...parts.params, ...parts.predicates]) if (isAllocator(bound)) dropped.add(nameOf(bound));
  dropped.delete("");
  const stays = (bound: string): boolean => !dropped.has(nameOf(bound));
  return print({ ...parts, params: parts.params.filter(stays), predicates: parts.predicates.filter(stays) });
}

export function isAllocator(bound: string): boolean {
  return /^\w+(: .*alloc\/trait\.Allocator\.html| = .*alloc\/struct\.Global\.html)/.test(bound);
}

/** Bounds that name what std keeps to itself, and what they come to in stable Rust. */
const STABLE_TERMS: readonly (readonly [RegExp, string])[] = [
  [/«[^»]*traitalias\.Thin\.html»( \+ \?«[^»]*»)?/g, "Sized"],
  [/«[^»]*trait\.SlicePattern\.html»<Item = T>/, "AsRef<[T]>"],
  [/«[^»]*trait\.GetDisjointMutIndex\.html» \+ /, ""],
  [/PinHelper<Ptr>: .*/, "Ptr: std::ops::DerefMut, Ptr::Target: Unpin"],
  [/ where <T as «[^»]*trait\.DiscriminantKind\.html»>.*/, ""],
];

export function inStableTerms(text: string): string {
  return STABLE_TERMS.reduce((mended, [pattern, terms]) => mended.replace(pattern, terms), text);
}

/** A member of an impl, without its bounds on the impl's allocator. */
export function withoutAllocatorOf(impl: string, member: string): string {
  const { params, predicates } = partsOf(impl);
  const allocators = [...params, ...predicates].filter(isAllocator).map(nameOf);
  const parts = partsOf(member);
  const kept = parts.predicates.filter((bound) => !allocators.includes(nameOf(bound)));
  return kept.length < parts.predicates.length ? print({ ...parts, predicates: kept }) : member;
}

/** Leaves out the private supertraits that only keep users from writing impls, and mends rustdoc's binders. */
export function tidy(text: string): string {
  const parts = partsOf(text.replace(/ \+ (\w+::)*\w*Sealed\b|\b\w*Sealed \+ |: \w*Sealed(?=$| where)/g, ""));
  // rustdoc writes `T<'a>: for<'a> Trait<'a>`, where the binder must come first.
  const predicates = parts.predicates.map((each) => each.replace(/^(.*<('\w+)>): for<\2> /, "for<$2> $1: "));
  return print({ ...parts, predicates });
}

const LONGEST_TUPLE = 12;

/** rustdoc shows the impls for tuples as one, for `(T₁, T₂, …, Tₙ)`. This gives its lines for each length. */
export function forEachLength(lines: readonly string[]): (readonly string[])[] {
  const [header = "", ...members] = lines;
  if (!header.includes("₁")) return [lines];
  const parts = partsOf(header);
  // A tuple that converts to or from an array has fields of one type.
  const repeated = new Set(header.includes("; N]") ? [] : [...header.matchAll(/(\w+)₁/g)].map(([, name]) => name));
  return Array.from({ length: LONGEST_TUPLE }, (_, last) => {
    const copies = (part: string): string[] =>
      Array.from({ length: last + 1 }, (_, index) =>
        part.replace(/\b\w+\b/g, (word) => (repeated.has(word) ? `${word}${index}` : word)),
      );
    const each = (bounds: readonly string[]): string[] =>
      bounds.flatMap((bound) => (repeated.has(nameOf(bound)) ? copies(bound) : bound));
    const rest = parts.rest
      .replace(/\((\w+)₁, \w+₂, …, \w+ₙ\)/g, (_, name: string) => `(${copies(name).join(", ")},)`)
      .replace(/\[(\w+); N\]/, `[$1; ${last + 1}]`);
    return [print({ ...parts, params: each(parts.params), rest, predicates: each(parts.predicates) }), ...members];
  });
}
