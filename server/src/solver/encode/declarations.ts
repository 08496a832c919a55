// Names and declares sorts, symbols and variables as a script first uses them. Names are numbered in that order, so
// the text of a query does not depend on what the user called things, nor on what was encoded before it.
import { nth, unreachable } from "../../../../shared/src/util";
import type { Constructor, DataSort, Sort } from "../../logic/term";

/** Polymorphic recursion can give a datatype endlessly many others in its fields. Those past these stay abstract. */
const DATATYPES = { most: 400, deepest: 16 } as const;

export class Declarations {
  /** Commands that have been written since they were last taken. */
  private commands: string[] = [];
  private readonly names = new Map<unknown, string>();
  private readonly trail: unknown[] = [];

  /** `readable` adds the user's names, for people. */
  constructor(
    private readonly bits: boolean,
    private readonly readable: boolean,
  ) {}

  write(command: string): void {
    this.commands.push(command);
  }

  take(): string {
    const text = this.commands.map((command) => `${command}\n`).join("");
    this.commands = [];
    return text;
  }

  get mark(): number {
    return this.trail.length;
  }

  /** Forgets every name that was given since `mark`. */
  undo(mark: number): void {
    this.commands = [];
    for (const key of this.trail.splice(mark)) this.names.delete(key);
  }

  lookUp(key: unknown): string | undefined {
    return this.names.get(key);
  }

  remember(key: unknown, text: string): string {
    this.names.set(key, text);
    this.trail.push(key);
    return text;
  }

  fresh(key: unknown, prefix: string, hint = ""): string {
    const name = `${prefix}${this.trail.length}`;
    return this.remember(key, this.readable && hint !== "" ? `${name}_${hint.replace(/[^\w<>*^@&]+/g, ".")}` : name);
  }

  /** The name of a function, which is declared if it is new. */
  fn(key: unknown, hint: string, params: readonly Sort[], result: Sort): string {
    const known = this.names.get(key);
    if (known !== undefined) return known;
    const signature = `(${params.map((sort) => this.sort(sort)).join(" ")}) ${this.sort(result)}`;
    const name = this.fresh(key, params.length === 0 ? "v" : "f", hint);
    this.write(`(declare-fun ${name} ${signature})`);
    return name;
  }

  sort(sort: Sort): string {
    switch (sort.kind) {
      case "bool":
        return "Bool";
      case "int":
        return "Int";
      case "real":
        return "Real";
      case "float":
        return `Float${sort.bits}`;
      case "machine":
        return this.bits ? `(_ BitVec ${sort.type.bits})` : (this.names.get(sort) ?? this.abstract(sort));
      case "data":
        return this.names.get(sort) ?? this.datatypes(sort);
      // Being uninterpreted, these also let a datatype recurse through them.
      case "char":
      case "seq":
      case "sized":
      case "map":
      case "opaque":
        return this.names.get(sort) ?? this.abstract(sort);
      default:
        return unreachable(sort);
    }
  }

  construct(ctor: Constructor): string {
    this.sort(ctor.sort);
    return this.fn(
      ctor,
      ctor.name,
      ctor.fields.map((field) => field.sort),
      ctor.sort,
    );
  }

  select(ctor: Constructor, index: number): string {
    const { name, sort } = nth(ctor.fields, index);
    this.sort(ctor.sort);
    return this.fn(`select ${ctor.sort.id} ${ctor.index} ${index}`, name, [ctor.sort], sort);
  }

  test(ctor: Constructor, bool: Sort): string {
    this.sort(ctor.sort);
    return this.fn(`is ${ctor.sort.id} ${ctor.index}`, ctor.name, [ctor.sort], bool);
  }

  private abstract(sort: Sort): string {
    const name = this.fresh(sort, "S", sort.name);
    this.write(`(declare-sort ${name} 0)`);
    return name;
  }

  /**
   * Declares `root` with the new datatypes in its fields. One that has no finite value stays abstract, and its
   * constructors become uninterpreted functions, which assumes nothing of it except that it is not empty.
   */
  private datatypes(root: DataSort): string {
    const fieldsOf = (sort: DataSort): Sort[] => sort.constructors.flatMap((c) => c.fields.map((field) => field.sort));
    const depths = new Map([[root, 0]]);
    for (const [member, depth] of depths) {
      for (const sort of depth < DATATYPES.deepest && depths.size < DATATYPES.most ? fieldsOf(member) : []) {
        if (sort.kind === "data" && !this.names.has(sort) && !depths.has(sort)) depths.set(sort, depth + 1);
      }
    }
    const group = [...depths.keys()];
    const unfounded = new Set<Sort>(group.filter((sort) => sort.constructors.length > 0));
    for (let size = Infinity; unfounded.size < size;) {
      size = unfounded.size;
      for (const sort of group) {
        if (sort.constructors.some(({ fields }) => !fields.some((f) => unfounded.has(f.sort)))) unfounded.delete(sort);
      }
    }
    const members = group.filter((sort) => sort.constructors.length > 0 && !unfounded.has(sort));
    for (const sort of members) this.fresh(sort, "D", sort.name);
    for (const sort of [root, ...members.flatMap(fieldsOf)]) {
      if (sort.kind === "data" && !this.names.has(sort)) this.abstract(sort);
    }
    const bodies = members.map((sort) => `(${sort.constructors.map((ctor) => this.variant(ctor)).join(" ")})`);
    const heads = members.map((sort) => `(${this.sort(sort)} 0)`);
    if (members.length > 0) this.write(`(declare-datatypes (${heads.join(" ")}) (${bodies.join(" ")}))`);
    return this.sort(root);
  }

  private variant(ctor: Constructor): string {
    const name = this.fresh(ctor, "C", ctor.name);
    this.remember(`is ${ctor.sort.id} ${ctor.index}`, `(_ is ${name})`);
    const fields = ctor.fields.map((field, index) => {
      const sort = this.sort(field.sort);
      return ` (${this.fresh(`select ${ctor.sort.id} ${ctor.index} ${index}`, "p", field.name)} ${sort})`;
    });
    return `(${name}${fields.join("")})`;
  }
}
