// The `portent` section of an editor's settings. `package.json` describes each one to users.

export interface Settings {
  readonly trigger: "type" | "save" | "request";
  readonly debounceMs: number;
  readonly timeoutSeconds: number;
  readonly jobs: number;
  readonly features: readonly string[];
  readonly strict: boolean;
  readonly infer: boolean;
  readonly vacuity: boolean;
  readonly cache: boolean;
  readonly cacheDir: string;
  readonly codeLens: "all" | "functions" | "off";
  readonly resolveHints: boolean;
  readonly inlineValues: boolean;
  readonly gutter: boolean;
}

export const SETTINGS_SECTION = "portent";

export const DEFAULT_SETTINGS: Settings = {
  trigger: "type",
  debounceMs: 5,
  timeoutSeconds: 10,
  jobs: 2,
  features: [],
  strict: false,
  infer: true,
  vacuity: true,
  cache: true,
  cacheDir: "",
  codeLens: "all",
  resolveHints: true,
  inlineValues: true,
  gutter: true,
};

interface Rule {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

const FLAG: Rule = { expected: "true or false", accepts: (value) => typeof value === "boolean" };

function oneOf(...choices: readonly string[]): Rule {
  return {
    expected: `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`,
    accepts: (value) => choices.some((choice) => choice === value),
  };
}

function between(low: number, high: number, kind: "number" | "whole number" = "number"): Rule {
  return {
    expected: `a ${kind} from ${low} to ${high}`,
    accepts: (value) =>
      typeof value === "number" && low <= value && value <= high && (kind === "number" || Number.isInteger(value)),
  };
}

const RULES: Readonly<Record<keyof Settings, Rule>> = {
  trigger: oneOf("type", "save", "request"),
  debounceMs: between(0, 10_000),
  timeoutSeconds: between(0.1, 3600),
  jobs: between(1, 64, "whole number"),
  features: {
    expected: "a list of strings",
    accepts: (value) => Array.isArray(value) && value.every((item) => typeof item === "string"),
  },
  strict: FLAG,
  infer: FLAG,
  vacuity: FLAG,
  cache: FLAG,
  // A relative path would lie in the workspace, and a cache that came with a workspace could claim any proof.
  cacheDir: {
    expected: "an absolute path, or empty",
    accepts: (value) => typeof value === "string" && /^($|[/\\]|[a-z]:[/\\])/i.test(value),
  },
  codeLens: oneOf("all", "functions", "off"),
  resolveHints: FLAG,
  inlineValues: FLAG,
  gutter: FLAG,
};

/** Reads what an editor sent. A setting that it leaves out, or gets wrong, keeps its value from `base`. */
export function readSettings(
  sent: unknown,
  base: Settings = DEFAULT_SETTINGS,
): { readonly settings: Settings; readonly complaints: readonly string[] } {
  const given = new Map(typeof sent === "object" && sent !== null ? Object.entries(sent) : []);
  const settings = { ...base };
  const complaints: string[] = [];
  for (const [name, rule] of Object.entries(RULES)) {
    const value: unknown = given.get(name);
    if (value === undefined || value === null) continue;
    if (rule.accepts(value)) Object.assign(settings, { [name]: value });
    else complaints.push(`The setting ${SETTINGS_SECTION}.${name} is ignored: it must be ${rule.expected}.`);
  }
  return { settings, complaints };
}
