// Holds Portent's MIR of one body, and of the closures in it, against rustc's.
import { must } from "../../../shared/src/util";
import { analyseBorrows } from "../../src/borrows/analyse";
import { buildClosureMir } from "../../src/mir/build";
import type { Mir } from "../../src/mir/mir";
import { Ownership } from "../../src/mir/ownership";
import type { FileStore } from "../../src/project/files";
import { locate, type Span } from "../../src/syntax/span";
import type { Closure, Expr } from "../../src/types/tree";
import type { Ty } from "../../src/types/ty";
import type { Types } from "../../src/types/types";
import { children, walk } from "../../src/types/body/walk";
import { droppedParts, withDestructors } from "./destructors";
import { summarisePortent } from "./portent-mir";
import type { RustcBodies, RustcBody } from "./rustc-bodies";
import { signatureOf, summariseRustc } from "./rustc-mir";
import { RustcReader } from "./rustc-types";
import { Names, Speller } from "./spelling";
import { DESUGARED, isOperation, type Summary } from "./summary";
import { firstParting, type Parting, type Step, stepsOf, without } from "./traces";

export interface Comparison {
  readonly differences: string[];
  /** What was left out of the comparison. */
  readonly caveats: Set<string>;
}

function closuresIn(expr: Expr): Closure[] {
  if (expr.kind === "closure") return [expr.closure];
  return children(expr).flatMap(closuresIn);
}

function hasGuard(expr: Expr): boolean {
  let found = false;
  walk(expr, (each) => (found ||= each.kind === "match" && each.arms.some(({ guard }) => guard)));
  return found;
}

function describeStep({ label, line }: Step): string {
  return line > 0 ? `\`${label}\` (line ${line})` : `\`${label}\``;
}

function describeParting({ after, step, instead }: Parting, first: string, second: string): string {
  const options = instead.slice(0, 4).map(describeStep).join(" or ") || "go no further";
  const place = after ? `after ${describeStep(after)}` : "at the start";
  return `${place},\n${first} can ${describeStep(step)}\n${second} can ${options}`;
}

/** How deep the fields of a variable's type are searched for the type of a drop. */
const FIELD_DEPTH = 4;

export class BodyComparer {
  private readonly names: Names;
  /** The types that rustc has a `Drop::drop` for, without their arguments. */
  private readonly droppable = new Set<string>();

  constructor(
    types: Types,
    private readonly files: FileStore,
    private readonly bodies: RustcBodies,
  ) {
    this.names = new Names(types);
    for (const { header, path } of bodies.all) {
      const [, self] = /^\(_1: &mut (.*)\) -> \(\)$/.exec(header) ?? [];
      if (self && path.endsWith(">::drop"))
        this.droppable.add(new RustcReader(this.names, self).ty().replace(/<.*/, ""));
    }
  }

  readonly lineOf = (span: Span): number => this.files.lines(span.anchor.file).position(locate(span).start).line + 1;

  ours(types: Types, mir: Mir, shared: ReadonlySet<string> = new Set()): Summary {
    const env = types.env(mir.owner);
    return summarisePortent(analyseBorrows(types, mir).mir, {
      speller: new Speller(this.names, env),
      ownership: new Ownership(types, env),
      written: mir.locals.length,
      isShared: (variable) => shared.has(variable),
      lineOf: this.lineOf,
    });
  }

  signatureOf(body: RustcBody): string {
    return signatureOf(body, this.names);
  }

  private theirs(types: Types, mir: Mir, body: RustcBody): Summary {
    const env = types.env(mir.owner);
    const speller = new Speller(this.names, env);
    // Which types have a destructor is rustc's to say.
    const judge = new Ownership(
      withDestructors(types, (ty) => this.droppable.has(this.names.of(ty.def))),
      env,
    );
    const known = new Map<string, Ty>();
    const partsOf = (ty: Ty): readonly Ty[] => {
      if (ty.kind !== "adt")
        return ty.kind === "tuple" ? ty.elements : "to" in ty ? [ty.to] : "element" in ty ? [ty.element] : [];
      return [...ty.args, ...ty.def.variants.flatMap(({ fields }) => fields.map((field) => judge.fieldTy(ty, field)))];
    };
    const learn = (): void => {
      let level = [mir.result, ...mir.locals].map((local) => local.ty);
      for (let depth = 0; depth < FIELD_DEPTH; depth++) {
        level = level.flatMap((ty) => {
          const spelled = speller.ty(ty);
          if (known.has(spelled)) return [];
          known.set(spelled, ty);
          return partsOf(ty);
        });
      }
    };
    const dropped = (type: string): string[] => {
      if (known.size === 0) learn();
      const ty = known.get(type);
      if (ty) return droppedParts(judge, ty).map((part) => speller.ty(part));
      return [...this.droppable].some((name) => type.includes(name)) ? [type] : [];
    };
    return summariseRustc(body, { names: this.names, dropped, promoted: (name) => this.bodies.promoted(body, name) });
  }

