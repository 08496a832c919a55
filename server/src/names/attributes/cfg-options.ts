// The options that `cfg` tests: those that are set, and those of which Portent cannot tell.

/** `unix`, or `target_os = "linux"`. */
export interface CfgOption {
  readonly name: string;
  readonly value?: string;
}

/** Options that may or may not be set: one, all of one name, or all but those of some names. */
export type Doubt = { readonly why: string } & (
  | { readonly kind: "option"; readonly option: CfgOption }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "others"; readonly except: readonly string[] }
);

export interface Cfg {
  /** All but the features. */
  readonly set: readonly CfgOption[];
  readonly doubts: readonly Doubt[];
}

function each(name: string, ...values: string[]): CfgOption[] {
  return values.map((value) => ({ name, value }));
}

/** The target on every machine, so that verdicts do not depend on where Portent runs. */
export const TRIPLE = "x86_64-unknown-linux-gnu";

/** What `rustc --print cfg` says of that target. */
export const PLATFORM: readonly CfgOption[] = [
  { name: "unix" },
  ...each("panic", "unwind"),
  ...each("target_abi", ""),
  ...each("target_arch", "x86_64"),
  ...each("target_endian", "little"),
  ...each("target_env", "gnu"),
  ...each("target_family", "unix"),
  ...each("target_feature", "fxsr", "sse", "sse2"),
  ...each("target_has_atomic", "8", "16", "32", "64", "ptr"),
  ...each("target_os", "linux"),
  ...each("target_pointer_width", "64"),
  ...each("target_vendor", "unknown"),
];

export const VERIFIERS: readonly CfgOption[] = [{ name: "creusot" }, { name: "portent" }];

/** Stable rustc refuses to test these, and a nightly one sets them as its version pleases. */
const UNSTABLE: readonly Doubt[] = `contract_checks fmt_debug overflow_checks relocation_model
  target_has_atomic_equal_alignment target_has_atomic_load_store target_has_reliable_f16 target_has_reliable_f16_math
  target_has_reliable_f128 target_has_reliable_f128_math target_thread_local ub_checks`
  .split(/\s+/)
  .map((name) => ({ kind: "name", name, why: "only a nightly compiler has it" }));

export const DEFAULT_CFG: Cfg = { set: [...PLATFORM, ...VERIFIERS, { name: "debug_assertions" }], doubts: [] };

export function isSameOption(a: CfgOption, b: CfgOption): boolean {
  return a.name === b.name && a.value === b.value;
}

export function printOption({ name, value }: CfgOption): string {
  return value === undefined ? name : `${name} = ${JSON.stringify(value)}`;
}

export function doubtAbout(option: CfgOption, { doubts }: Cfg): Doubt | undefined {
  return [...doubts, ...UNSTABLE].find((doubt) => {
    if (doubt.kind === "option") return isSameOption(doubt.option, option);
    return doubt.kind === "name" ? doubt.name === option.name : !doubt.except.includes(option.name);
  });
}

/** Takes someone's word for the options of some names, where they were in doubt. */
export function settled(cfg: Cfg, declared: ReadonlyMap<string, readonly CfgOption[]>): Cfg {
  const doubts = cfg.doubts.flatMap((doubt): Doubt[] => {
    if (doubt.kind === "others") return [{ ...doubt, except: [...doubt.except, ...declared.keys()] }];
    return declared.has(doubt.kind === "name" ? doubt.name : doubt.option.name) ? [] : [doubt];
  });
  return { set: [...cfg.set, ...[...declared.values()].flat().filter((option) => doubtAbout(option, cfg))], doubts };
}
