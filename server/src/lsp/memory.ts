// Keeps a long-running server small. By default V8 lets its heap grow to four times what is live before it collects.
import { setFlagsFromString } from "node:v8";

/** Call it once Z3 has started: the machine code that the build stores for Z3 is refused under any other flags. */
export function collectGarbageSooner(): void {
  setFlagsFromString("--heap-growing-percent=30");
}
