// The error of a request that names nothing to check.

/** What was asked for cannot be checked at all: a missing path, say, or a broken manifest. */
export class InputError extends Error {}
