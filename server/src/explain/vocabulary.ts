// The words of Pearlite, with the documentation that completion and hovers show.

// prettier-ignore
export type WordKind =
  | "attribute" | "macro" | "keyword" | "function" | "type" | "method" | "variable"
  | "field" | "constant" | "variant" | "module";

export interface Word {
  readonly name: string;
  readonly kind: WordKind;
  /** Its type or its signature. */
  readonly detail?: string;
  /** What completion inserts, in LSP's snippet syntax. */
  readonly snippet?: string;
  readonly markdown?: string;
}

type Entry = readonly [name: string, snippet: string, example: string, meaning: string];

function words(kind: Word["kind"], entries: readonly Entry[]): readonly Word[] {
  return entries.map(([name, snippet, example, meaning]) => ({
    name,
    kind,
    snippet,
    markdown: `\`\`\`rust\n${example}\n\`\`\`\n\n${meaning}`,
  }));
}

// prettier-ignore
export const ATTRIBUTES = words("attribute", [
  ["requires", "requires($1)", "#[requires(i@ < v@.len())]",
    "A precondition. Every caller must prove it, and the body may assume it."],
  ["ensures", "ensures($1)", "#[ensures(result@ == x@ + 1)]",
    "A postcondition. The body must prove it at every return, and it is all that callers learn. " +
    "An argument's name stands for its value at the call."],
  ["invariant", "invariant($1)", "#[invariant(i@ <= v@.len())]",
    "A loop invariant. It must hold on entry and after each round. " +
    "It is all that is known about the variables that the loop writes."],
  ["variant", "variant($1)", "#[variant(n@ - i@)]",
    "Proves termination: the value must go down, and stay at zero or above, with each round or recursive call."],
  ["logic", "logic", "#[logic(open)]\nfn double(x: Int) -> Int { x + x }",
    "A mathematical function, for use in contracts. It is never run. With `open`, other modules see its body; " +
    "with `opaque`, nobody does; with `prophetic`, it may use `^`. With a contract, it is a lemma."],
  ["trusted", "trusted", "#[trusted]",
    "The contract is assumed and the body is not looked at. A wrong one makes the proofs of its callers worthless."],
  ["check", "check(${1|terminates,ghost|})", "#[check(terminates)]",
    "`terminates`: the function must be proved to return. `ghost`: it may also be called in `ghost!` blocks."],
  ["maintains", "maintains($1)", "#[maintains((mut self).is_sorted())]",
    "Both a precondition and a postcondition. `mut x` means `*x` before the call and `^x` after it."],
  ["bitwise_proof", "bitwise_proof", "#[bitwise_proof]",
    "Proves this function with machine integers as vectors of bits."],
  ["erasure", "erasure($1)", "#[erasure(plain_version)]",
    "States that this function, without its ghost code, is the one named."],
]);

// prettier-ignore
export const MACROS = words("macro", [
  ["proof_assert", "proof_assert!($1)", "proof_assert!(v@.len() > 0);",
    "Proves a fact at this point, and assumes it from here on. It is never run."],
  ["snapshot", "snapshot!($1)", "let before = snapshot!(v@);",
    "Remembers a logical value for later invariants and assertions, which read it as `*before`. It moves nothing."],
  ["pearlite", "pearlite! { $1 }", "pearlite! { forall<i> 0 <= i && i < s.len() ==> s[i]@ > 0 }",
    "Allows `@`, `^`, `==>` and quantifiers in the body of a logic function."],
  ["ghost", "ghost! { $1 }", "let permission = ghost! { permissions.remove_ghost(&key) };",
    "Code that is checked, ownership included, and then erased. It must terminate, and cannot change program data."],
  ["ghost_let", "ghost_let!(${1:name} = $2)", "ghost_let!(second = &mut pair.1);",
    "Declares a ghost variable that may borrow from the temporaries of its initialiser."],
  ["extern_spec", "extern_spec! {\n\t$1\n}", "extern_spec! {\n    impl u8 {\n        #[ensures(result == (self@ < 128))]\n        fn is_ascii(&self) -> bool;\n    }\n}",
    "Gives a trusted contract to a function of another crate."],
]);

