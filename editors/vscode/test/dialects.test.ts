// λ files in other dialects, and Elsa scripts, in a real VS Code.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { attempts, eventually, withWorkbench, type Workbench } from "./workbench";

const LINE_COMMENT = "Control+/";
const BLOCK_COMMENT = "Control+Shift+A";

/** Presses `key` on all of `line` until `file` holds `commented`, and then again to undo that. */
async function toggle(
  workbench: Workbench,
  file: string,
  key: string,
  line: number,
  commented: string,
): Promise<void> {
  const { keyboard } = workbench.page;
  const before = workbench.textOf(file);
  // A key that comes before the server's answer writes the sign of the file before.
  await attempts(async (timeout) => {
    await workbench.moveTo(line, 1);
    await keyboard.press("Shift+End");
    await keyboard.press(key);
    try {
      await workbench.saved(file, commented, timeout);
    } catch (error) {
      await keyboard.press("Control+z");
      throw error;
    }
  });
  await keyboard.press(key);
  await eventually(() => {
    assert.equal(workbench.textOf(file), before);
  });
}

/** The colour in which the editor first shows `text`. */
function colourOf(workbench: Workbench, text: RegExp): Promise<string> {
  const token = workbench.page.locator(".view-line > span > span", { hasText: text }).first();
  return token.evaluate((element) => getComputedStyle(element).color);
}

const CASES: Record<string, (workbench: Workbench) => Promise<void>> = {
  async "comments with `;` in a file that does"(workbench) {
    const file = "semicolons.lambda";
    await workbench.open(file);
    await toggle(workbench, file, LINE_COMMENT, 2, "\n; same =");
    await toggle(workbench, file, BLOCK_COMMENT, 2, "{- same = \\x. x -}");
  },

  async "comments with slashes in a file that does"(workbench) {
    const file = "slashes.lamb";
    await workbench.open(file);
    await toggle(workbench, file, LINE_COMMENT, 2, "\n// self =");
    await toggle(workbench, file, BLOCK_COMMENT, 3, "/* self (\\x. x) */");
  },

  async "comments an Elsa script as Elsa does"(workbench) {
    const file = "proofs.lc";
    await workbench.open(file);
    await toggle(workbench, file, LINE_COMMENT, 5, "  -- =b> plum");
    await toggle(workbench, file, BLOCK_COMMENT, 1, "{- let first = \\a b -> a -}");
  },

  async "follows an edit that changes the comments"(workbench) {
    const file = "twins.lam";
    await workbench.open(file);
    await workbench.page.keyboard.insertText("# Two of a kind.\n");
    await workbench.saved(file, "# Two of a kind.\n");
    await toggle(workbench, file, LINE_COMMENT, 2, "\n# twice =");
  },

  async "still pairs brackets once the comments have changed"(workbench) {
    await workbench.page.keyboard.press("Control+End");
    await workbench.page.keyboard.type("(");
    await workbench.saved("twins.lam", "\n()");
  },

  async "colours the comments and keywords that only the server knows"(workbench) {
    await workbench.open("colours.lam");
    await eventually(async () => {
      const comment = await colourOf(workbench, /usual/);
      const keyword = await colourOf(workbench, /^let$/);
      assert.notEqual(comment, keyword);
      assert.equal(await colourOf(workbench, /Lisp/), comment);
      assert.equal(await colourOf(workbench, /quit/), comment);
      assert.equal(await colourOf(workbench, /^print/), keyword);
    });
  },

  async "checks the steps of an Elsa script"(workbench) {
    await workbench.open("proofs.lc");
    await workbench.sees(".view-line", /=b>\splum.*✓\sok/);
    const problem = workbench.page.locator(".marker-widget", { hasText: "invalid-step" });
    await workbench.pressUntil("F8", problem);
    await workbench.cursorAt(9, 3).waitFor();
  },

  async "reads numerals once the setting asks for them"(workbench) {
    await workbench.open("numeral.lam");
    await workbench.sees('[data-uri$="/numeral.lam"] .squiggly-warning');
    const result = workbench.page.locator(".view-line", { hasText: /f\s\(f\sx\)/ });
    // VS Code misses a change that comes before it watches the file.
    const settings = path.join(workbench.folder, ".vscode/settings.json");
    await attempts(async (timeout) => {
      fs.writeFileSync(settings, '{ "nominal.dialect": ["numerals"] }');
      await result.waitFor({ timeout });
    });
  },

  async "writes a proof from its snippet"(workbench) {
    await workbench.open("snippet.lc");
    await workbench.insertSnippet("eval", "An Elsa proof");
    await workbench.saved("snippet.lc", "eval name :\n  term\n  =b> ");
  },
};

const FILES = {
  ".vscode/settings.json": "{}",
  "colours.lam": "-- usual\n; as in Lisp\nlet same = \\x. x\nprint same\n:quit\n",
  "numeral.lam": "(\\n. n) 2\n",
  "snippet.lc": "",
};

void test("in other dialects", async (suite) => {
  await withWorkbench({ files: FILES }, async (workbench) => {
    for (const [name, body] of Object.entries(CASES)) {
      await suite.test(name, () => body(workbench));
      await workbench.page.keyboard.press("Escape");
    }
  });
});
