// The names of the stages, apart from their code so that a command can list them without loading any.

/** The stages that `dump` can print. */
export const STAGES = ["ast", "types", "mir", "goals", "smt"] as const;
export type Stage = (typeof STAGES)[number];