// prettier-ignore
export const TERMS: readonly Word[] = [
  ...words("keyword", [
    ["forall", "forall<${1:i}> ${2:0 <= ${1:i} && ${1:i} < n} ==> $3", "forall<i> 0 <= i && i < v@.len() ==> v@[i] == 0u32",
      "True when the body holds for every value of the variables."],
    ["exists", "exists<${1:i}> $2", "exists<i> 0 <= i && i < v@.len() && v@[i] == x",
      "True when the body holds for some value of the variables."],
    ["result", "result", "#[ensures(result >= a)]", "In a postcondition, the value that the function returns."],
    ["produced", "produced", "#[invariant(sum@ == produced.len())]\nfor _ in 0..n { sum += 1 }",
      "In the invariant of a `for` loop, the sequence of the items that earlier rounds have had."],
  ]),
  ...words("function", [
    ["old", "old($1)", "#[ensures(count@ == old(count@) + 1)]",
      "In the contract of a closure, the value before the call."],
    ["inv", "inv($1)", "#[invariant(inv(list))]", "The value satisfies the invariant of its type, and so do its parts."],
    ["resolve", "resolve($1)", "#[ensures(resolve(x))]",
      "Every mutable borrow in the value has ended, so its final value is its current one."],
    ["such_that", "such_that(|${1:x}| $2)", "such_that(|i: Int| s[i] == x)",
      "Some value that satisfies the predicate. There must be one."],
  ]),
  ...words("type", [
    ["Int", "Int", "Int", "The mathematical integers, which never overflow. `x@` turns a machine integer into one."],
    ["Seq", "Seq", "Seq<T>", "A finite sequence, indexed by `Int`. It is the view of a vector, a slice or an array."],
    ["Set", "Set", "Set<T>", "A set, which may be infinite."],
    ["FSet", "FSet", "FSet<T>", "A finite set. It is the view of a `HashSet`."],
    ["FMap", "FMap", "FMap<K, V>", "A finite map. It is the view of a `HashMap`."],
    ["Mapping", "Mapping", "Mapping<A, B>", "A total mathematical function. A closure in logic has this type."],
    ["Snapshot", "Snapshot", "Snapshot<T>", "A logical value kept by `snapshot!`. It takes no room at run time."],
    ["Ghost", "Ghost", "Ghost<T>", "An owned value that exists only in `ghost!` blocks and contracts."],
  ]),
];

// prettier-ignore
export const METHODS = words("method", [
  ["len", "len()", "s.len()", "The number of elements, as an `Int`."],
  ["get", "get($1)", "s.get(i)", "The element at an index or a key, or `None`."],
  ["contains", "contains($1)", "s.contains(x)", "Whether the value is an element, or a key."],
  ["subsequence", "subsequence($1, $2)", "s.subsequence(from, to)", "The elements from `from`, up to but not including `to`."],
  ["push_back", "push_back($1)", "s.push_back(x)", "The sequence with one more element at its end."],
  ["push_front", "push_front($1)", "s.push_front(x)", "The sequence with one more element at its start."],
  ["concat", "concat($1)", "s.concat(t)", "One sequence, followed by the other."],
  ["set", "set($1, $2)", "s.set(i, x)", "The sequence with one element replaced."],
  ["reverse", "reverse()", "s.reverse()", "The elements in the opposite order."],
  ["sorted", "sorted()", "s.sorted()", "Whether the elements are in ascending order."],
  ["permutation_of", "permutation_of($1)", "s.permutation_of(t)", "Whether both have the same elements, equally often."],
  ["ext_eq", "ext_eq($1)", "s.ext_eq(t)", "Equality, proved element by element."],
  ["deep_model", "deep_model()", "x.deep_model()", "The logical value that the program's `==` and `<` compare."],
]);

// prettier-ignore
export const OPERATORS = words("keyword", [
  ["^", "^", "#[ensures(^x == *x + 1u32)]",
    "The final value of a mutable borrow: what it holds when it ends, and so what its lender gets back. " +
    "`*x` is its current value."],
  ["@", "@", "x@ + v@.len()",
    "The view of a value in logic: an `Int` for a machine integer, a `Seq` for a vector or a slice. " +
    "A type gets one by implementing `View`."],
  ["==>", "==>", "i < n ==> v@[i] == 0u32", "Implication: true unless the left side holds and the right side does not."],
]);
