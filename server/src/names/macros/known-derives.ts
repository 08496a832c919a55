// The derives of well-known crates. Their code is out of sight, so each gives impls that are only a header.
import type * as ast from "../../syntax/ast";
import { findAttribute } from "../attributes/cfg";
import type { AdtDef, FieldDef } from "../defs";
import type { CrateSource } from "../source";

/** The traits that a derive implements, by its crate and its name. `$` stands for the path of that crate. */
const TRAITS: Readonly<Partial<Record<string, Readonly<Partial<Record<string, readonly string[]>>>>>> = {
  serde: { Serialize: ["$::Serialize"], Deserialize: ["$::Deserialize<'_>"] },
  thiserror: { Error: ["::std::error::Error"] },
  clap: {
    Parser: ["$::Parser", "$::CommandFactory", "$::FromArgMatches"],
    Args: ["$::Args", "$::FromArgMatches"],
    Subcommand: ["$::Subcommand", "$::FromArgMatches"],
    ValueEnum: ["$::ValueEnum"],
  },
};

/** The crates of procedural macros behind those. */
const WRITERS: Readonly<Partial<Record<string, string>>> = {
  serde_derive: "serde",
  thiserror_impl: "thiserror",
  clap_derive: "clap",
};

export interface KnownImpl {
  readonly trait: string;
  /** What `$0` stands for in the trait and the members. */
  readonly type?: readonly ast.Token[];
  /** Missing where the code is out of sight. */
  readonly members?: string;
}

/** `#[from]` on the only field of a variant. This code is known, and is proved like that of any derive. */
function conversion({ variant, name, ast: { typeTokens: type } }: FieldDef): KnownImpl {
  const trait = "::std::convert::From<$0>";
  if (variant.fields.length > 1) return { trait, type };
  const path = variant.adt.ast.kind === "enum" ? `Self::r#${variant.name}` : "Self";
  const value = `${path} { ${/^\d/.test(name) ? "" : "r#"}${name}: source }`;
  return { trait, type, members: `#[ensures(result == (${value}))] fn from(source: $0) -> Self { ${value} }` };
}

function ofErrors({ ast, variants }: AdtDef, source: CrateSource): KnownImpl[] {
  const isDisplayed = [ast, ...variants.map((each) => each.ast)].some((each) =>
    findAttribute(each.attributes, "error", source),
  );
  const converted = variants.flatMap(({ fields }) =>
    fields.filter((field) => findAttribute(field.ast.attributes, "from", source)),
  );
  return [...(isDisplayed ? [{ trait: "::std::fmt::Display" }] : []), ...converted.map(conversion)];
}

export function hasKnownDerive(from: string, name: string): boolean {
  return TRAITS[WRITERS[from] ?? from]?.[name] !== undefined;
}

/** `from` is the crate out of sight that the name of the derive leads to. */
export function knownImpls(adt: AdtDef, name: string, from: string | undefined): readonly KnownImpl[] {
  const { source } = adt.crate;
  const crate = WRITERS[from ?? ""] ?? from ?? "";
  const traits = TRAITS[crate]?.[name];
  if (!traits) return [];
  if (crate === "thiserror") return [...traits.map((trait) => ({ trait })), ...ofErrors(adt, source)];
  const dependency = source.dependencies.find((each) => (each.package ?? each.name) === crate && each.source);
  // With `remote`, serde writes functions of the type's own, and no impl.
  const isRemote = findAttribute(adt.ast.attributes, "serde", source)?.tokens.some(
    (token) => token.kind === "ident" && token.name === "remote",
  );
  if (!dependency || isRemote) return [];
  const more = name === "Parser" ? [adt.ast.kind === "enum" ? "$::Subcommand" : "$::Args"] : [];
  return [...traits, ...more].map((trait) => ({ trait: trait.replace("$", `::${dependency.name}`) }));
}
