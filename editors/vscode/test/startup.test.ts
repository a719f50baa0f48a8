// Which server a real VS Code starts, and what works without one.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { attempts, variable, withWorkbench } from "./workbench";

void test("without a server", async (suite) => {
  const options = {
    settings: { "nominal.server.path": "/no/such/server" },
    files: { "empty.nom": "", "empty.lc": "", "spaces.nom": "", "spaces.lam": "" },
  };
  await withWorkbench(options, async (workbench) => {
    const { page } = workbench;

    async function complete(typed: string, suggestion: string): Promise<void> {
      await page.keyboard.type(typed);
      const row = page.locator(".suggest-widget .monaco-list-row.focused", { hasText: suggestion });
      // A busy VS Code may give up on the list. Typing the last letter again asks anew.
      await workbench.retry(async () => {
        await page.keyboard.press("Backspace");
        await page.keyboard.type(typed.slice(-1));
      }, row);
      await page.keyboard.press("Tab");
    }

    await suite.test("says what is wrong and what to do", async () => {
      await workbench.open("empty.nom");
      await workbench.sees(
        ".notification-toast",
        /"\/no\/such\/server", but no program is there. Correct it/,
      );
    });

    await suite.test("offers Unicode signs", async () => {
      await complete("\\new", "И");
      await page.keyboard.type("a");
      await workbench.saved("empty.nom", "И a");
      await workbench.open("empty.lc");
      await complete("\\lambda", "λ");
      await page.keyboard.type("f. \\x. f x");
      await workbench.saved("empty.lc", "λf. \\x. f x");
    });

    await suite.test("toggles a comment", async () => {
      // While suggestions show, the key means something else.
      await page.keyboard.press("Escape");
      await workbench.pressUntil("Control+/", page.locator(".view-line", { hasText: "--" }));
      await workbench.saved("empty.lc", "-- λf.");
    });

    await suite.test("puts a sign for its name at a space, however fast the keys", async () => {
      await workbench.open("spaces.nom");
      for (const delay of [0, 100]) {
        await page.keyboard.type(`${String(delay)} \\forall \\Gamma\\_1 \\new a \\iff b;\n`, {
          delay,
        });
        await workbench.saved("spaces.nom", `${String(delay)} ∀ Γ₁ И a ⇔ b;\n`);
      }
    });

    await suite.test("gives the name back on undo", async () => {
      await page.keyboard.type("\\Omega ");
      await workbench.saved("spaces.nom", "Ω ");
      await page.keyboard.press("Control+z");
      await page.keyboard.type("\\to ;\n");
      await workbench.saved("spaces.nom", "\\Omega → ;\n");
    });

    await suite.test("puts a sign at each cursor", async () => {
      await page.keyboard.type("1;\n2;");
      await page.keyboard.press("Shift+Alt+ArrowUp");
      await page.keyboard.type("\\Pi \\to x;");
      await workbench.saved("spaces.nom", "1;Π → x;\n2;Π → x;");
      await page.keyboard.press("Escape");
      await page.keyboard.press("Control+End");
    });

    await suite.test("leaves other backslashes alone at a space", async () => {
      const others = '\n\\fora \\foralls "\\to " -- \\to ;\n';
      await page.keyboard.type(`${others}\\to ;`);
      await workbench.saved("spaces.nom", `${others}→ ;`);
      await workbench.open("spaces.lam");
      await page.keyboard.type("\\to \\lambda x. x;", { delay: 100 });
      await workbench.saved("spaces.lam", "\\to \\lambda x. x;");
    });

    await suite.test("shows the log", async () => {
      // This VS Code lacks the native module that writes logs, so there is a view but no text.
      const view = page.locator('.output-view .monaco-editor[data-uri*="Nominal"]');
      await workbench.runUntil("Nominal: Show Log", view);
    });
  });
});

void test("a workspace chooses the server only once it is trusted", async () => {
  const files = {
    ".vscode/settings.json": JSON.stringify({ "nominal.server.path": "./own-server" }),
    "own-server": `#!/bin/sh\necho started >> "$(dirname "$0")/starts"\nexec "${variable("NOMINAL")}" "$@"\n`,
  };
  await withWorkbench({ files, untrusted: true }, async (workbench) => {
    await workbench.open("fresh.nom");
    await workbench.sees(".squiggly-error");
    assert(!fs.existsSync(path.join(workbench.folder, "starts")));

    const trust = workbench.page.getByRole("button", { name: /^Trust\b/ }).first();
    const restricted = workbench.page
      .locator(".statusbar-item", { hasText: "Restricted Mode" })
      .first();
    await workbench.clickUntil(restricted, trust);
    await attempts(async (timeout) => {
      if (await trust.isVisible()) await trust.click({ timeout });
      await workbench.saved("starts", "started\n", timeout);
    });

    await attempts(async (timeout) => {
      await workbench.run("Nominal: Restart Server", timeout);
      await workbench.saved("starts", "started\nstarted\n", timeout);
    });
  });
});
