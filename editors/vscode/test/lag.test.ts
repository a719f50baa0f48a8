// A real VS Code that gets the server's messages late, as on a busy machine or a remote one.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { variable, withWorkbench } from "./workbench";

const LAG_MS = 1000;

const FILES = {
  "late-server.cjs": `#!/usr/bin/env node
const { spawn } = require("node:child_process");
const server = spawn(${JSON.stringify(variable("NOMINAL"))}, ["lsp"], { stdio: ["inherit", "pipe", "inherit"] });
server.stdout.on("data", (data) => setTimeout(() => process.stdout.write(data), ${String(LAG_MS)}));
`,
  "broken.nom": "eval missing\n",
};

void test("a squiggle stays if a key overtakes a file's first report", async () => {
  const options = { settings: { "nominal.server.path": "./late-server.cjs" }, files: FILES };
  await withWorkbench(options, async (workbench) => {
    const { page } = workbench;
    await workbench.open("fresh.nom");
    await workbench.sees('.explorer-item[aria-label*="broken.nom • 1 problem"]');
    await workbench.open("broken.nom");
    const squiggle = page.locator('[data-uri$="/broken.nom"] .squiggly-error');
    await squiggle.waitFor();

    // The server has answered by now, and has withdrawn what it pushed for the closed file.
    await sleep(LAG_MS / 4);
    await page.keyboard.press("Control+End");
    for (const key of "-- typed while the report is on its way") {
      await page.keyboard.type(key, { delay: LAG_MS / 20 });
      assert.notEqual(await squiggle.count(), 0);
    }
  });
});
