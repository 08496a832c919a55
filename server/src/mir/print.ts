// MIR as text, for `portent dump` and for tests.
import { unreachable } from "../../../shared/src/util";
import { spanText, type Span } from "../syntax/span";
import { printTy } from "../types/print";
import { reversePostorder } from "./graph";
import type { Local, Mir, Operand, Place, Projection, Rvalue, Statement, Terminator } from "./mir";

/** The reachable blocks, in the order that goals are generated in. */
export function printMir(mir: Mir): string {
  const declare = (local: Local): string => `${name(local)}: ${printTy(local.ty)}`;
  const title = mir.closure ? `closure in ${mir.owner.name}` : `${mir.owner.kind} ${mir.owner.name}`;
  const lines = [`${title}(${mir.params.map(declare).join(", ")}) -> ${declare(mir.result)} {`];
  for (const local of mir.locals) {
    if (local !== mir.result && !mir.params.includes(local)) lines.push(`    let ${declare(local)};`);
  }
  for (const block of reversePostorder(mir)) {
    lines.push(`  bb${block.id}:${block.loop ? " loop" : ""}`);
    for (const { expr } of block.loop?.invariants ?? []) lines.push(`    invariant ${source(expr.span)};`);
    if (block.loop?.variant) lines.push(`    variant ${source(block.loop.variant.expr.span)};`);
    for (const statement of block.statements) lines.push(`    ${printStatement(statement)};`);
    lines.push(`    ${printTerminator(block.terminator)};`);
  }
  return [...lines, "}"].join("\n");
}

function source(span: Span): string {
  return spanText(span).replace(/\s+/g, " ");
}

function name(local: Local): string {
  return `${local.binding?.name ?? ""}_${local.id}`;
}

function place({ local, projections }: Place): string {
  return projections.reduce(step, name(local));
}

function step(base: string, projection: Projection): string {
  if (projection.kind === "deref") return `*${base}`;
  const text = base.startsWith("*") ? `(${base})` : base;
  switch (projection.kind) {
    case "field": {
      const { variant, index } = projection;
      const field = variant?.fields[index]?.name ?? index;
      return variant?.adt.ast.kind === "enum" ? `(${base} as ${variant.name}).${field}` : `${text}.${field}`;
    }
    case "index":
      return `${text}[${name(projection.index)}]`;
    case "element":
      return `${text}[${projection.fromEnd ? "-" : ""}${projection.offset}]`;
    case "subslice":
      return `${text}[${projection.from}..-${projection.toEnd}]`;
    default:
      return unreachable(projection);
  }
}

function operand(it: Operand): string {
  if (it.kind !== "constant") return `${it.kind === "move" ? "move " : ""}${place(it.place)}`;
  const { value } = it;
  if (value.kind === "literal" && (value.literal.kind === "int" || value.literal.kind === "bool")) {
    return String(value.literal.value);
  }
  return value.kind === "tuple" ? "()" : source(value.span);
}

function rvalue(value: Rvalue): string {
  switch (value.kind) {
    case "use":
      return operand(value.operand);
    case "borrow": {
      const flags = (["fake", "twoPhase", "final"] as const).filter((flag) => value[flag]);
      return `&${[...(value.mutable ? ["mut"] : []), ...flags, place(value.place)].join(" ")}`;
    }
    case "aggregate":
      return `${value.variant?.name ?? ""}(${value.fields.map(operand).join(", ")})`;
    case "repeat":
      return `[${operand(value.value)}; _]`;
    case "unary":
      return `${value.op}${operand(value.operand)}`;
    case "binary":
      return `${operand(value.left)} ${value.op} ${operand(value.right)}`;
    case "cast":
      return `${value.how}(${operand(value.operand)})`;
    case "isVariant":
      return `${place(value.place)} is ${value.variant.name}`;
    case "length":
      return `length(${place(value.place)})`;
    case "call":
      return `${value.callee.def.name}(${value.args.map(operand).join(", ")})`;
    case "snapshot":
      return `snapshot(${source(value.body.span)})`;
    default:
      return unreachable(value);
  }
}

function printStatement(statement: Statement): string {
  switch (statement.kind) {
    case "assign":
      return `${place(statement.place)} = ${rvalue(statement.value)}`;
    case "boundsCheck":
      return `check ${name(statement.index)} < length(${place(statement.sequence)})`;
    case "proofAssert":
      return `assert ${source(statement.body.span)}`;
    case "fakeRead":
      return `${statement.only ?? "read"} ${place(statement.place)}`;
    case "drop":
    case "resolve":
      return `${statement.kind} ${place(statement.place)}`;
    case "storageDead":
      return `dead ${name(statement.local)}`;
    default:
      return unreachable(statement);
  }
}

function printTerminator(terminator: Terminator): string {
  switch (terminator.kind) {
    case "goto":
      return `goto bb${terminator.target}`;
    case "branch":
      return `if ${operand(terminator.condition)} then bb${terminator.then} else bb${terminator.else}`;
    case "return":
    case "unreachable":
      return terminator.kind;
    default:
      return unreachable(terminator);
  }
}
