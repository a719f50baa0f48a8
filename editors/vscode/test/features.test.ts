// The packaged extension and its bundled server in a real VS Code, through a user's keys.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import type { Locator } from "playwright-core";
import { attempts, withWorkbench, type Workbench } from "./workbench";

/** Renames at the cursor, until `file` holds `outcome`. */
async function rename(
  workbench: Workbench,
  name: string,
  file: string,
  outcome: string,
): Promise<void> {
  const input = workbench.page.locator(".rename-box input.rename-input:focus");
  await attempts(async (timeout) => {
    if (workbench.holds(file, outcome)) return;
    await workbench.page.keyboard.press("F2");
    await input.fill(name, { timeout });
    await input.press("Enter", { timeout });
    await workbench.saved(file, outcome, timeout);
  });
}

/** Takes the first suggestion in an empty `match` on a `Term`, which should be all its arms. */
async function completeArms(workbench: Workbench): Promise<void> {
  const arms = workbench.page.locator(".suggest-widget .focused", { hasText: /^Var\(.*App\(/ });
  await workbench.pressUntil("Control+Space", arms);
  await workbench.page.keyboard.press("Tab");
}

/** Clicks on the code `not-fresh` until its page shows, rendered, and closes that again. */
async function readExplanation(
  workbench: Workbench,
  place: Locator,
  command: string,
): Promise<void> {
  const { page } = workbench;
  const link = place.locator("a", { hasText: "not-fresh" }).first();
  const tab = page.locator(".tab.active", { hasText: "not-fresh.md" });
  await workbench.retry(async (timeout) => {
    if (await tab.isVisible()) return;
    await workbench.run(command, timeout);
    await link.click({ timeout });
  }, tab);

  const preview = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await preview.locator("h1 code", { hasText: "not-fresh" }).waitFor();
  await tab.getByRole("button", { name: /^Close/ }).click();
  await tab.waitFor({ state: "detached" });
}

const CASES: Record<string, (workbench: Workbench) => Promise<void>> = {
  async "shows a freshness error"(workbench) {
    await workbench.open("fresh.nom");
    await workbench.sees(".squiggly-error");
    await workbench.pressUntil(
      "F8",
      workbench.page.locator(".marker-widget", { hasText: "not-fresh" }),
    );
  },

  async "opens a code's page rendered, from the hover and from the Problems view"(workbench) {
    const { page } = workbench;
    await workbench.open("fresh.nom");
    await workbench.moveTo(3, 8);
    await readExplanation(workbench, page.locator(".monaco-hover"), "Show or Focus Hover");
    const problems = page.locator(".markers-panel");
    await readExplanation(workbench, problems, "Problems: Focus on Problems View");
    await page.keyboard.press("Control+J");
    await problems.waitFor({ state: "hidden" });
  },

  async "keeps a squiggle during typing"(workbench) {
    await workbench.open("busy.nom");
    const squiggle = workbench.page.locator('[data-uri$="/busy.nom"] .squiggly-error');
    await squiggle.waitFor();
    await workbench.page.keyboard.press("Control+End");
    for (const key of "-- typed while the search goes on") {
      await workbench.page.keyboard.type(key, { delay: 30 });
      assert.notEqual(await squiggle.count(), 0);
    }
  },

  async "marks a closed file that an edit breaks, until it is mended"(workbench) {
    const mark = workbench.page.locator('.explorer-item[aria-label*="user.nom • 1 problem"]');
    await workbench.open("base.nom");
    await workbench.moveTo(1, 8);
    await workbench.page.keyboard.type("s");
    await mark.waitFor();
    await workbench.page.keyboard.press("Backspace");
    await mark.waitFor({ state: "detached" });
  },

  async hovers(workbench) {
    await workbench.open("fresh.nom");
    await workbench.moveTo(3, 13);
    const hover = workbench.page.locator(".monaco-hover", {
      hasText: "Applies one free atom to another.",
    });
    await workbench.runUntil("Show or Focus Hover", hover);
  },

  async "goes to a definition in another file"(workbench) {
    await workbench.open("fresh.nom");
    await workbench.moveTo(3, 13);
    await workbench.pressUntil("F12", workbench.cursorAt(5, 5));
    await workbench.sees(".tab.active", "terms.nom");
  },

  async "opens the prelude read-only, with hovers and no problems"(workbench) {
    const { page } = workbench;
    await workbench.open("lists.nom");
    await workbench.moveTo(1, 7);
    const editor = page.locator('.monaco-editor.focused[data-uri$="/prelude.nom"]');
    await workbench.pressUntil("F12", editor);

    const file = decodeURIComponent(
      new URL((await editor.getAttribute("data-uri")) ?? "").pathname,
    );
    assert(file.startsWith(workbench.cache), file);
    assert.equal(fs.statSync(file).mode & 0o222, 0);
    const lines = fs.readFileSync(file, "utf8").split("\n");
    await workbench
      .cursorAt(lines.findIndex((it) => it.startsWith("def length<")) + 1, 5)
      .waitFor();

    const refusal = page.locator(".monaco-editor-overlaymessage", { hasText: "read-only" });
    await workbench.pressUntil("x", refusal);
    const hover = editor.locator(".monaco-hover", { hasText: "How many elements" });
    await workbench.runUntil("Show or Focus Hover", hover);
    assert.equal(await editor.locator('[class*="squiggly-"]').count(), 0);
  },

  async "completes an empty match with all its arms"(workbench) {
    await workbench.open("arms.nom");
    await workbench.moveTo(4, 3);
    await completeArms(workbench);
    await workbench.page.keyboard.type("1");
    await workbench.saved(
      "arms.nom",
      "{\n  Var(x) -> 1,\n  App(t1, t2) -> _,\n  Lam(x. body) -> _,\n}",
    );
  },

  async "completes an empty match on one line"(workbench) {
    await workbench.open("inline.nom");
    await workbench.moveTo(3, 36);
    await completeArms(workbench);
    for (const arm of ["Var(x) -> _", "App(t1, t2) -> _", "Lam(x. body) -> _"]) {
      await workbench.saved("inline.nom", arm);
    }
  },

  async "renames, and moves a capturing binder away"(workbench) {
    await workbench.open("constant.lam");
    await workbench.moveTo(1, 10);
    await rename(workbench, "y", "constant.lam", "const = \\y. \\y1. y\n");
  },

  async "renames over two files with one closed"(workbench) {
    await workbench.open("shared.nom");
    await workbench.moveTo(1, 6);
    await rename(workbench, "reply", "shared.nom", "def reply = 42");
    await workbench.saved("importer.nom", "assert reply == 42");
  },

  async "applies a quick fix"(workbench) {
    await workbench.open("undeclared.nom");
    await workbench.sees(".squiggly-error");
    await workbench.moveTo(3, 18);
    const fix = workbench.page.locator(".action-widget .monaco-list-row.focused", {
      hasText: /Declare the atom `?zz/,
    });
    await attempts(async (timeout) => {
      if (workbench.holds("undeclared.nom", "atom zz")) return;
      await workbench.page.keyboard.press("Control+.");
      await fix.waitFor({ timeout });
      await workbench.page.keyboard.press("Enter");
      await workbench.saved("undeclared.nom", "atom zz", timeout);
    });
    await workbench.page.locator(".squiggly-error").waitFor({ state: "detached" });
  },

  async formats(workbench) {
    await workbench.open("untidy.nom");
    const tidy = workbench.page.locator(".view-line", { hasText: /pair\s=/ });
    await workbench.runUntil("Format Document", tidy);
    await workbench.saved("untidy.nom", "def pair = (1, 2)\n");
  },

  async "shows the conditions that a rule implies, and a query's answer"(workbench) {
    await workbench.open("typing.nom");
    await workbench.sees(".view-line", /Arrow\(A,\sB\)\).*where\sx\s#\sΓ/);
    await workbench.sees(".view-line", /\?T\s:=\sArrow\(Base,\sBase\)/);
  },

  // The results stay off for the cases after this one.
  async "shows results, and follows a change of settings"(workbench) {
    await workbench.open("binders.nom");
    const result = workbench.page.locator(".view-line", { hasText: /App\(Var\(b\),\sVar\(a\)\)/ });
    await result.waitFor();
    // VS Code misses a change that comes before it watches the file.
    const settings = path.join(workbench.folder, ".vscode/settings.json");
    await attempts(async (timeout) => {
      fs.writeFileSync(settings, '{ "nominal.inlayHints.results": false }');
      await result.waitFor({ state: "detached", timeout });
    });
  },

  async "lists α-equivalent terms from a code lens"(workbench) {
    await workbench.open("twins.lam");
    // Each definition's lens lists the other one, and the page holds the lenses in no fixed order.
    const lens = workbench.page.locator('[data-uri$="/twins.lam"] .codelens-decoration a').first();
    const list = workbench.page.locator(".peekview-widget .ref-tree", {
      hasText: /(two|twice) = /,
    });
    await workbench.clickUntil(lens, list);
  },

  async "starts a new line after a name that is complete"(workbench) {
    await workbench.open("constant.lam");
    await workbench.page.keyboard.press("Control+End");
    await workbench.page.keyboard.type("id = \\t. t");
    // Not Ctrl+Space: Enter always takes from a list that was asked for.
    await workbench.retry(
      async () => {
        await workbench.page.keyboard.press("Backspace");
        await workbench.page.keyboard.type("t");
      },
      workbench.page.locator(".suggest-widget .focused", { hasText: /^t/ }),
    );
    await workbench.page.keyboard.type("\nid");
    await workbench.saved("constant.lam", "id = \\t. t\nid");
  },

  async "shows a derivation on hover"(workbench) {
    await workbench.open("typing.nom");
    await workbench.moveTo(13, 2);
    const tree = workbench.page.locator(".monaco-hover", { hasText: /\[T-Lam\].*└─\s\[T-Var\]/s });
    await workbench.runUntil("Show or Focus Hover", tree);
  },

  async "lists rules under their relation, and named assertions"(workbench) {
    await workbench.open("typing.nom");
    const rows = workbench.page.locator(".quick-input-list .monaco-list-row");
    await workbench.pressUntil("Control+Shift+O", rows.filter({ hasText: /T-Lam\s*of/ }));
    await rows.filter({ hasText: "untyped" }).waitFor();
  },

  async "indents a rule as it is typed, and puts signs in its conclusion"(workbench) {
    await workbench.open("typed.nom");
    const { keyboard } = workbench.page;
    // VS Code may not outdent when keys come faster than a person's.
    await attempts(async (timeout) => {
      await keyboard.press("Control+A");
      await keyboard.type("rule T-1\np(1)\n---\np(2)\nrule c\n---\n`p`\nrule b --- p(\\Gamma ", {
        delay: 100,
      });
      await workbench.saved(
        "typed.nom",
        "rule T-1\n  p(1)\n  ---\n  p(2)\nrule c\n  ---\n  `p`\nrule b --- p(Γ ",
        timeout,
      );
    });
  },

  async "comments a rule out and in again, with its bar whole"(workbench) {
    await workbench.open("comment.nom");
    await workbench.page.keyboard.press("Control+A");
    await workbench.page.keyboard.press("Control+/");
    await workbench.saved("comment.nom", "-- rule a\n--   ----\n--   p(1)");
    await workbench.page.keyboard.press("Control+/");
    await workbench.saved("comment.nom", "rule a\n  ----\n  p(1)");
  },

  async "writes a rule from its snippet"(workbench) {
    await workbench.open("snippet.nom");
    await workbench.insertSnippet("rule", "An inference rule");
    await workbench.saved(
      "snippet.nom",
      "rule label\n  premises\n  ----------------\n  relation()",
    );
  },

  async "pairs backticks, and completes names and expands signs between them"(workbench) {
    const { page } = workbench;
    await workbench.open("quoting.nom");
    await page.keyboard.press("Control+End");
    await page.keyboard.type("eval `\\lambda x:\\iota. identi");
    // Not Ctrl+Space: the list should come by itself, as it would not in a string.
    await workbench.retry(
      async () => {
        await page.keyboard.press("Backspace");
        await page.keyboard.type("i");
      },
      page.locator(".suggest-widget .focused", { hasText: "identity" }),
    );
    await page.keyboard.press("Tab");
    await workbench.saved("quoting.nom", "eval `λx:ι. identity`");
  },

  async "writes a notation from its snippet"(workbench) {
    await workbench.open("declaring.nom");
    await workbench.insertSnippet("notation", "A notation");
    await workbench.saved("declaring.nom", "notation Name(M, N) = `M + N` left 5");
  },

  async "checks an untitled buffer"(workbench) {
    const buffer = workbench.page.locator('.monaco-editor.focused[data-uri^="untitled:"]');
    await workbench.runUntil("File: New Untitled Text File", buffer);
    await workbench.page.keyboard.insertText("assert 1 == 2");
    await workbench.sees('[data-uri^="untitled:"] .squiggly-error');
  },
};

const FILES = {
  ".vscode/settings.json": "{}",
  "arms.nom": 'import "terms.nom"\n\ndef size(t: Term): Int = match t {\n  \n}\n',
  "inline.nom": 'import "terms.nom"\n\ndef size(t: Term): Int = match t {  }\n',
  "typed.nom": "",
  "snippet.nom": "",
  "declaring.nom": "",
  "quoting.nom": 'import "notation.nom"\n\ndef identity = `λx:ι. x`\n',
  "comment.nom": "rule a\n  ----\n  p(1)",
  "base.nom": "def one = 1\n",
  "user.nom": 'import "base.nom"\n\neval one\n',
  "busy.nom":
    'import "terms.nom"\n\neval missing\nassert forall (t: Term, u: Term). t[a := u] == t[a := u]\n',
};

void test("with the bundled server", async (suite) => {
  const options = { settings: { "files.defaultLanguage": "nominal" }, files: FILES };
  await withWorkbench(options, async (workbench) => {
    for (const [name, body] of Object.entries(CASES)) {
      await suite.test(name, () => body(workbench));
      await workbench.page.keyboard.press("Escape");
    }
  });
});
