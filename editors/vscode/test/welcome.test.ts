// What a newcomer meets in a real VS Code with no folder open: the walkthrough, the examples, the
// commands that run a file, and the colours.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import type { Locator } from "playwright-core";
import { contrast, distance, lookOf } from "./colours";
import { attempts, eventually, withWorkbench, type Workbench } from "./workbench";

const RESULTS = '.monaco-editor[data-uri^="nominal-results:"] .view-lines';
const UNTITLED = '.monaco-editor[data-uri^="untitled:"]';

/** Unfolds a step of the walkthrough, and presses its button or link until `outcome` shows. */
async function follow(
  workbench: Workbench,
  step: string,
  link: string,
  outcome: Locator,
): Promise<void> {
  const box = workbench.page.locator(`.getting-started-step[data-step-id$="#${step}"]`);
  await workbench.retry(async (timeout) => {
    await box.locator(".step-title").click({ timeout });
    await box.getByText(link, { exact: true }).click({ timeout });
  }, outcome);
}

/** Closes all editors, and then opens an untitled one with `text`. */
async function startAfresh(workbench: Workbench, text: string): Promise<void> {
  const { page } = workbench;
  const discard = page.getByRole("button", { name: "Don't Save" });
  const empty = page.locator(".part.editor > .content.empty");
  await attempts(async (timeout) => {
    if (await discard.isVisible()) await discard.click({ timeout });
    else await workbench.run("View: Close All Editor Groups", timeout);
    await discard.or(empty).first().waitFor({ timeout });
    assert(await empty.isVisible());
  });
  await workbench.runUntil("File: New Untitled Text File", page.locator(`${UNTITLED}.focused`));
  await page.keyboard.insertText(text);
}

async function chooseTheme(workbench: Workbench, name: string, file: string): Promise<void> {
  const { page } = workbench;
  const row = page.locator(".quick-input-list .monaco-list-row", { hasText: `Default ${name}` });
  const themed = page.locator(`.monaco-workbench[class*="${file}"]`);
  await workbench.retry(async (timeout) => {
    await workbench.run("Preferences: Color Theme", timeout);
    await row.first().click({ timeout });
  }, themed);
}

async function checkColours(workbench: Workbench): Promise<void> {
  const captures = workbench.page.locator(".view-line", { hasText: "captures" });
  const wrap = workbench.page.locator(".view-line", { hasText: "wrap" });
  const bound = await lookOf(captures, "x");
  const free = await lookOf(captures, "b");
  const tied = await lookOf(captures, "a");
  const closing = await lookOf(wrap, "z");
  const others = await Promise.all(
    ["t", "def", "new", "Lam", "Term", "wrap"].map((text) => lookOf(wrap, text)),
  );

  const atoms = [bound, free, tied];
  for (const atom of atoms) {
    assert(contrast(atom) >= 4.5, `${atom.colour} is faint on ${atom.background}`);
    for (const other of [...atoms, ...others].filter((it) => it !== atom))
      assert(distance(atom, other) >= 30, `${atom.colour} is too like ${other.colour}`);
  }
  assert(tied.isUnderlined && !bound.isUnderlined && !free.isUnderlined);
  assert.deepEqual(closing, { ...bound, isItalic: true });
}

