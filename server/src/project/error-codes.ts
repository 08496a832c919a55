// Finds what the manual says of an error code.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { packageRoot } from "../../../shared/src/assets";
import { lazy } from "../../../shared/src/util";

export interface Explanation {
  readonly link: string;
  /** Markdown. A code of rustc's has only its link. */
  readonly text?: string;
}

const explanations = lazy((): ReadonlyMap<string, Explanation> => {
  const file = join(packageRoot(), "docs", "errors.md");
  const page = readFileSync(file, "utf8").replaceAll("\r\n", "\n");
  return new Map(
    [...page.matchAll(/^## (\S+)\n([^]*?)(?=^## |(?![^]))/gm)].map(({ 1: code = "", 2: text = "", index }) => {
      // Editors open a file at `#L12`, and not at a heading.
      const link = `${pathToFileURL(file).href}#L${page.slice(0, index).split("\n").length}`;
      return [code, { link, text: text.trim() }];
    }),
  );
});

export function explanationOf(code: string): Explanation | undefined {
  return /^E\d{4}$/.test(code)
    ? { link: `https://doc.rust-lang.org/error_codes/${code}.html` }
    : explanations().get(code);
}
