// Takes the screenshots of the documentation, from the packaged extension in real VS Code.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { programsOf } from "../../../server/test/support/markdown";
import { packageRoot } from "../../../shared/src/assets";
import { nth } from "../../../shared/src/util";
import { NEWEST } from "./install";
import { Workbench } from "./workbench";

const read = (path: string) => readFileSync(join(packageRoot(), path), "utf8");
const program = (page: string, index: number) => nth(programsOf(read(`docs/guide/${page}.md`)), index).text;

const FILES = {
  "borrows.rs": read("examples/borrows.rs")
    .replace(/^\/\/.*\n/gm, "")
    .replace(/(?<=\n}\n)[^]*/, "")
    .replace("*r += 1", "*r += 2"),
  "middle.rs": program("first-contract", 0),
  "pair.rs": program("borrows", 1),
  "largest.rs": program("loops", 0),
};

async function takeAll(code: Workbench) {
  const resize = (width: number, height: number) => code.page.setViewportSize({ width, height });
  async function take(file: string) {
    // Lenses, hints and hovers fade in.
    await code.page.waitForTimeout(1500);
    await code.page.screenshot({ path: join(packageRoot(), "docs", file) });
  }

  await resize(1400, 570);
  await code.command("View: Close Primary Side Bar");
  await code.lens("✗ postcondition").click();
  await code.panel.locator(".counterexample").waitFor();
  await code.goTo(7, 6);
  await code.hover("*|r += 2", "borrows n");
  await take("images/editor.png");

  await resize(1280, 720);
  await code.openFile("pair.rs");
  await code.status("Portent 2/2").waitFor();
  await code.goTo(12, 6);
  await code.panel.locator(".legend", { hasText: "part" }).first().waitFor();
  await code.page.mouse.move(2, 2);
  await take("guide/images/timeline.png");

  await code.openFile("largest.rs");
  await code.status("Portent 1/1").waitFor();
  await code.goTo(5, 5);
  await code.panel.locator("summary", { hasText: "Inferred" }).waitFor();
  await resize(1400, 480);
  await code.hover("wh|ile", "invariant");
  await take("guide/images/inferred.png");

  await code.command("View: Close Editors in Other Groups");
  await resize(900, 340);
  await code.openFile("middle.rs");
  await code.command("Portent: Verify File");
  await code.hover("(a |+ b)", "overflow");
  await take("guide/images/overflow.png");
}

const code = new Workbench();
const settings = {
  "workbench.activityBar.location": "hidden",
  "editor.hover.above": false,
  "editor.lightbulb.enabled": "off",
};
void code
  .start(NEWEST, FILES, settings)
  .then(() => takeAll(code))
  .finally(() => code.stop());
