// One syntax tree for Rust and Pearlite. Names are unresolved, and macro calls and attributes are still tokens.
import type { Span } from "./span";

/** Pearlite is parsed and typed in `logic` mode. */
export type Mode = "program" | "logic";

/** One expansion of a macro. Local variables and labels match only when their marks do. */
export interface Mark {
  /** The mark that the name had in the macro's definition. */
  readonly parent: Mark | undefined;
  /** Identifies the macro's crate, for `$crate`. */
  readonly crate: string;
  /** That of the macro's crate. It decides how long temporaries live, and what closures capture. */
  readonly edition?: number;
  /** The call in the source from which the expansion came, perhaps through other macros. */
  readonly site?: Span;
  /** The rules of the macro. Its names see only the variables and labels that are in scope at their definition. */
  readonly rules?: Group;
  /** The macro calls other macros as if `$crate::` stood before them. */
  readonly callsOwnCrate?: boolean;
}

export interface Ident {
  readonly name: string;
  readonly span: Span;
  readonly mark?: Mark;
}

export type Literal =
  /** Byte literals are integers with the suffix `u8`. Pearlite adds the suffix `int`. */
  | { readonly kind: "int"; readonly value: bigint; readonly suffix?: string }
  | { readonly kind: "float"; readonly text: string; readonly suffix?: string }
  | { readonly kind: "bool"; readonly value: boolean }
  | { readonly kind: "char"; readonly value: number }
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "bytes"; readonly value: readonly number[] };

export type Token = { readonly span: Span } & (
  | { readonly kind: "ident" | "lifetime"; readonly name: string; readonly raw?: boolean; readonly mark?: Mark }
  /** One character. `joint` says that another follows with no space between. */
  | { readonly kind: "punct"; readonly char: string; readonly joint: boolean; readonly mark?: Mark }
  /** A `foreign` literal is a C string or has a suffix that Rust does not know. Only macros can take it. */
  | {
      readonly kind: "literal";
      readonly literal: Literal;
      readonly text: string;
      readonly foreign?: boolean;
      readonly mark?: Mark;
    }
  | Group
);

/** Delimited tokens. The delimiter `none` keeps a macro's fragment together. */
export interface Group {
  readonly kind: "group";
  readonly delimiter: "(" | "[" | "{" | "none";
  readonly fragment?: "expr" | "ty" | "pat" | "item" | "stmt" | "meta" | "vis";
  /** What a macro has matched it as, such as `literal` or `block`. Another macro cannot look inside. */
  readonly matchedAs?: string;
  readonly tokens: readonly Token[];
  readonly span: Span;
  readonly mark?: Mark;
  readonly provenance?: Provenance;
}

/** What a group that a macro wrote remembers. A call can only recur through such a group, so this bounds recursion. */
export interface Provenance {
  readonly depth: number;
  /** Shared by all that comes from one call in the source. */
  readonly budget: { left: number };
  /** The tokens inside, counting those that are shared each time they occur. */
  readonly weight: number;
}

export interface Attribute {
  readonly path: readonly Ident[];
  /** What stands between the delimiters, or after `=`. */
  readonly tokens: readonly Token[];
  readonly span: Span;
}

export interface MacroCall {
  readonly path: Path;
  readonly input: Group;
  readonly span: Span;
}

export interface Path {
  /** `<T>::` or `<T as Trait>::` before the segments. */
  readonly qualifier?: { readonly self: Type; readonly trait?: Path };
  /** Starts with `::`. */
  readonly global: boolean;
  readonly segments: readonly Segment[];
  readonly span: Span;
}

/** `Fn(A, B) -> C` is parsed as `Fn<(A, B), Output = C>`, with `parenthesised` set. */
export interface Segment {
  readonly ident: Ident;
  readonly args?: readonly GenericArg[];
  readonly parenthesised?: boolean;
}

export type GenericArg =
  /** Also a constant that is written as a bare path. */
  | { readonly kind: "type"; readonly type: Type }
  | { readonly kind: "lifetime"; readonly lifetime: Ident }
  | { readonly kind: "const"; readonly value: Expr }
  | { readonly kind: "equals"; readonly name: Ident; readonly type: Type }
  | { readonly kind: "bounds"; readonly name: Ident; readonly bounds: readonly Bound[] };

