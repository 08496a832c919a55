// Real VS Code in a headless browser, with the packaged extension installed, and the gestures of a user.
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";
import { packageRoot } from "../../../shared/src/assets";
import { must } from "../../../shared/src/util";
import { install, onPath, type Release } from "./install";

const PATIENCE_MS = 90_000;

const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "chat.disableAIFeatures": true,
  "chat.commandCenter.enabled": false,
  "json.schemaDownload.enable": false,
  "extensions.ignoreRecommendations": true,
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.colorTheme": "Default Dark Modern",
  "breadcrumbs.enabled": false,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "editor.fontFamily": "DejaVu Sans Mono",
};

const BROWSER_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** Repeats a gesture until it works, since VS Code drops one that comes while it is busy. */
export async function persist<T>(attempt: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(250);
    }
  }
}

function portOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = "";
    server.stdout?.on("data", (chunk: Buffer) => {
      output += chunk.toString();
      const port = /listening on http:\/\/127\.0\.0\.1:(\d+)\//.exec(output)?.[1];
      if (port !== undefined) resolve(port);
    });
    server.on("exit", () => reject(new Error(`VS Code did not start:\n${output}`)));
  });
}

export class Workbench {
  readonly home = mkdtempSync(join(tmpdir(), "portent-vscode-"));
  readonly folder = join(this.home, "demo");
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;
  private tab: Page | undefined;

  get page() {
    return must(this.tab, "a started workbench");
  }

  /** Opens a folder that holds `files`, with the first of them in the editor. */
  async start(release: Release, files: Record<string, string>, settings: object = {}) {
    const { node, entry } = install(release);
    const data = join(this.home, "data");
    mkdirSync(join(data, "User"), { recursive: true });
    writeFileSync(join(data, "User", "settings.json"), JSON.stringify({ ...SETTINGS, ...settings }));
    mkdirSync(this.folder);
    for (const [name, text] of Object.entries(files)) writeFileSync(join(this.folder, name), text);

    const env = { PATH: process.env.PATH, HOME: this.home, EXTENSIONS_GALLERY: "{}" };
    const common = [entry, "--user-data-dir", data, "--extensions-dir", join(this.home, "extensions")];
    common.push("--disable-telemetry", "--disable-update-check");
    execFileSync(node, [...common, "--install-extension", join(packageRoot(), "portent.vsix")], { env, stdio: "pipe" });
    const serve = ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-workspace-trust", "--disable-proxy"];
    this.server = spawn(node, [...common, ...serve, "--disable-getting-started-override"], {
      env,
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
    });
    const host = `127.0.0.1:${await portOf(this.server)}`;

    this.browser = await chromium.launch({ executablePath: onPath("chromium"), args: BROWSER_FLAGS });
    this.tab = await this.browser.newPage({ viewport: { width: 1280, height: 800 } });
    this.page.setDefaultTimeout(PATIENCE_MS);
    const first = join(this.folder, must(Object.keys(files)[0]));
    const payload = JSON.stringify([["openFile", `vscode-remote://${host}${first}`]]);
    await this.page.goto(`http://${host}/?${new URLSearchParams({ folder: this.folder, payload }).toString()}`);
    await this.editor.locator(".view-line").first().waitFor();
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.pid !== undefined && this.server.exitCode === null) {
      const exited = once(this.server, "exit");
      process.kill(-this.server.pid, "SIGKILL");
      await exited;
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  get editor() {
    return this.page.locator(".editor-instance .monaco-editor[data-uri]").first();
  }

  get squiggles() {
    return this.editor.locator(".squiggly-error");
  }

  /** The webview that is open: the proof panel, a preview of Markdown, or the page of an extension. */
  get panel() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  lens(text: string | RegExp) {
    return this.editor.locator(".codelens-decoration a", { hasText: text }).first();
  }

  status(text: string | RegExp) {
    return this.page.locator(".statusbar-item", { hasText: text }).first();
  }

  /** The centre of the character after `|` in the first visible line that contains `place`. */
  private async point(place: string) {
    const line = this.editor.locator(".view-line", { hasText: place.replace("|", "") }).first();
    return await line.evaluate((element, marked) => {
      const text = element.textContent.replaceAll("\u00a0", " ");
      let offset = text.indexOf(marked.replace("|", "")) + Math.max(0, marked.indexOf("|"));
      const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      for (let node = walker.nextNode(); node instanceof Text; offset -= node.length, node = walker.nextNode()) {
        if (offset >= node.length) continue;
        const range = new Range();
        range.setStart(node, offset);
        range.setEnd(node, offset + 1);
        const { x, y, width, height } = range.getBoundingClientRect();
        if (width > 0) return { x: x + width / 2, y: y + height / 2 };
      }
      throw new Error(`\`${marked}\` is not on the screen`);
    }, place);
  }

  /** Moves the cursor with the keyboard, which lenses that come and go cannot disturb. Both count from 1. */
  async goTo(line: number, column: number) {
    await this.pick(`:${line}:${column}`, new RegExp(`line ${line}\\b`, "i"));
  }

  /** Hovers until the tooltip has the text. */
  hover(place: string, expected: string | RegExp): Promise<Locator> {
    return persist(async () => {
      const { x, y } = await this.point(place);
      await this.page.mouse.move(2, 2);
      await this.page.mouse.move(x, y, { steps: 5 });
      const hover = this.page.locator(".monaco-hover:visible", { hasText: expected });
      await hover.waitFor({ timeout: 5000 });
      return hover;
    });
  }

  /** Chooses an entry of the quick input that `query` opens. */
  async pick(query: string, entry: string | RegExp) {
    await persist(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(query, { timeout: 5000 });
      await this.page
        .locator(".quick-input-list .monaco-list-row", { hasText: entry })
        .first()
        .click({ timeout: 5000 });
    });
  }

  command(title: string) {
    return this.pick(`>${title}`, title);
  }

  async openFile(name: string) {
    await this.pick(join(this.folder, name), name);
    await this.page.locator(`.editor-instance .monaco-editor[data-uri$="${name}"]`).waitFor();
  }

  /** Opens the menu of quick fixes at the cursor, and gives the entry. */
  quickFix(title: string | RegExp): Promise<Locator> {
    // The request can get lost, and asking again restarts the search, so each wait is longer.
    let timeout = 4000;
    return persist(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+.");
      const entry = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
      await entry.waitFor({ timeout: (timeout *= 2) });
      return entry;
    });
  }

  async applyQuickFix(title: string | RegExp) {
    await this.quickFix(title);
    const focused = this.page.locator(".action-widget .monaco-list-row.focused", { hasText: title });
    await persist(async () => {
      if ((await focused.count()) > 0) return;
      await this.page.keyboard.press("ArrowDown");
      throw new Error("the quick fix cannot be selected");
    });
    await this.page.keyboard.press("Enter");
  }
}
