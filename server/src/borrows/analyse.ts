// Checks one body as rustc's borrow checker does, then finds its resolve points and its final reborrows.
import { nth } from "../../../shared/src/util";
import { checkpoint } from "../db/interrupt";
import { queryIn } from "../db/queries";
import { buildClosureMir } from "../mir/build";
import type { Mir, Place, Statement } from "../mir/mir";
import { Ownership } from "../mir/ownership";
import { placeTy } from "../mir/place";
import type { Diagnostic } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import type { Closure } from "../types/tree";
import type { Types } from "../types/types";
import type { ClosureSummary } from "./callables";
import { checkConflicts } from "./conflicts";
import { delayBorrows, elaborate, type Elaborated } from "./elaborate";
import { finalReborrows } from "./final";
import { pointsOf } from "./flow";
import { computeLoans, localLiveness, type Loan, type Loans } from "./loans";
import { checkLogic } from "./logic";
import { checkMoves, initialisation } from "./moves";
import { checkMutability } from "./mutability";
import { MovePaths } from "./paths";
import { distinct } from "./report";
import { resolvePoints } from "./resolve";
import { typeRegions } from "./typing";
import { checkUniversals, summarise } from "./universal";

/** One borrow of the program. Its statements are those of the elaborated MIR. */
export interface LoanInfo {
  readonly lender: Place;
  /** Where the new reference is put, which is often a temporary. */
  readonly holder: Place;
  readonly mutable: boolean;
  readonly span: Span;
  readonly statement: Statement;
  /** The statements on entry to which it is live, in reverse postorder. */
  readonly live: readonly Statement[];
  /** Whether it outlives the function, as a returned borrow does. */
  readonly escapes: boolean;
}

export interface BorrowAnalysis {
  /** With `resolve` statements and `final` flags, and no `drop`, `fakeRead` or two-phase borrow. As given, on errors. */
  readonly mir: Mir;
  /** Those of the closures within the body too. */
  readonly diagnostics: readonly Diagnostic[];
  /** All but those through a shared reference. None on errors. */
  readonly loans: readonly LoanInfo[];
  readonly summary: ClosureSummary;
}

export const analyseBorrows: (types: Types, mir: Mir) => BorrowAnalysis = queryIn(analyse);

function analyse(types: Types, mir: Mir): BorrowAnalysis {
  checkpoint();
  const ownership = new Ownership(types, types.env(mir.owner));
  const points = pointsOf(mir);
  const ofClosure = (closure: Closure): BorrowAnalysis => analyseBorrows(types, buildClosureMir(types, closure));
  const typing = typeRegions(ownership, mir, points, (closure) => ofClosure(closure).summary);
  const { regions } = typing;
  const paths = new MovePaths(ownership, mir, points, ({ binding, ty }) => {
    return binding !== undefined || !ownership.isCopy(ty) || ownership.needsResolve(ty) || regions.slots(ty).length > 0;
  });
  const init = initialisation(mir, points, paths);
  const liveness = localLiveness(points, paths, init);
  const summary = summarise(ownership.env, mir, typing);

  const checkLoans = (): { loans: Loans; delayed: ReadonlySet<Loan>; errors: Diagnostic[] } => {
    const loans = computeLoans(ownership, mir, points, paths, typing, liveness);
    const { errors, delayed } = checkConflicts({ ownership, mir, points, paths, typing }, loans);
    const others = [...checkUniversals(ownership.env, mir, typing), ...checkLogic(mir, points, paths, init, loans)];
    return { loans, delayed, errors: [...errors, ...others] };
  };
  const { loans, delayed, errors } = checkLoans();
  let loanErrors = errors;
  if (errors.length > 0 && regions.hasApproximations) {
    regions.exactOnly = true;
    const certain = checkLoans().errors;
    loanErrors = certain.length > 0 ? certain : errors.slice(0, 1).map(undecided);
  }
  const closures = points.flatMap(({ statement }) => {
    const made = statement?.kind === "assign" && statement.value.kind === "aggregate" ? statement.place : undefined;
    const ty = made && placeTy(made);
    return ty?.kind === "closure" ? ofClosure(ty.closure).diagnostics : [];
  });
  const diagnostics = distinct([
    ...checkMoves(ownership, points, paths, init),
    ...checkMutability(mir, points, paths, init),
    ...typing.errors,
    ...loanErrors,
    ...closures,
  ]);
  if (diagnostics.length > 0) return { mir, diagnostics, loans: [], summary };

  const ordered = delayBorrows(points, delayed);
  const orderedInit = delayed.size === 0 ? init : initialisation(mir, ordered, paths);
  const resolves = resolvePoints(ownership, ordered, paths, orderedInit, loans);
  const elaborated = elaborate(mir, ordered, resolves, finalReborrows(ownership, ordered));
  return { mir: elaborated.mir, diagnostics, loans: describeLoans(loans, delayed, elaborated), summary };
}

/** rustc knows more of how lifetimes pass through some associated and opaque types, and may accept the body. */
function undecided({ span, message, related }: Diagnostic): Diagnostic {
  const problem = message.replace(/;.*/, "");
  const text = `Portent cannot follow the lifetimes here, and cannot rule out this error: ${problem}`;
  return { severity: "error", code: "unsupported", message: text, span, related };
}

function describeLoans(loans: Loans, delayed: ReadonlySet<Loan>, { statements }: Elaborated): LoanInfo[] {
  const live = new Map(loans.all.map((loan): [Loan, Statement[]] => [loan, []]));
  statements.forEach((statement, point) => {
    if (statement) for (const loan of nth(loans.live, point)) live.get(loan)?.push(statement);
  });
  return loans.all.flatMap((loan) => {
    const { place, holder, kind, span, escapes, point, activation = point } = loan;
    const statement = statements[delayed.has(loan) ? activation : point];
    if (!statement) return [];
    return [
      { lender: place, holder, mutable: kind === "mutable", span, statement, live: live.get(loan) ?? [], escapes },
    ];
  });
}