/** The name of a lifetime includes its quote. */
export type Bound =
  | { readonly kind: "trait"; readonly path: Path; readonly maybe: boolean; readonly binder: readonly Ident[] }
  | { readonly kind: "lifetime"; readonly lifetime: Ident };

export type Type = { readonly span: Span } & (
  | { readonly kind: "path"; readonly path: Path }
  | { readonly kind: "ref"; readonly lifetime?: Ident; readonly mutable: boolean; readonly to: Type }
  | { readonly kind: "pointer"; readonly mutable: boolean; readonly to: Type }
  | { readonly kind: "tuple"; readonly elements: readonly Type[] }
  | { readonly kind: "slice"; readonly element: Type }
  | { readonly kind: "array"; readonly element: Type; readonly length: Expr }
  | { readonly kind: "fn"; readonly binder: readonly Ident[]; readonly params: readonly Type[]; readonly result?: Type }
  | { readonly kind: "impl" | "dyn"; readonly bounds: readonly Bound[] }
  | { readonly kind: "never" | "infer" }
  | { readonly kind: "macro"; readonly call: MacroCall }
);

export type GenericParam = { readonly attributes?: readonly Attribute[] } & (
  | { readonly kind: "lifetime"; readonly ident: Ident; readonly bounds: readonly Bound[] }
  | { readonly kind: "type"; readonly ident: Ident; readonly bounds: readonly Bound[]; readonly default?: Type }
  | { readonly kind: "const"; readonly ident: Ident; readonly type: Type; readonly default?: Expr }
);

export type WherePredicate =
  | { readonly kind: "type"; readonly binder: readonly Ident[]; readonly type: Type; readonly bounds: readonly Bound[] }
  | { readonly kind: "lifetime"; readonly lifetime: Ident; readonly bounds: readonly Bound[] };

export interface Generics {
  readonly params: readonly GenericParam[];
  readonly where: readonly WherePredicate[];
}

export type Pattern = { readonly span: Span } & (
  | { readonly kind: "wild" | "rest" }
  /** A variable, or a constant or unit variant of that name. */
  | {
      readonly kind: "ident";
      readonly ident: Ident;
      readonly byRef?: "shared" | "mutable";
      readonly mutable: boolean;
      readonly sub?: Pattern;
    }
  /** A literal, which may be negated. */
  | { readonly kind: "literal"; readonly value: Expr }
  | { readonly kind: "range"; readonly low?: Expr; readonly high?: Expr; readonly inclusive: boolean }
  | { readonly kind: "path"; readonly path: Path }
  | { readonly kind: "tupleStruct"; readonly path: Path; readonly elements: readonly Pattern[] }
  | { readonly kind: "struct"; readonly path: Path; readonly fields: readonly FieldPattern[]; readonly rest: boolean }
  | { readonly kind: "tuple" | "slice"; readonly elements: readonly Pattern[] }
  | { readonly kind: "or"; readonly alternatives: readonly Pattern[] }
  | { readonly kind: "ref"; readonly mutable: boolean; readonly inner: Pattern }
  | { readonly kind: "box"; readonly inner: Pattern }
  | { readonly kind: "macro"; readonly call: MacroCall }
);

export interface FieldPattern {
  readonly name: Ident;
  readonly pattern: Pattern;
}

