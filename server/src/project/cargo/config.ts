// Cargo's configuration: the `.cargo/config.toml` files at and above a folder, the user's own, and the environment.
import { dirname, join, resolve } from "node:path";
import { type Table, table, text, type TomlFiles } from "../toml";

interface Layer {
  readonly file: string;
  readonly toml: Table;
}

export class Config {
  /** The one that counts least comes first. */
  private readonly layers: Layer[] = [];
  /** Cargo's home, where it keeps what it has fetched. */
  readonly home: string | undefined;

  constructor(
    private readonly files: TomlFiles,
    start: string,
  ) {
    const { CARGO_HOME, HOME, USERPROFILE } = this.environment;
    const user = USERPROFILE ?? HOME;
    const folders = new Set<string>();
    for (let folder = start; !folders.has(join(folder, ".cargo")); folder = dirname(folder)) {
      folders.add(join(folder, ".cargo"));
    }
    this.home = CARGO_HOME ? resolve(start, CARGO_HOME) : user ? join(user, ".cargo") : undefined;
    if (this.home !== undefined) folders.add(this.home);
    for (const folder of [...folders].reverse()) {
      const file = [join(folder, "config"), join(folder, "config.toml")].find((each) => files.exists(each));
      if (file !== undefined) this.add(file, []);
    }
  }

  get environment(): Readonly<Record<string, string | undefined>> {
    return this.files.reader.environment;
  }

  /** The setting that counts most, and the file that has it. A variable of the environment has none. */
  find(...keys: string[]): { readonly value: unknown; readonly file?: string } | undefined {
    const variable = this.variable(keys);
    if (variable === undefined) return this.all(keys).at(-1);
    return { value: variable === "true" || (variable !== "false" && variable) };
  }

  /** A list, which the files and then the environment add to. A string is split at its spaces. */
  words(...keys: string[]): readonly string[] {
    const values = this.all(keys).map(({ value }) => value);
    const written = Array.isArray(values.at(-1)) ? values : values.slice(-1);
    return [...written, this.variable(keys)].flatMap((value) =>
      Array.isArray(value) ? value.flatMap((each) => text(each) ?? []) : (text(value)?.match(/\S+/g) ?? []),
    );
  }

  /** The paths that the files give for a setting. Each is relative to the folder above that of its file. */
  paths(...keys: string[]): readonly string[] {
    return this.all(keys).flatMap(({ value, file }) =>
      [value].flat().flatMap((each) => (typeof each === "string" ? resolve(dirname(file), "..", each) : [])),
    );
  }

  path(...keys: string[]): string | undefined {
    return this.paths(...keys).at(-1);
  }

  /** The keys of a table, in order. */
  keys(...keys: string[]): readonly string[] {
    return [...new Set(this.all(keys).flatMap(({ value }) => Object.keys(table(value))))].sort();
  }

  private variable(keys: readonly string[]): string | undefined {
    return this.environment[["cargo", ...keys].join("_").toUpperCase().replace(/[-.]/g, "_")];
  }

  private all(keys: readonly string[]): { readonly value: unknown; readonly file: string }[] {
    return this.layers.flatMap(({ file, toml }) => {
      const value = keys.reduce<unknown>((within, key) => table(within)[key], toml);
      return value === undefined ? [] : { value, file };
    });
  }

  private add(file: string, including: readonly string[]): void {
    const toml = this.files.read(file);
    if (!toml) return;
    for (const each of [toml.include ?? []].flat()) {
      const given = text(each) ?? text(table(each).path) ?? "";
      const other = resolve(dirname(file), given);
      if ([file, ...including].includes(other)) this.files.complain(file, given, `\`${given}\` includes itself`);
      else if (this.files.exists(other)) this.add(other, [file, ...including]);
      else if (table(each).optional !== true) this.files.complain(file, given, `there is no file ${other} to include`);
    }
    this.layers.push({ file, toml });
  }
}
