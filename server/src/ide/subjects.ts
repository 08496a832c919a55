// Finds the function at a position, in a form that has types: as it is, or else as a draft.
import type { ConstDef, Def, FnDef } from "../names/defs";
import { isDueToSyntax, Refusal } from "../syntax/diagnostic";
import { itemEnd } from "../syntax/outline";
import type { Types } from "../types/types";
import type { Check } from "../verify/check";
import { isError } from "../verify/faults";
import { hasGoals, isFunction } from "../verify/items";
import type { Session } from "../verify/session";
import { type Draft, Drafts } from "./drafts";

export interface Subject {
  readonly check: Check;
  readonly types: Types;
  readonly def: FnDef | ConstDef;
  /** Present when `types` and `def` are a draft's, and not those of the check. */
  readonly draft?: Draft;
}

function isTyped(types: Types, def: FnDef | ConstDef): boolean {
  try {
    types.contract(def);
    types.body(def);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** The text of the item of the file in which `def` lies. */
function sourceOf({ span: { anchor } }: Def, text: string): string {
  return text.slice(anchor.offset, itemEnd(text, anchor.offset));
}

export class Subjects {
  private readonly drafts = new Drafts();

  constructor(private readonly session: Session) {}

  at(file: string, offset: number): Subject | undefined {
    const { text } = this.session.files.lines(file);
    const check = this.checkAt(file, text, offset);
    return check && this.of(check, text);
  }

  /** `text` is that of its file. */
  of(check: Check, text: string): Subject | undefined {
    const { def, analyser } = check;
    const { types } = analyser;
    const own = hasGoals(def) ? { check, types, def } : undefined;
    const isHeldUp = check.waits ? check.findings.some(isError) : check.findings.some(isDueToSyntax);
    if (!isFunction(def) || (own && !isHeldUp && isTyped(types, own.def))) return own;
    const draft = this.drafts.of(types.program, def, sourceOf(def, text));
    return draft ? { check, types: draft.types, def: draft.def, draft } : own;
  }

  /** Of a function whose header does not parse, the program knows only the name. */
  checkAt(file: string, text: string, offset: number): Check | undefined {
    const build = this.session.shownProject(file)?.build;
    const holds = ({ def }: Check): boolean => {
      const start = def.span.anchor.offset;
      return def.kind === "broken" && def.isFunction && start <= offset && offset <= itemEnd(text, start);
    };
    return build?.byFile.get(file)?.find(holds) ?? build?.checkAt(file, offset);
  }
}