export type ArithmeticOp = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";
export type ComparisonOp = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** Attributes on an expression statement belong to its expression. Parentheses only widen the span. */
export type Expr = { readonly span: Span; readonly attributes?: readonly Attribute[] } & (
  | { readonly kind: "literal"; readonly literal: Literal }
  | { readonly kind: "path"; readonly path: Path }
  | { readonly kind: "underscore" }
  /** `^` is the final value, and `@` the postfix view. */
  | { readonly kind: "unary"; readonly op: "-" | "!" | "*" | "^" | "@"; readonly operand: Expr }
  | { readonly kind: "borrow"; readonly mutable: boolean; readonly raw: boolean; readonly operand: Expr }
  | {
      readonly kind: "binary";
      readonly op: ArithmeticOp | ComparisonOp | "&&" | "||" | "==>";
      readonly left: Expr;
      readonly right: Expr;
    }
  | { readonly kind: "assign"; readonly op?: ArithmeticOp; readonly target: Expr; readonly value: Expr }
  | { readonly kind: "cast"; readonly operand: Expr; readonly type: Type }
  | { readonly kind: "call"; readonly callee: Expr; readonly args: readonly Expr[] }
  | { readonly kind: "method"; readonly receiver: Expr; readonly method: Segment; readonly args: readonly Expr[] }
  | { readonly kind: "field"; readonly base: Expr; readonly name: Ident }
  | { readonly kind: "index"; readonly base: Expr; readonly index: Expr }
  | { readonly kind: "tuple" | "array"; readonly elements: readonly Expr[] }
  | { readonly kind: "repeat"; readonly value: Expr; readonly length: Expr }
  | {
      readonly kind: "struct";
      readonly path: Path;
      readonly fields: readonly FieldInit[];
      readonly base?: Expr;
      readonly rest?: boolean;
    }
  | { readonly kind: "range"; readonly low?: Expr; readonly high?: Expr; readonly inclusive: boolean }
  | Block
  | { readonly kind: "if"; readonly condition: Expr; readonly then: Expr; readonly else?: Expr; readonly mark?: Mark }
  /** Only within the condition of `if` or `while`, or a guard. */
  | { readonly kind: "let"; readonly pattern: Pattern; readonly value: Expr }
  | { readonly kind: "match"; readonly scrutinee: Expr; readonly arms: readonly Arm[] }
  | { readonly kind: "loop"; readonly label?: Ident; readonly body: Block }
  | { readonly kind: "while"; readonly label?: Ident; readonly condition: Expr; readonly body: Block }
  | {
      readonly kind: "for";
      readonly label?: Ident;
      readonly pattern: Pattern;
      readonly iterable: Expr;
      readonly body: Block;
    }
  | { readonly kind: "break"; readonly label?: Ident; readonly value?: Expr }
  | { readonly kind: "continue"; readonly label?: Ident }
  | { readonly kind: "return"; readonly value?: Expr }
  | { readonly kind: "try" | "await"; readonly operand: Expr }
  | {
      readonly kind: "closure";
      readonly move: boolean;
      readonly mark?: Mark;
      readonly params: readonly Param[];
      readonly result?: Type;
      readonly body: Expr;
    }
  | {
      readonly kind: "quantifier";
      readonly quantifier: "forall" | "exists";
      readonly binders: readonly Param[];
      readonly triggers: readonly (readonly Expr[])[];
      readonly body: Expr;
    }
  | { readonly kind: "macro"; readonly call: MacroCall }
  /** What the built-in macros of these names expand to. All but `ghost` switch to logic mode. */
  | { readonly kind: "pearlite" | "snapshot" | "proofAssert" | "ghost"; readonly body: Block }
);

export interface Block {
  readonly kind: "block";
  readonly modifier?: "unsafe" | "const" | "async" | "try";
  readonly label?: Ident;
  /** Of the macro that wrote it, whose edition it follows. So do `if` and closures. */
  readonly mark?: Mark;
  readonly statements: readonly Statement[];
  readonly tail?: Expr;
  readonly span: Span;
}

export interface FieldInit {
  readonly name: Ident;
  readonly value: Expr;
}

export interface Arm {
  readonly attributes: readonly Attribute[];
  readonly pattern: Pattern;
  readonly guard?: Expr;
  readonly body: Expr;
}

export type Statement = { readonly span: Span } & (
  | {
      readonly kind: "let";
      readonly attributes: readonly Attribute[];
      readonly pattern: Pattern;
      readonly type?: Type;
      readonly value?: Expr;
      readonly else?: Block;
    }
  | { readonly kind: "expr"; readonly expr: Expr; readonly semicolon: boolean }
  | { readonly kind: "item"; readonly item: Item }
);

/** A receiver is a parameter named `self` with its type written out: `&mut self` is `self: &mut Self`. */
export interface Param {
  readonly attributes: readonly Attribute[];
  readonly pattern: Pattern;
  readonly type?: Type;
}

/** The body of a function. It is parsed on demand, and has its own anchor when it comes straight from a file. */
export interface Body {
  readonly span: Span;
  /** The braces, as one token. Throws a `Refusal` on text that is not tokens. */
  tokens(): readonly Token[];
  /** Gives the same tree on each call. Throws a `Refusal` on a syntax error. */
  parse(mode: Mode): Block;
}