  compare(types: Types, mir: Mir, value: Expr, body: RustcBody, comparison: Comparison): void {
    const where = mir.closure ? `in the closure at line ${this.lineOf(mir.closure.span)}, ` : "";
    const differ = (what: string, rustc: string, portent: string): void => {
      if (rustc !== portent)
        comparison.differences.push(`${where}${what}:\nrustc has ${rustc}\nPortent has ${portent}`);
    };
    const theirs = this.theirs(types, mir, body);
    const ours = this.ours(types, mir, theirs.variables);
    differ("the signature", theirs.signature, ours.signature);
    for (const [index, type] of theirs.captures) {
      const held = ours.captures.get(index) ?? "none";
      // rustc leaves out the reborrow of a shared reference whose lifetime fits already. The value is the same.
      if (type === `&${held}` && /^&(?!mut )/.test(held))
        comparison.caveats.add("rustc captures a shared reference where Portent reborrows it");
      else differ(`capture ${index}`, type, held);
    }
    differ("the number of captures", String(theirs.captures.size), String(ours.captures.size));

    // Older Creusot writes a snapshot with `ghost!`, so rustc may know it by another type.
    const isSnapshot = (variable: string): boolean => ours.variables.has(variable.replace(/:.*/, ": Snapshot"));
    const only = (a: Summary, b: Summary): string =>
      [...a.variables]
        .filter((each) => !b.variables.has(each) && !isSnapshot(each))
        .filter((each) => a === ours || !DESUGARED.test(each.slice(0, each.indexOf(":"))))
        .join("; ") || "no other";
    differ("the variables", only(theirs, ours), only(ours, theirs));

    const guarded = hasGuard(value);
    differ("the operations", surplus(theirs, ours, guarded), surplus(ours, theirs, guarded));
    const parting = compareSteps(ours, theirs, guarded, comparison.caveats);
    if (parting) comparison.differences.push(where + parting);

    const left = this.bodies.closuresOf(body);
    const closures = closuresIn(value);
    differ("the number of closures", String(left.length), String(closures.length));
    for (const closure of left.length === closures.length ? closures : []) {
      const { line, character } = this.files.lines(closure.span.anchor.file).position(locate(closure.span).start);
      const at = left.findIndex(({ header }) => new RegExp(`^[^}]*:${line + 1}:${character + 1}: `).test(header));
      const [other] = left.splice(Math.max(at, 0), 1);
      this.compare(types, buildClosureMir(types, closure), closure.body, must(other), comparison);
    }
  }
}

/** The operations that `a` has more of than `b`. A guard may be copied, so with one they are not counted. */
function surplus(a: Summary, b: Summary, guarded: boolean): string {
  const left = stepsOf(b.graph).map(({ label }) => label);
  const isUnmatched = ({ label }: Step): boolean => {
    const at = left.indexOf(label);
    if (at >= 0 && !guarded) left.splice(at, 1);
    return at < 0;
  };
  return stepsOf(a.graph).filter(isOperation).filter(isUnmatched).map(describeStep).join(", ") || "no other";
}

function compareSteps(ours: Summary, theirs: Summary, guarded: boolean, caveats: Set<string>): string | undefined {
  const opened = new Set([...ours.opened, ...theirs.opened]);
  if ([...ours.graph, ...theirs.graph].some(({ step }) => opened.has(step?.root ?? ""))) {
    caveats.add("the drops of an enum or array that is taken apart are left out");
  }
  const isUnordered = (step: Step): boolean => isOperation(step) || opened.has(step.root ?? "");
  const [ourGraph, theirGraph] = [without(ours.graph, isUnordered), without(theirs.graph, isUnordered)];
  const onlyTheirs = firstParting(theirGraph, ourGraph);
  if (typeof onlyTheirs === "object") return describeParting(onlyTheirs, "rustc", "Portent");
  const onlyOurs = onlyTheirs ?? firstParting(ourGraph, theirGraph);
  if (onlyOurs === "too many paths") caveats.add("only the shorter of its many paths are compared");
  if (typeof onlyOurs !== "object") return undefined;
  // After a guard or a string pattern has failed, rustc remembers what it has tested, and Portent tests again.
  const labels = new Set(stepsOf(theirGraph).map(({ label }) => label));
  const retests = guarded || labels.has("call <str as std::cmp::PartialEq>::eq");
  if (!retests || stepsOf(ourGraph).some(({ label }) => !labels.has(label)))
    return describeParting(onlyOurs, "Portent", "rustc");
  caveats.add("Portent has more paths through a `match`, and each of rustc's is among them");
  return undefined;
}
