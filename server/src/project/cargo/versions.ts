// Cargo's requirements on versions, such as `1.2`, `~0.3` and `>=1, <3`.

const CLAUSE = /^\s*(\^|~|=|>=|<=|>|<)?\s*([\d.*xX]+)(?:-([^+\s]+))?(?:\+\S+)?\s*$/;

function numbersOf(text: string): number[] {
  return text.split(".").flatMap((part) => (/^\d+$/.test(part) ? Number(part) : []));
}

function meets(version: string, clause: string): boolean {
  const [, written, digits = "", wantedTag] = CLAUSE.exec(clause) ?? [];
  const [, , own = "", tag] = CLAUSE.exec(version) ?? [];
  if (digits === "") return false;
  const [wanted, actual] = [numbersOf(digits), numbersOf(own)];
  const differs = wanted.findIndex((number, index) => number !== actual[index]);
  const byTag = tag === wantedTag ? 0 : (tag ?? "z").localeCompare(wantedTag ?? "z", "en", { numeric: true });
  const order = differs < 0 ? byTag : (actual[differs] ?? 0) - (wanted[differs] ?? 0);
  const keeps = (count: number): boolean => order >= 0 && (differs < 0 || differs >= count);
  const significant = wanted.findIndex((number) => number !== 0);
  switch (written ?? (/[*x]/i.test(digits) ? "=" : "^")) {
    case "^":
      return keeps(significant < 0 ? wanted.length : significant + 1);
    case "~":
      return keeps(2);
    case "=":
      return order === 0;
    case ">=":
      return order >= 0;
    case "<=":
      return order <= 0;
    case ">":
      return order > 0;
    default:
      return order < 0;
  }
}

/** A missing requirement is met by any version. */
export function satisfies(version: string, requirement: string | undefined): boolean {
  return requirement?.split(",").every((clause) => meets(version, clause)) ?? true;
}
