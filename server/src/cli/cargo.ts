// `cargo portent`. Cargo runs it as `cargo-portent portent ARGUMENTS`.
import { createRequire } from "node:module";
import { builtFile } from "../../../shared/src/assets";

const launcher = builtFile("portent.js");
process.argv.splice(2, process.argv[2] === "portent" ? 1 : 0, "cargo");
createRequire(launcher)(launcher);
