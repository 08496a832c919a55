// Neovim as a second real client, set up by the snippet that the documentation gives.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { packageRoot } from "../../../shared/src/assets";
import { must } from "../../../shared/src/util";
import { PORTENT } from "../support/lsp-client";
import { DEMO } from "../support/programs";

const SESSION = `
local seen = {}
local ok, problem = pcall(function()
  vim.cmd("edit main.rs")
  assert(vim.wait(90000, function() return #vim.diagnostic.get(0) == 1 end, 50), "no diagnostic came")
  local diagnostic = vim.diagnostic.get(0)[1]
  seen.squiggle = vim.fn.getline(diagnostic.lnum + 1):sub(diagnostic.col + 1, diagnostic.end_col)
  local at = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 4, character = 5 } }
  for _, reply in pairs(vim.lsp.buf_request_sync(0, "textDocument/hover", at, 90000)) do
    seen.hover = reply.result.contents.value
  end
  vim.api.nvim_buf_set_lines(0, 4, 5, true, { "    *r += 1;" })
  seen.cleared = vim.wait(90000, function() return #vim.diagnostic.get(0) == 0 end, 50)
end)
if not ok then seen.problem = problem end
io.stdout:write(vim.json.encode(seen))
vim.cmd("qall!")
`;

describe("Neovim", () => {
  it("shows a squiggle and a hover, and drops the squiggle after an unsaved edit", function () {
    if (spawnSync("nvim", ["--version"]).error !== undefined) this.skip();
    const folder = mkdtempSync(join(tmpdir(), "portent-neovim-"));
    try {
      const manual = readFileSync(join(packageRoot(), "docs", "editor.md"), "utf8");
      writeFileSync(join(folder, "setup.lua"), must(/```lua\n([^]*?)```/.exec(manual)?.[1]));
      writeFileSync(join(folder, "session.lua"), SESSION);
      writeFileSync(join(folder, "main.rs"), DEMO.replace("+= 1", "+= 2").replace("ensures(", "ensures(/* 🦀 */ "));
      symlinkSync(PORTENT, join(folder, "portent"));
      const { stdout } = spawnSync("nvim", ["--headless", "--clean", "-n", "-S", "setup.lua", "-S", "session.lua"], {
        cwd: folder,
        env: { HOME: folder, PATH: [folder, process.env.PATH].join(delimiter) },
        encoding: "utf8",
        timeout: 170_000,
      });
      const { hover, ...rest } = JSON.parse(stdout) as { hover: string };
      assert.deepEqual(rest, { squiggle: "result@ == n@ + 1", cleared: true });
      assert.match(hover, /borrows n/);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });
});
