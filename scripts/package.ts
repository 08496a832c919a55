// Makes portent.vsix. VS Code's Extensions view and the Marketplace show a picture or follow a link only if it is on the
// web, so the README's own need the address at which the repository is hosted.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { packageRoot } from "../shared/src/assets";

const OFFLINE_PAGE = "dist/front-page.md";

/** The README without the pictures and links that would be dead. Its table of pages gives way to the command. */
export function offlinePage(readme: string): string {
  return readme
    .replaceAll("\r\n", "\n")
    .replace(/^!\[.*\]\((?!https:).*\)\n+/gm, "")
    .replace(/\[([^\]\n]*)\]\((?!https:)[^)\s]*\)/g, "$1")
    .replace(
      /(?<=^## Documentation\n\n)(?:\|.*\n)+/m,
      "Run **Portent: Open the Manual** from the Command Palette for the guide and the reference.\n",
    );
}

async function main() {
  const { values } = parseArgs({ options: { "base-url": { type: "string" }, "images-url": { type: "string" } } });
  const { "base-url": baseContentUrl, "images-url": baseImagesUrl } = values;
  const cwd = packageRoot();
  const isHosted = baseContentUrl !== undefined;
  if (!isHosted) writeFileSync(join(cwd, OFFLINE_PAGE), offlinePage(readFileSync(join(cwd, "README.md"), "utf8")));
  const { createVSIX } = await import("@vscode/vsce");
  await createVSIX({
    cwd,
    packagePath: join(cwd, "portent.vsix"),
    readmePath: isHosted ? "README.md" : OFFLINE_PAGE,
    allowMissingRepository: true,
    baseContentUrl,
    baseImagesUrl,
  });
}

if (require.main === module) {
  main().catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  });
}
