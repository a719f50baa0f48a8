// Assertions as tests, and the longer search of a property, in a real VS Code.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import type { Locator } from "playwright-core";
import { attempts, eventually, withWorkbench, type Options, type Workbench } from "./workbench";

type Cases = Record<string, (workbench: Workbench) => Promise<void>>;

const ROWS = ".test-explorer .monaco-list-row";

/** The row of the Testing view whose description starts with `text`, as in "sum (Passed". */
function row(workbench: Workbench, text: string): Locator {
  return workbench.page.locator(`${ROWS}[aria-label^="${text}"]`);
}

/** Waits for the Testing view to have these files, or with level 2 these assertions. */
async function expectRows(workbench: Workbench, level: number, names: string[]): Promise<void> {
  const rows = workbench.page.locator(`${ROWS}[aria-level="${String(level)}"]`);
  await eventually(async () => {
    // The page holds the rows in no fixed order.
    const shown: string[] = [];
    for (const one of await rows.all()) {
      const index = Number(await one.getAttribute("data-index", { timeout: 1000 }));
      shown[index] = (await one.getAttribute("aria-label", { timeout: 1000 })) ?? "";
    }
    assert.deepEqual(
      shown.flatMap((it) => it.replace(/ \(.*/, "")),
      names,
    );
  });
}

/** Clicks on what the click should replace by `outcome`, and so may be gone at a second attempt. */
async function toggle(target: Locator, outcome: Locator): Promise<void> {
  await attempts(async (timeout) => {
    if (await target.isVisible()) await target.click({ timeout });
    await outcome.waitFor({ timeout });
  });
}

/** Shows the Testing view, with the assertions of a file. */
async function expand(workbench: Workbench, file: string): Promise<void> {
  await workbench.runUntil("Testing: Focus on Test Explorer View", row(workbench, file));
  await toggle(
    row(workbench, file).locator(".collapsible.collapsed"),
    row(workbench, file).locator(".collapsible:not(.collapsed)"),
  );
}

async function runRow(workbench: Workbench, name: string, outcome: Locator): Promise<void> {
  await workbench.retry(async (timeout) => {
    await row(workbench, name).hover({ timeout });
    await row(workbench, name).locator(".action-label.codicon-testing-run-icon").click({ timeout });
  }, outcome);
}

/** The marks in the gutter, or those with one icon. */
function marks(workbench: Workbench, icon?: "run" | "passed" | "failed"): Locator {
  return workbench.page.locator(`.testing-run-glyph${icon ? `.codicon-testing-${icon}-icon` : ""}`);
}

/** Clicks in the gutter, beside the line that has `text`. */
async function clickMark(workbench: Workbench, text: RegExp): Promise<void> {
  const line = await workbench.page.locator(".view-line", { hasText: text }).boundingBox();
  const mark = await marks(workbench).first().boundingBox();
  assert(line && mark);
  await workbench.page.mouse.click(mark.x + mark.width / 2, line.y + line.height / 2);
}

function lens(workbench: Workbench, title: string): Locator {
  return workbench.page.locator(".codelens-decoration a", { hasText: title });
}

/** Puts text before all that the editor has. */
async function prepend(workbench: Workbench, text: string): Promise<void> {
  await workbench.moveTo(1, 1);
  await workbench.page.keyboard.insertText(text);
}

const LAWS = `import "terms.nom"

assert sum: 1 + 1 == 2
assert wrong: a # open
assert swaps: forall (t: Term). (a <-> a) t == t
assert same: forall (t: Term). t == open
assert empty: forall (n: Int). n != n => n == 0
assert broken: missing == 1
`;
const NAMES = ["sum", "wrong", "swaps", "same", "empty", "broken"];
const FILES = ["fresh.nom", "importer.nom", "laws.nom", "typing.nom"];

// Each case starts from what the one before has left.
const RUNS: Cases = {
  async "runs an assertion from the gutter, and shows its failure there"(workbench) {
    await workbench.open("laws.nom");
    await marks(workbench, "run").nth(5).waitFor();
    await workbench.retry(() => clickMark(workbench, /wrong/), marks(workbench, "failed"));
    await workbench.sees(".test-error-content-widget", "`a` is not fresh");
    assert.equal(await marks(workbench, "run").count(), 5);
  },

  async "lists assertions by file, closed ones too"(workbench) {
    await expand(workbench, "laws.nom");
    await expectRows(workbench, 1, FILES);
    await expectRows(workbench, 2, NAMES);
  },

  async "runs a property from the view, and says what its pass rests on"(workbench) {
    await runRow(workbench, "swaps", row(workbench, "swaps (Passed"));
    const evidence = /no\scounterexample\sin\s\d+\scases/;
    const output = workbench.page.locator(".xterm-rows", { hasText: evidence });
    await workbench.runUntil("Test: Show Output", output);
    await row(workbench, "sum (Not yet run").waitFor();
  },

  async "runs a file, and passes only what holds"(workbench) {
    await runRow(workbench, "laws.nom", row(workbench, "broken (Errored"));
    for (const result of ["sum (Passed", "wrong (Failed", "same (Failed", "empty (Errored"]) {
      await row(workbench, result).waitFor();
    }
    for (const message of ["this fails for t =", "vacuous: no case", "no verdict: unknown name"]) {
      await workbench.sees(".test-error-content-widget", message);
    }
    await row(workbench, "fresh.nom (Not yet run").waitFor();
  },

  async "runs all files"(workbench) {
    await workbench.runUntil("Test: Run All Tests", row(workbench, "typing.nom (Passed"));
    await row(workbench, "fresh.nom (Failed").waitFor();
    await row(workbench, "importer.nom (Passed").waitFor();
  },

  async "keeps results with their assertions as lines move, and marks them outdated"(workbench) {
    await prepend(workbench, "assert added: 1 == 2\n");
    await expectRows(workbench, 2, ["added", ...NAMES]);
    await row(workbench, "added (Not yet run").waitFor();
    await row(workbench, "wrong (Failed").waitFor();
    await row(workbench, "sum (Passed").locator(".computed-state.retired").waitFor();
  },

  async "runs the right assertion straight after an edit"(workbench) {
    // What was `added` gets another title, and a new assertion takes its line and its name.
    await workbench.moveTo(1, 13);
    await workbench.page.keyboard.insertText("2: 1 == 1 --");
    await workbench.page.keyboard.press("Control+Home");
    await workbench.page.keyboard.insertText("assert added: 1 == 2\n");
    const passed = row(workbench, "added2 (Passed");
    const failed = row(workbench, "added2 (Failed");
    await workbench.retry(() => clickMark(workbench, /added2/), passed.or(failed));
    await passed.waitFor();
    await row(workbench, "added (Not yet run").waitFor();
  },

  async "follows closed files as they are created, changed and deleted"(workbench) {
    const folder = path.join(workbench.folder, "more");
    const file = path.join(folder, "new.nom");
    fs.mkdirSync(folder);
    fs.writeFileSync(file, "assert early: 1 == 1\n");
    await row(workbench, "more/new.nom").waitFor();
    await expand(workbench, "more/new.nom");
    await row(workbench, "early").waitFor();

    fs.writeFileSync(file, "assert late: 1 == 1\n");
    await row(workbench, "late").waitFor();
    await row(workbench, "early").waitFor({ state: "detached" });

    fs.renameSync(folder, path.join(workbench.folder, "other"));
    await expectRows(workbench, 1, [...FILES, "other/new.nom"].sort());
    fs.rmSync(path.join(workbench.folder, "other/new.nom"));
    await expectRows(workbench, 1, FILES);
  },

  async "lists an untitled buffer until it is closed"(workbench) {
    const buffer = workbench.page.locator('.monaco-editor.focused[data-uri^="untitled:"]');
    await workbench.runUntil("File: New Untitled Text File", buffer);
    await workbench.page.keyboard.insertText("assert 1 == 1");
    await runRow(workbench, "Untitled", marks(workbench, "passed"));
    await attempts(async (timeout) => {
      if (await workbench.page.locator('[data-uri^="untitled:"]').isVisible()) {
        await workbench.run("View: Revert and Close Editor", timeout);
      }
      await row(workbench, "Untitled").waitFor({ state: "detached", timeout });
    });
  },
};

const SLOW = `assert endless: forall (n: Int). same(n) == n
assert after: 1 == 1
assert last: 1 == 2

def same(n: Int): Int = match Some(n) {
  Some(m) -> m,
  None -> 0,
}
`;

const SEARCHES: Cases = {
  async "shows a property's hint, and fades the arm that no case reaches"(workbench) {
    await workbench.open("slow.nom");
    await workbench.sees(".view-line", /==\sn\s?no\scounterexample\sin\s\d+\scases/);
    const faded = workbench.page.locator(".view-line", {
      has: workbench.page.locator(".squiggly-inline-unnecessary"),
    });
    await faded.waitFor();
    assert.match(await faded.innerText(), /None/);
  },

  async "searches further from a lens, until it is stopped"(workbench) {
    const start = lens(workbench, "Search further");
    const stop = lens(workbench, "Stop searching");
    await start.waitFor();
    await toggle(start, stop);
    const started = Date.now();
    await workbench.sees(".statusbar-item", /Searching: \d+ cases/);
    await toggle(stop, start);
    assert(Date.now() - started < 55_000, "the search has run its full minute");
    await workbench.sees(".notification-toast", /no counterexample in \d+ cases/);
  },

  async "cancels a run, and with it the search"(workbench) {
    await expand(workbench, "slow.nom");
    await runRow(workbench, "slow.nom", lens(workbench, "Stop searching"));
    await row(workbench, "after (Queued").waitFor();
    const cancel = workbench.page
      .locator(".sidebar")
      .getByRole("button", { name: "Cancel Test Run" });
    await toggle(cancel, lens(workbench, "Search further"));
    await row(workbench, "endless (Not yet run").waitFor();
    await row(workbench, "after (Not yet run").waitFor();
  },

  async "skips a property that changes as it runs, and finds the rest where they are now"(
    workbench,
  ) {
    await runRow(workbench, "slow.nom", lens(workbench, "Stop searching"));
    await workbench.moveTo(1, 46);
    await workbench.page.keyboard.insertText(" + 0\n");
    for (const result of ["endless (Skipped", "after (Passed", "last (Failed"]) {
      await row(workbench, result).waitFor();
    }
  },

  async "ends a run when the server restarts, and runs on the new one"(workbench) {
    await runRow(workbench, "endless", lens(workbench, "Stop searching"));
    await workbench.runUntil("Nominal: Restart Server", row(workbench, "endless (Errored"));
    await prepend(workbench, "assert anew: 1 == 1\n");
    await runRow(workbench, "anew", row(workbench, "anew (Passed"));
  },
};

function testAll(title: string, options: Options, cases: Cases): void {
  void test(title, async (suite) => {
    await withWorkbench(options, async (workbench) => {
      for (const [name, body] of Object.entries(cases)) {
        await suite.test(name, () => body(workbench));
      }
    });
  });
}

testAll(
  "assertions as tests",
  {
    settings: { "files.defaultLanguage": "nominal", "nominal.test.seconds": 0.2 },
    files: { "laws.nom": LAWS },
  },
  RUNS,
);

testAll(
  "long searches",
  {
    settings: { "nominal.fadeUnreached": true, "nominal.test.seconds": 3600 },
    files: { "slow.nom": SLOW },
  },
  SEARCHES,
);
