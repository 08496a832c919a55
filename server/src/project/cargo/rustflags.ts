// What the flags of rustc do to `cfg`.
import type { Cfg, CfgOption, Doubt } from "../../names/attributes/cfg-options";
import { attempt } from "../../syntax/diagnostic";
import { tokensOf } from "./snippets";
import { isPunct, stringOf } from "../../syntax/tokens";

/** `name` or `name="value"`, as `--cfg` and build scripts give it. */
export function parseOption(text: string): CfgOption | undefined {
  const [first, equals, ...rest] = attempt(() => tokensOf(text)) ?? [];
  if (first?.kind !== "ident") return undefined;
  const value = isPunct(equals, "=") ? stringOf(rest) : undefined;
  return equals === undefined ? { name: first.name } : value === undefined ? undefined : { name: first.name, value };
}

/** The values of one flag, in each of its spellings. */
function valuesOf(flags: readonly string[], long: string, short?: string): string[] {
  return flags.flatMap((flag, index) => {
    if (flag === long || flag === short) return flags.slice(index + 1, index + 2);
    const prefix = [`${long}=`, short].find((each) => each !== undefined && flag.startsWith(each));
    return prefix === undefined ? [] : flag.slice(prefix.length);
  });
}

/** `base` is what a plain build sets, but for `debug_assertions`. A later flag overrules an earlier one. */
export function withFlags(base: Cfg, written: readonly string[]): Cfg {
  const flags = written.map((flag) => (flag === "-O" ? "-Copt-level=3" : flag));
  const codegen = new Map(
    valuesOf(flags, "--codegen", "-C").map((setting) => {
      const [name = "", value = "yes"] = setting.split("=");
      return [name.replaceAll("_", "-"), value];
    }),
  );
  const panic = codegen.get("panic");
  const asserts = codegen.get("debug-assertions") ?? ((codegen.get("opt-level") ?? "0") === "0" ? "yes" : "no");
  // Which features a processor has, and which imply which, is known only to the compiler.
  const tuning = ["target-cpu", "target-feature"].find((name) => codegen.has(name));
  const mayRemove = valuesOf(flags, "--codegen", "-C").some((each) =>
    /^target[-_](cpu=(?!native$|x86-64)|feature=(.*,)?-)/.test(each),
  );
  const doubts: Doubt[] = [...base.doubts];
  if (tuning) doubts.push({ kind: "name", name: "target_feature", why: `the build has \`-C ${tuning}\`` });
  const file = flags.find((flag) => flag.startsWith("@"));
  if (file) doubts.push({ kind: "others", except: [], why: `the build takes flags from \`${file}\`` });
  const isKept = ({ name }: CfgOption): boolean =>
    !(name === "panic" && panic !== undefined) && !(name === "target_feature" && mayRemove);
  return {
    set: [
      ...base.set.filter(isKept),
      ...(panic === undefined ? [] : [{ name: "panic", value: panic }]),
      ...(["y", "yes", "on", "true"].includes(asserts) ? [{ name: "debug_assertions" }] : []),
      ...valuesOf(flags, "--cfg").flatMap((each) => parseOption(each) ?? []),
    ],
    doubts: panic === undefined ? doubts : doubts.filter((doubt) => doubt.kind !== "name" || doubt.name !== "panic"),
  };
}
