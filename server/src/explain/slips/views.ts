// Slips that come of writing Rust where logic wants the view of a value: `i < v.len()` for `i@ < v@.len()`.
import type { Def } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { builtinOf } from "../../types/lang";
import type { Ty } from "../../types/ty";
import type { Edit } from "../fixes/context";
import { scan } from "../pearlite-text";
import { atom, isParenthesised, nameOf, type Node, pointee, standsFree, textOf } from "./nodes";
import { edited, type Fault, quoted, replace, type Scene, type Slip } from "./slip";

type Call = ast.Expr & { readonly kind: "method" };

export const ARITHMETIC: readonly string[] = ["+", "-", "*", "/", "%"];
/** The methods of std that mean for a view what they mean for the value. */
const SHARED = ["len", "contains", "get", "min", "max", "abs_diff", "pow"];
const LOGICAL = ["Int", "Seq", "FSet", "FMap", "Set", "Mapping"];

function libraryName(ty: Ty): string | undefined {
  return ty.kind === "adt" ? (ty.def.crate.isLibrary ? ty.def.name : undefined) : ty.kind;
}

function isLogical(ty: Ty): boolean {
  return LOGICAL.includes(libraryName(ty) ?? "");
}

/** Arithmetic is viewed operand by operand: the view of a machine sum would have wrapped around already. */
export function viewed(scene: Scene, expr: ast.Expr): Edit[] {
  if (expr.kind === "binary" && ARITHMETIC.includes(expr.op))
    return [expr.left, expr.right].flatMap((each) => viewed(scene, each));
  if (expr.kind === "unary" && expr.op === "-") return viewed(scene, expr.operand);
  if (expr.kind === "literal") {
    const { literal } = expr;
    const isTyped = literal.kind === "int" && literal.suffix !== undefined && /[iu](\d+|size)\)*$/.test(textOf(expr));
    return isTyped ? [replace(expr.span, textOf(expr).replace(/_?[iu](?:\d+|size)(\)*)$/, "$1"))] : [];
  }
  const call = expr.kind === "method" ? onView(scene, expr) : undefined;
  if (call) return call;
  const ty = scene.typeOf(expr);
  if (!ty || ty.kind === "infer" || isLogical(pointee(ty)) || pointee(ty).kind === "bool") return [];
  return [replace(expr.span, `${atom(expr)}@`)];
}

/** Whether the contract of a user's own `len` says that it is that of the view. */
function hasLengthOfView({ types }: Scene, ty: Ty): boolean {
  const promises = (def: Def): string[] => def.spec.ensures.map(({ expr }) => textOf(expr).replace(/\s/g, ""));
  const own = ty.kind === "adt" ? types.inherent(ty, "len") : [];
  return own.flatMap(promises).some((text) => text === "result@==self@.len()" || text === "self@.len()==result@");
}

/** `v@.len()` for `v.len()`. The length of a string counts bytes, and that of its view characters. */
function onView(scene: Scene, call: Call, anyName: boolean = false): Edit[] | undefined {
  const { receiver, method, args } = call;
  const ty = anyName || SHARED.includes(method.ident.name) ? scene.typeOf(receiver) : undefined;
  const name = ty && libraryName(pointee(ty));
  if (!ty || isLogical(pointee(ty))) return undefined;
  const isSame = name
    ? !/^(str|String|param)$/.test(name)
    : method.ident.name === "len" && hasLengthOfView(scene, pointee(ty));
  if (!anyName && !isSame) return undefined;
  const isNumber = name === "int";
  const ofArgs = args.flatMap((arg) => {
    if (arg.kind === "borrow") return replace(arg.span, textOf(arg.operand));
    return isNumber ? viewed(scene, arg) : [];
  });
  return [...(isNumber ? viewed(scene, receiver) : [replace(receiver.span, `${atom(receiver)}@`)]), ...ofArgs];
}

/** `v.iter().all(|x| ..)` and `(a..b).any(|i| ..)`. */
function asQuantifier(scene: Scene, { receiver, method, args: [closure] }: Call): string | undefined {
  const written = closure?.kind === "closure" && closure.params.length === 1 ? closure.params[0]?.pattern : undefined;
  const pattern = written?.kind === "ref" ? written.inner : written;
  if (closure?.kind !== "closure" || pattern?.kind !== "ident") return undefined;
  const [variable, isAll] = [pattern.ident.name, method.ident.name === "all"];
  const formula = (index: string, bounds: string, body: string): string =>
    isAll
      ? `forall<${index}: Int> ${bounds} ==> ${body}`
      : `exists<${index}: Int> ${bounds} && ${/\|\||==>/.test(body) ? `(${body})` : body}`;
  if (receiver.kind === "range" && receiver.low && receiver.high) {
    const [low, high] = [receiver.low, receiver.high].map((end) => edited(scene.text, viewed(scene, end), end.span));
    const bounds = `${low} <= ${variable} && ${variable} ${receiver.inclusive ? "<=" : "<"} ${high}`;
    return formula(variable, bounds, textOf(closure.body));
  }
  if (receiver.kind !== "method" || receiver.method.ident.name !== "iter") return undefined;
  const ty = scene.typeOf(receiver.receiver);
  const name = ty && libraryName(pointee(ty));
  const index = ["i", "j", "k", "n"].find(
    (each) => !new RegExp(`\\b${each}\\b`).test(textOf(closure) + textOf(receiver)),
  );
  if (!index || !name || !["Vec", "VecDeque", "slice", "array", "Seq"].includes(name)) return undefined;
  const sequence = atom(receiver.receiver) + (name === "Seq" ? "" : "@");
  const body = textOf(closure.body);
  const { tokens } = scan(body);
  const uses = tokens.flatMap((token, at) => {
    if (token.text !== variable || tokens[at - 1]?.text === ".") return [];
    const star = tokens[at - 1];
    const isDeref = written?.kind !== "ref" && star?.text === "*" && !/[\w)\]@]$/.test(tokens[at - 2]?.text ?? "");
    return replace({ start: isDeref ? star.start : token.start, end: token.end }, `${sequence}[${index}]`);
  });
  return formula(index, `0 <= ${index} && ${index} < ${sequence}.len()`, edited(body, uses));
}

