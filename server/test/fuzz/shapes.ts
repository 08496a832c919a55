// The types that generated programs use, and the declarations that they share.

export type Shape =
  | { readonly kind: "int" | "guard" | "vec" }
  | { readonly kind: "mut" | "shared" | "box" | "option" | "array"; readonly of: Shape }
  | { readonly kind: "tuple" | "two" | "either"; readonly first: Shape; readonly second: Shape };

export const INT: Shape = { kind: "int" };
export const MUT_INT: Shape = { kind: "mut", of: INT };

export function printShape(shape: Shape): string {
  switch (shape.kind) {
    case "int":
      return "i32";
    case "guard":
      return "Guard<'_>";
    case "vec":
      return "Vec<i32>";
    case "mut":
      return `&mut ${printShape(shape.of)}`;
    case "shared":
      return `&${printShape(shape.of)}`;
    case "box":
      return `Box<${printShape(shape.of)}>`;
    case "option":
      return `Option<${printShape(shape.of)}>`;
    case "array":
      return `[${printShape(shape.of)}; 2]`;
    case "tuple":
      return `(${printShape(shape.first)}, ${printShape(shape.second)})`;
    case "two":
    case "either":
      return `${shape.kind === "two" ? "Two" : "Either"}<${printShape(shape.first)}, ${printShape(shape.second)}>`;
  }
}

export function sameShape(a: Shape, b: Shape): boolean {
  return printShape(a) === printShape(b);
}

export function isCopy(shape: Shape): boolean {
  if (shape.kind === "tuple") return isCopy(shape.first) && isCopy(shape.second);
  if (shape.kind === "option" || shape.kind === "array") return isCopy(shape.of);
  return shape.kind === "int" || shape.kind === "shared";
}

export function holdsBorrow(shape: Shape): boolean {
  return /&|'/.test(printShape(shape));
}

/** Each attribute is a line of its own, so that rustc's copy can leave it out. */
export const PRELUDE = `
pub struct Two<A, B> { pub a: A, pub b: B }
pub enum Either<A, B> { Left(A), Right(B) }
pub struct Guard<'a>(pub &'a mut i32);
impl Drop for Guard<'_> {
    #[ensures(^(^self).0 == ^(*self).0 && (*(^self).0)@ == (*(*self).0)@ / 2)]
    fn drop(&mut self) { *self.0 /= 2; }
}
impl<B> Two<i32, B> {
    #[ensures((^self).a == value && (^self).b == (*self).b)]
    pub fn put(&mut self, value: i32) { self.a = value; }
}
#[ensures(if c { result == a && ^b == *b } else { result == b && ^a == *a })]
pub fn pick<'a, T>(c: bool, a: &'a mut T, b: &'a mut T) -> &'a mut T { if c { a } else { b } }
#[ensures(*result == (*pair).0 && ^result == (^pair).0 && (^pair).1 == (*pair).1)]
pub fn first<A, B>(pair: &mut (A, B)) -> &mut A { &mut pair.0 }
#[ensures(result == value)]
pub fn same<T>(value: T) -> T { value }
#[ensures(^place == value)]
pub fn set(place: &mut i32, value: i32) { *place = value; }
#[ensures(resolve(value))]
pub fn sink<T>(value: T) {}
`;