export type Visibility =
  | { readonly kind: "private" | "public" }
  /** `pub(crate)`, `pub(super)`, `pub(self)` and `pub(in path)`. */
  | { readonly kind: "restricted"; readonly path: readonly Ident[] };

/** The fields of a tuple struct are named `0`, `1` and so on. */
export interface Field {
  readonly attributes: readonly Attribute[];
  readonly visibility: Visibility;
  readonly ident: Ident;
  readonly type: Type;
  /** The type as written, for derives. */
  readonly typeTokens: readonly Token[];
}

export interface Variant {
  readonly attributes: readonly Attribute[];
  readonly ident: Ident;
  readonly shape: "unit" | "tuple" | "named";
  readonly fields: readonly Field[];
  readonly discriminant?: Expr;
}

/** One leaf of a `use` tree. */
export interface Import {
  readonly global: boolean;
  readonly path: readonly Ident[];
  readonly glob: boolean;
  readonly rename?: Ident;
}

interface ItemBase {
  /** Outer and inner attributes, doc comments excluded. */
  readonly attributes: readonly Attribute[];
  readonly visibility: Visibility;
  /** From the first attribute to the end of the header. */
  readonly span: Span;
}

export interface FnItem extends ItemBase {
  readonly kind: "fn";
  readonly ident: Ident;
  readonly modifiers: readonly ("const" | "unsafe" | "async" | "extern" | "default")[];
  readonly generics: Generics;
  readonly hasSelf: boolean;
  readonly params: readonly Param[];
  readonly result?: Type;
  /** An edit inside a body keeps the item and replaces this, so a query that reads it is outdated by that edit. */
  readonly body?: Body;
  /** Can be read without depending on the body. */
  readonly hasBody: boolean;
}

/** A struct or union has one variant, of its own name. */
export interface AdtItem extends ItemBase {
  readonly kind: "struct" | "enum" | "union";
  readonly ident: Ident;
  readonly generics: Generics;
  readonly variants: readonly Variant[];
}

export interface TraitItem extends ItemBase {
  readonly kind: "trait";
  readonly ident: Ident;
  readonly modifiers: readonly ("unsafe" | "auto" | "alias")[];
  readonly generics: Generics;
  readonly supertraits: readonly Bound[];
  readonly items: readonly Item[];
}

export interface ImplItem extends ItemBase {
  readonly kind: "impl";
  readonly modifiers: readonly ("unsafe" | "default" | "negative")[];
  readonly generics: Generics;
  readonly trait?: Path;
  readonly self: Type;
  readonly items: readonly Item[];
  /** A procedural macro writes it, so only its header is known. */
  readonly isUnseen?: boolean;
}

export interface ConstItem extends ItemBase {
  readonly kind: "const" | "static";
  readonly ident: Ident;
  readonly mutable: boolean;
  readonly type: Type;
  readonly value?: Expr;
}

/** A type alias or an associated type. */
export interface AliasItem extends ItemBase {
  readonly kind: "alias";
  readonly ident: Ident;
  readonly generics: Generics;
  readonly bounds: readonly Bound[];
  readonly type?: Type;
}

export type Item =
  | FnItem
  | AdtItem
  | TraitItem
  | ImplItem
  | ConstItem
  | AliasItem
  /** `items` is missing for `mod name;`. */
  | (ItemBase & { readonly kind: "mod"; readonly ident: Ident; readonly items?: readonly Item[] })
  | (ItemBase & { readonly kind: "use"; readonly imports: readonly Import[] })
  | (ItemBase & { readonly kind: "externCrate"; readonly ident: Ident; readonly rename?: Ident })
  | (ItemBase & { readonly kind: "externBlock"; readonly items: readonly Item[] })
  | (ItemBase & { readonly kind: "macroRules"; readonly ident: Ident; readonly rules: Group })
  | (ItemBase & { readonly kind: "macro"; readonly call: MacroCall })
  /** Text that does not parse. `ident` is the name that it seems to have, and `fn` too if it is a function. */
  | (ItemBase & {
      readonly kind: "broken";
      readonly ident?: Ident;
      readonly fn?: Ident;
      readonly code: string;
      readonly message: string;
      readonly at: Span;
    });