/** What logic has for a method of std. */
function inLogic(scene: Scene, node: Node, call: Call): readonly Edit[] | undefined {
  const { receiver, method } = call;
  const { name } = method.ident;
  const whole = (text: string, loose: boolean = false, at: Node = node): Edit[] => [
    replace(at.expr.span, standsFree(at, loose) ? text : `(${text})`),
  ];
  if (name === "all" || name === "any") {
    const formula = asQuantifier(scene, call);
    return formula === undefined ? undefined : whole(formula, true);
  }
  const ty = scene.typeOf(receiver);
  const owner = ty && libraryName(pointee(ty));
  if (!ty || !owner || owner === "param") return onView(scene, call);
  const negation = node.parent?.expr.kind === "unary" && node.parent.expr.op === "!" ? node.parent : undefined;
  const test = (subject: string, value: string, isEqual: boolean): Edit[] =>
    whole(`${subject} ${isEqual === !negation ? "==" : "!="} ${value}`, false, negation ?? node);
  const value = ty.kind === "ref" ? `*${atom(receiver)}` : textOf(receiver);
  if (name === "is_empty") return test(`${atom(receiver)}${isLogical(pointee(ty)) ? "" : "@"}.len()`, "0", true);
  if (owner === "Option" && (name === "is_some" || name === "is_none")) return test(value, "None", name === "is_none");
  if (owner === "Option" && name === "unwrap") return [replace(method.ident.span, "unwrap_logic")];
  if (owner === "Result" && (name === "is_ok" || name === "is_err"))
    return whole(`match ${textOf(receiver)} { Ok(_) => ${name === "is_ok"}, Err(_) => ${name === "is_err"} }`);
  if (owner === "int" && name === "abs") return [replace(call.span, `${atom(receiver)}@.abs_diff(0)`)];
  const [key] = call.args;
  if (name === "contains_key" && key?.kind === "borrow")
    return [replace(call.span, `${atom(receiver)}@.contains(${atom(key.operand)}.deep_model())`)];
  return onView(scene, call);
}

export function methodSlips(scene: Scene, node: Node, fault: Fault): Slip[] {
  const { expr } = node;
  if (expr.kind !== "method") return [];
  const { name, span } = expr.method.ident;
  const isMissing = /\bno method\b/.test(fault.message) && fault.start === span.start;
  const edits = inLogic(scene, node, expr) ?? (isMissing ? onView(scene, expr, true) : undefined);
  if (!edits?.length) return [];
  const extent = {
    start: Math.min(expr.span.start, ...edits.map(({ start }) => start)),
    end: Math.max(expr.span.end, ...edits.map(({ end }) => end)),
  };
  const right = quoted(edited(scene.text, edits, extent));
  const isOfView = isMissing && !/^(all|any|is_\w+|unwrap)$/.test(name) && !SHARED.includes(name);
  const why = isOfView
    ? `\`${name}\` is a method of the view`
    : `\`${name}\` is a program function, which logic cannot call`;
  return [{ message: `${why}; write ${right}`, edits }];
}

export function viewSlips(scene: Scene, expr: ast.Expr, fault: Fault): Slip[] {
  const edits = viewed(scene, expr);
  if (edits.length === 0) return [];
  const ty = scene.typeOf(expr);
  const isNumber = !ty || pointee(ty).kind === "int";
  const right = quoted(edited(scene.text, edits, expr.span));
  const why = !isNumber
    ? `the view of ${quoted(textOf(expr))} is needed here`
    : /`Int`|Seq</.test(fault.message)
      ? `${quoted(textOf(expr))} is a machine integer, and an \`Int\` is needed`
      : "these integers differ in type, and their views do not";
  return [{ message: `${why}; write ${right}`, edits }];
}

/** `n@` where `n` is an `Int` already. */
export function spareViewSlips(scene: Scene, expr: ast.Expr): Slip[] {
  const ty = expr.kind === "unary" && expr.op === "@" ? scene.typeOf(expr.operand) : undefined;
  if (expr.kind !== "unary" || !ty || !["int", "seq"].includes(builtinOf(pointee(ty)) ?? "")) return [];
  const { operand } = expr;
  const at = scene.text.indexOf("@", operand.span.end);
  const subject = nameOf(operand) ?? (isParenthesised(operand) ? textOf(operand).slice(1, -1) : textOf(operand));
  const message = `${quoted(subject)} is logical already, and has no view; remove the \`@\``;
  return at < 0 || at >= expr.span.end ? [] : [{ message, edits: [replace({ start: at, end: at + 1 }, "")] }];
}
