// The packaged extension in real VS Code. Each test goes on from where the one before left the editor.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { COUNT, DEMO } from "../../../server/test/support/programs";
import { packageRoot } from "../../../shared/src/assets";
import { NEWEST, OLDEST } from "./install";
import { persist, Workbench } from "./workbench";

const MARKUP = "<img src=x onerror=alert(1)>";
const FILES = {
  "main.rs": DEMO.replace("&mut n;", `&mut n; // ${MARKUP}`),
  "count.rs": `${COUNT}\n#[trusted]\nfn oracle() {}\n`,
};

describe("the .vsix", () => {
  it("is under 15 MB", () => {
    assert.ok(statSync(join(packageRoot(), "portent.vsix")).size < 15e6);
  });
});

for (const release of [NEWEST, OLDEST]) {
  describe(`VS Code ${release.vscode}`, function () {
    this.timeout(600_000);
    this.bail(true);
    let code: Workbench;
    const gutter = (mark: string) =>
      persist(async () => {
        const images = await code.editor
          .locator(".glyph-margin-widgets > *")
          .evaluateAll((marks) => marks.map((element) => getComputedStyle(element).backgroundImage));
        assert.match(images.join(), new RegExp(`${mark}\\.svg`));
      });

    before(() => (code = new Workbench()).start(release, FILES, { "portent.infer": false }));
    afterEach(async function () {
      if (this.currentTest?.state !== "failed") return;
      const folder = join(packageRoot(), ".cache");
      mkdirSync(folder, { recursive: true });
      await code.page.screenshot({ path: join(folder, `failure-${release.vscode}.png`) });
    });
    after(() => code.stop());

    it("shows lenses, a resolve point, a gutter mark and the status of a function that verifies", async () => {
      await code.lens("✓ 2/2 goals").waitFor();
      await code.lens("Verify function").waitFor();
      await code.lens("✓ postcondition").waitFor();
      await code.editor.locator(".view-line", { hasText: "^r = *r" }).waitFor();
      await code.status("Portent 1/1").waitFor();
      await gutter("proved");
    });

    it("shows the values of a borrow in a hover", async () => {
      const hover = await code.hover("*|r += 1", "borrows n");
      assert.match(await hover.innerText(), /\^r\s+old\(n\)\s\+\s1/);
    });

    it("underlines a mistake as it is typed", async () => {
      await code.goTo(5, 12);
      await code.page.keyboard.type("0");
      await code.squiggles.first().waitFor();
      await code.lens("✗ 1/2 goals").waitFor();
      await code.status("Portent 0/1").waitFor();
      await gutter("failing");
      await code.hover("ensures(re|sult", /n\s=\s\d+/);
    });

    it("opens the failing goal in the panel from its lens", async () => {
      await code.lens("✗ postcondition").click();
      await code.panel.locator(".goal.refuted.selected .counterexample", { hasText: /n = \d+/ }).waitFor();
    });

    it("draws the borrow's timeline, and keeps markup in the source as text", async () => {
      await code.panel.locator(".legend li", { hasText: "r borrows n" }).waitFor();
      await code.panel.locator('.row[data-line="4"]:has(.resolve)', { hasText: "^r = old(n) + 10" }).waitFor();
      await code.panel.locator('.row[data-line="3"]:has(.write)', { hasText: MARKUP }).waitFor();
      assert.equal(await code.panel.locator("img").count(), 0);
      const policy = await code.panel.locator("meta[http-equiv]").getAttribute("content");
      assert.match(policy ?? "", /^default-src 'none'(?!.*unsafe)/);
    });

    it("moves the cursor from the timeline with the keyboard, and follows it", async () => {
      await code.panel.locator('.row[data-line="3"]').press("ArrowDown");
      await code.editor.locator(".active-line-number", { hasText: "5" }).waitFor();
      await code.panel.locator('.row[data-line="4"][aria-current]:focus').waitFor();
      await code.panel.locator(".variables tr", { hasText: /\*r.*old\(n\) \+ 10/ }).waitFor();
      await code.panel.locator(".known-facts button", { hasText: "requires" }).first().press("Enter");
      await code.status("Ln 1,").waitFor();
    });

    it("takes the squiggle away when the mistake is undone", async () => {
      await code.goTo(5, 13);
      await code.page.keyboard.press("Backspace");
      await code.lens("✓ 2/2 goals").waitFor();
      await code.squiggles.first().waitFor({ state: "detached" });
      await code.panel.locator(".verdict.proved").waitFor();
    });

    it("repairs a loop with a quick fix", async () => {
      await code.openFile("count.rs");
      await code.squiggles.first().waitFor();
      await code.goTo(1, 13);
      await code.applyQuickFix(/invariant/);
      await code.lens("✓ invariant").waitFor();
      await code.squiggles.first().waitFor({ state: "detached" });
    });

    it("lists verified and trusted functions in the summary", async () => {
      await code.command("Portent: Show Workspace Summary");
      for (const name of [/^Verified/, /^count.*count\.rs:/, /^oracle.*assumed by 0 proofs/]) {
        await code.page.locator(".customview-tree .monaco-list-row", { hasText: name }).waitFor();
      }
    });

    it("verifies the walkthrough's example after a restart", async () => {
      await code.command("Portent: Restart Server");
      await code.command("Portent: Open an Example");
      await code.status("Portent 3/3").waitFor();
    });

    // The rest is slow, and exercises VS Code's own views more than the extension's API.
    if (release !== NEWEST) return;

    it("opens a step's program beside the walkthrough, and its error's explanation from the hover", async () => {
      await code.command("View: Close Editors in Other Groups");
      await code.command("View: Close Primary Side Bar");
      await code.command("Welcome: Open Walkthrough");
      await code.page.locator(".quick-input-list .monaco-list-row", { hasText: "with Portent" }).click();
      const step = code.page.locator(".getting-started-step", { hasText: "Read a failure" });
      await step.click();
      await step.locator(".monaco-button").click();
      const hover = await code.hover("re|sult >= c", "does not hold");
      assert.ok(await step.isVisible());
      await hover.locator("a.code-link").click();
      const heading = readFileSync(join(packageRoot(), "docs", "errors.md"), "utf8")
        .split("\n")
        .indexOf("## postcondition");
      await code.page.locator(".tab.active", { hasText: "errors.md" }).waitFor();
      await code.status(`Ln ${heading + 1},`).waitFor();
    });

    it("shows the manual, with its links and pictures", async () => {
      await code.command("View: Close Editors in Other Groups");
      await code.command("Portent: Open the Manual");
      for (const name of ["the guide", "A first contract"]) await code.panel.getByRole("link", { name }).click();
      const picture = code.panel.locator("img");
      await persist(async () => assert.ok(await picture.evaluate((image: HTMLImageElement) => image.naturalWidth)));
    });

    it("has no dead link or picture on its page in the Extensions view", async () => {
      await code.page.locator(".tab.active", { hasText: "Preview" }).click({ button: "middle" });
      await code.command("Extensions: Show Installed Extensions");
      await code.page.locator(".extension-list-item", { hasText: "Portent" }).click();
      await code.panel.getByText("Portent: Open the Manual").waitFor();
      assert.equal(await code.panel.locator("a:not([href]), img:not([src])").count(), 0);
    });
  });
}