// Each case starts from what the one before has left.
const CASES: Record<string, (workbench: Workbench) => Promise<void>> = {
  async "opens the tour from the walkthrough, with its results"(workbench) {
    const { page } = workbench;
    await workbench.runUntil("Nominal: Get Started", page.getByText("Open the Tour"));
    const picture = page.frameLocator("iframe.webview").frameLocator("#active-frame");
    await picture.locator("svg", { hasText: "T-Lam" }).waitFor();
    const hint = page.locator(`${UNTITLED} .view-line`, { hasText: /⇒\s`λb1:ι\.\sb\sb1`/ });
    await follow(workbench, "example", "Open the Tour", hint);
  },

  async "evaluates the item at the cursor"(workbench) {
    const results = workbench.page.locator(RESULTS, { hasText: /λb1:ι\.\sb\sb1/ });
    await follow(workbench, "results", "Evaluate a Substitution", results);
    assert.doesNotMatch(await results.innerText(), /\?T/);
    await workbench.page.locator('.complete[data-done-step-id$="#results"]').waitFor();
    assert.equal(await workbench.page.locator(".complete[data-done-step-id]").count(), 2);
  },

  async "renames, and says that a binder has moved"(workbench) {
    const input = workbench.page.locator(".rename-box input.rename-input:focus");
    const renamed = workbench.page.locator(".view-line", { hasText: /`λy:ι\.\sλy1:ι\.\sy`/ });
    await workbench.retry(async (timeout) => {
      if (await renamed.isVisible()) return;
      await follow(workbench, "rename", "Start the Rename", input);
      await input.fill("y", { timeout });
      await input.press("Enter", { timeout });
    }, renamed);
    await workbench.sees(".notification-toast", /`y` to `y1`/);
  },

  async "draws a derivation beside the one copy of the tour"(workbench) {
    const { page } = workbench;
    await follow(workbench, "view", "Draw a Derivation", page.locator(".tab", { hasText: "Live" }));
    await eventually(async () => {
      const counts = page.frames().map((it) => it.locator(".live-focus .derivation").count());
      assert((await Promise.all(counts)).some((count) => count > 0));
    });
    assert.equal(await page.locator(".tab", { hasText: "A first look" }).count(), 1);
    await workbench.sees(".tab.active", "A first look");
  },

  async "tests the lemma, and finds a counterexample once a rule is wrong"(workbench) {
    const { page } = workbench;
    const result = (icon: string): Locator =>
      page.locator(".test-output-peek-tree .monaco-list-row", {
        hasText: "preservation",
        has: page.locator(`.codicon-testing-${icon}-icon`),
      });
    await follow(workbench, "lemma", "Test the Lemma", result("passed"));

    const premise = page.locator(`${UNTITLED}.focused .view-line`, { hasText: /`Γ\s⊢\sM\sN\s:/ });
    await follow(workbench, "lemma", "go to T-App", premise);
    await workbench.sees('[id="status.editor.selection"]', /Col 29\b/);
    await page.keyboard.press("Delete");
    await page.keyboard.insertText("B");
    await workbench.runUntil("Nominal: Test File", result("failed"));
  },

  async "says when there is nothing to evaluate or test"(workbench) {
    const toast = (hasText: string): Locator =>
      workbench.page.locator(".notification-toast", { hasText });
    await startAfresh(workbench, "def one = 1\n");
    await workbench.runUntil("Nominal: Evaluate", toast("Nothing to evaluate"));
    await workbench.runUntil("Nominal: Test File", toast("Nothing to test"));
  },

  async "evaluates the whole file from the editor's title, and cuts nothing"(workbench) {
    const { page } = workbench;
    await page.keyboard.insertText(`eval "${"long ".repeat(40)}" :: ["end"]\neval missing\n\n`);
    const results = page.locator(RESULTS, { hasText: /No\sresult/ });
    await workbench.clickUntil(page.getByRole("button", { name: /^Evaluate/ }), results);
    await workbench.sees(RESULTS, /,\s*"end",?\s*\]/);
  },

  async "cancels an evaluation that does not end"(workbench) {
    const { page } = workbench;
    await page.keyboard.insertText("def spin(n: Int): Int = spin(n)\neval spin(0)");
    const progress = page.locator(".notification-toast", { hasText: "Evaluating" });
    await workbench.runUntil("Nominal: Evaluate", progress);
    await progress.getByRole("button", { name: "Cancel" }).click();
    await progress.waitFor({ state: "detached" });
    assert.doesNotMatch(await page.locator(RESULTS).innerText(), /spin/);
  },

  async "colours bound, free and tied atoms apart from all else"(workbench) {
    const source = ["terms.nom", "colours.nom"].map((name) =>
      fs.readFileSync(`../fixtures/${name}`, "utf8").replace(/^import.*/, ""),
    );
    await startAfresh(workbench, source.join(""));
    for (const [name, file] of Object.entries({
      "Dark Modern": "dark_modern",
      "Light Modern": "light_modern",
    })) {
      await chooseTheme(workbench, name, file);
      await eventually(() => checkColours(workbench));
    }
  },

  async "opens a chosen example, in the colour that the user has set"(workbench) {
    const { page } = workbench;
    const row = page.locator(".quick-input-list .monaco-list-row", { hasText: "nothing but" });
    await workbench.runUntil("Nominal: Open Example", row);
    await row.click();
    await workbench.sees('[id="status.editor.mode"]', "Lambda Calculus");
    await eventually(async () => {
      const { colour } = await lookOf(page.locator(".view-line"), "x");
      assert.equal(colour, "rgb(1, 2, 3)");
    });
  },

  async "gives each language its icon"(workbench) {
    for (const language of ["nominal", "lambda"]) {
      const label = workbench.page.locator(`.tab .${language}-lang-file-icon`);
      const image = await label.evaluate((it) => getComputedStyle(it, "::before").backgroundImage);
      assert.match(image, new RegExp(`${language}-light\\.svg`));
      assert((await workbench.page.request.get(image.slice('url("'.length, -2))).ok());
    }
  },
};

const SETTINGS = {
  "editor.semanticTokenColorCustomizations": { rules: { "*.bound:lambda": "#010203" } },
  // A user's rules for other things must not take the place of the extension's.
  "editor.tokenColorCustomizations": { textMateRules: [{ scope: "comment", settings: {} }] },
  "files.defaultLanguage": "nominal",
  "nominal.fuel": 0,
  "nominal.test.seconds": 1,
  // After its animation, a step would take the keyboard back from a test's quick click.
  "workbench.reduceMotion": "on",
};

void test("with no folder", async (suite) => {
  await withWorkbench({ noFolder: true, settings: SETTINGS }, async (workbench) => {
    await workbench.page.setViewportSize({ width: 1600, height: 1000 });
    // A palette opened before the extension is read lacks its commands. Its icons are a sign.
    await workbench.page.waitForFunction(() =>
      Array.from(document.querySelectorAll("style")).some((it) =>
        it.innerHTML.includes("nominal-lang-file-icon"),
      ),
    );
    for (const [name, body] of Object.entries(CASES)) await suite.test(name, () => body(workbench));
  });
});
