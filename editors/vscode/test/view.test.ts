// The live view in a real VS Code, with the bundled server.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import type { Locator } from "playwright-core";
import { Panel } from "./panel";
import { attempts, eventually, withWorkbench, type Workbench } from "./workbench";

const MARKUP = "</script><img/src=x/onerror=alert(1)>";

const FILES = {
  ".vscode/settings.json": "{}",
  "deep.nom": `rel down(Int)
rule zero --- down(0)
rule more n > 0, down(n - 1) --- down(n)

query down(30)
`,
  "failing.nom": 'import "notation.nom"\n\nquery `∅ ⊢ λx:ι. x x : ?T`\n',
  "importing.nom": 'import "notation.nom"\n\nquery `∅ ⊢ λw:ι. w : ?T`\n',
  "property.nom": `import "notation.nom"

assert forall (M: Term, A: Type). of([], M, A) => A == Base
`,
  "relations.nom": `data Nat = Z | S(Nat)
rel down(Nat, Nat)
rule less --- down(S(n), n)
rel up(Nat, Nat)
rule more --- up(n, S(n))

eval S(Z)
`,
  "markup.nom": `-- ${MARKUP}
rel says(String)
rule ${MARKUP} --- says("${MARKUP}")

query says(?S)
`,
  "reducts.lam": "(\\x. x x x) (\\x. x x x)\n",
};

function style(element: Locator, property: string): Promise<string> {
  return element.evaluate((it, name) => getComputedStyle(it).getPropertyValue(name), property);
}

function scrollOf(pane: Locator): Promise<number> {
  return pane.evaluate((it) => it.scrollTop);
}

async function isInView(element: Locator, pane: Locator): Promise<boolean> {
  const inner = await element.boundingBox();
  const outer = await pane.boundingBox();
  assert(inner && outer);
  return (
    inner.x >= outer.x &&
    inner.x + inner.width <= outer.x + outer.width &&
    inner.y >= outer.y &&
    inner.y + inner.height <= outer.y + outer.height
  );
}

/** Each case starts in the editor that the one before has left. */
const CASES: Record<string, (workbench: Workbench, panel: Panel) => Promise<void>> = {
  async "opens beside the editor, which keeps the keyboard"(workbench, panel) {
    await workbench.open("notation.nom");
    await panel.open();
    await panel.rule("T-Lam").locator("math", { hasText: "⊢" }).first().waitFor();
    await panel.document.getByText("The simply typed λ-calculus.").waitFor();
    await workbench.sees(".tab", "Live View: notation.nom");
    await workbench.sees('.monaco-editor.focused[data-uri$="/notation.nom"]');
    assert(await panel.focus.isHidden());
  },

  async "follows the cursor"(workbench, panel) {
    await workbench.moveTo(18, 14);
    await panel.rule("T-Lam").and(panel.frame.locator(".current")).waitFor();

    await workbench.moveTo(27, 3);
    await panel.focus.getByText("T-App").first().waitFor();
    assert(await isInView(panel.document.locator(".current"), panel.document));
    assert.notEqual(await scrollOf(panel.document), 0);

    await workbench.moveTo(2, 8);
    await panel.focus.waitFor({ state: "hidden" });
    assert(await isInView(panel.document.locator(".current"), panel.document));
  },

  async "follows the typing, with no blink and no scrolling"(workbench, panel) {
    const { keyboard } = workbench.page;
    await workbench.moveTo(26, 17);
    await panel.focus.locator(".conclusion", { hasText: "λy" }).waitFor();
    const rule = await panel.rule("T-App").locator("math").first().elementHandle();
    const blinks = await panel.countBlinks();
    await panel.document.evaluate((pane) => (pane.scrollTop = 40));

    await keyboard.type(" λtyped:");
    await panel.document.locator(".live-outdated math").first().waitFor();
    await panel.focus.locator(".live-outdated math").first().waitFor();
    await keyboard.type("ι. ");
    await keyboard.press("Delete");
    await keyboard.press("Delete");
    await keyboard.type("typ");
    await panel.document.locator(".current .error", { hasText: "Unknown name typ" }).waitFor();
    await keyboard.type("ed");
    await panel.focus.locator(".conclusion", { hasText: "⊢typed" }).waitFor();
    await keyboard.press("Escape");

    assert.equal(await panel.frame.locator(".live-outdated").count(), 0);
    assert(await rule.evaluate((node) => node.isConnected));
    assert.equal(await blinks(), 0);
    assert.equal(await scrollOf(panel.document), 40);
  },

  async "does not take a new item for the one after it"(workbench, panel) {
    await workbench.moveTo(25, 1);
    await workbench.page.keyboard.type("query ");
    await panel.document.locator(".current .source", { hasText: "query" }).waitFor();
    assert.equal(await panel.document.locator("section", { hasText: "λtyped" }).count(), 1);
    await workbench.page.keyboard.press("Shift+Home");
    await workbench.page.keyboard.press("Delete");
    await panel.document.locator(".source").waitFor({ state: "detached" });
  },

  async "starts a wide derivation at its conclusion"(workbench, panel) {
    await workbench.moveTo(27, 3);
    const conclusion = panel.focus.locator(".derivation > * > .conclusion > *", { hasText: "λf" });
    await conclusion.waitFor();
    assert.notEqual(await panel.focus.locator(".derivation").evaluate((it) => it.scrollLeft), 0);
    assert(await isInView(conclusion, panel.focus));
  },

  async "marks the binder of a name that is pointed at"(workbench, panel) {
    await workbench.moveTo(27, 3);
    const query = panel.document.locator(".current .formula", { hasText: "f" }).first();
    const marked = panel.frame.locator(".marked");
    await query.locator("[data-b]:not(.binder)").first().hover();
    assert.equal((await marked.allTextContents()).join("").normalize("NFKC"), "fff");
    assert.equal(await panel.frame.locator(".marked.binder").count(), 1);
    assert.notEqual(await style(marked.first(), "background-color"), "rgba(0, 0, 0, 0)");
    await panel.document.hover({ position: { x: 2, y: 2 } });
    assert.equal(await marked.count(), 0);
  },

  async "goes to a rule's source on a click"(workbench, panel) {
    await workbench.clickUntil(panel.rule("T-App"), workbench.cursorAt(19, 6));
    await panel.rule("T-App").and(panel.frame.locator(".current")).waitFor();
  },

  async "follows the active editor, and a label into another file"(workbench, panel) {
    await workbench.open("importing.nom");
    await workbench.sees(".tab", "Live View: importing.nom");
    await workbench.moveTo(3, 3);
    const label = panel.focus.locator("a", { hasText: "T-Var" });
    await workbench.clickUntil(label, workbench.cursorAt(17, 6));
    await workbench.sees(".tab", "Live View: notation.nom");
  },

  async "shows the closest attempt at a query that fails"(workbench, panel) {
    await workbench.open("failing.nom");
    await workbench.moveTo(3, 3);
    await panel.focus.locator(".failed", { hasText: "lookup" }).waitFor();
    await panel.focus.locator(".label", { hasText: "T-App" }).waitFor();
  },

  async "shows the derivation of a counterexample's premise, until it is mended"(workbench, panel) {
    await workbench.open("property.nom");
    await workbench.moveTo(3, 60);
    await panel.focus.getByText("Counterexample.").waitFor();
    await panel.focus.locator(".label", { hasText: "T-Lam" }).waitFor();
    await workbench.page.keyboard.type(" or true");
    await panel.focus.waitFor({ state: "hidden" });
  },

  async "folds a large tree, and keeps a fold as the user left it"(workbench, panel) {
    await workbench.open("deep.nom");
    await workbench.moveTo(5, 14);
    const shown = panel.focus.locator(".conclusion").filter({ visible: true });
    await panel.focus.locator(".fold:not([open]) > summary").first().waitFor();
    const atFirst = await shown.count();
    await panel.focus.locator(".fold:not([open]) > summary").first().click();
    const afterClick = await shown.count();
    assert(atFirst < afterClick && afterClick < 30);

    await panel.leave();
    await workbench.page.keyboard.type(" + 1");
    await shown.filter({ hasText: "31" }).waitFor();
    assert.equal(await shown.count(), afterClick);
  },

  async "expands a node on a click or Enter, until the next edit"(workbench, panel) {
    await workbench.open("reducts.lam");
    const nodes = panel.focus.locator(".node");
    const unexpanded = panel.focus.locator(".node.unexpanded").first();
    await unexpanded.waitFor();
    const atFirst = await nodes.count();

    await unexpanded.click();
    await nodes.nth(atFirst).waitFor();
    assert(await isInView(nodes.nth(atFirst), panel.focus));
    const afterClick = await nodes.count();
    await unexpanded.press("Enter");
    await nodes.nth(afterClick).waitFor();

    await panel.leave();
    await workbench.page.keyboard.press("End");
    await workbench.page.keyboard.type(" ");
    await workbench.page.keyboard.press("Home");
    await eventually(async () => {
      assert.equal(await nodes.count(), atFirst);
    });
  },

  async "draws the graph of another relation"(workbench, panel) {
    await workbench.open("relations.nom");
    await workbench.moveTo(7, 6);
    await panel.edge("less").waitFor();
    await workbench.clickUntil(panel.focus.locator('[data-relation="up"]'), panel.edge("more"));
    assert.equal(await panel.edge("less").count(), 0);
    // Playwright wrongly finds a link in SVG text covered.
    const click = (timeout: number) => panel.edge("more").click({ force: true, timeout });
    await workbench.retry(click, workbench.cursorAt(5, 6));
  },

  async "is not covered by a file that is opened after a click in it"(workbench, panel) {
    await panel.enter();
    await workbench.open("markup.nom");
    await workbench.sees(".tab.active", "Live View: markup.nom");
  },

  async "shows markup in comments, labels and strings as text"(workbench, panel) {
    await workbench.moveTo(5, 3);
    await panel.focus.locator("a", { hasText: MARKUP }).waitFor();
    await panel.focus.locator("math", { hasText: MARKUP }).first().waitFor();
    await panel.document.locator("p", { hasText: MARKUP }).waitFor();
    await panel.rule(MARKUP).waitFor();
    assert.equal(await panel.frame.locator("img").count(), 0);
    assert.equal(await panel.frame.locator("body script").count(), 1);
  },

  async "takes its colours from the theme"(workbench, panel) {
    const editor = workbench.page.locator(".editor-instance .monaco-editor-background").first();
    const body = panel.frame.locator("body");
    const inks = new Set<string>();
    for (const [theme, kind] of [
      ["Default Dark Modern", "vscode-dark"],
      ["Default High Contrast", "vscode-high-contrast"],
      ["Default Light Modern", "vscode-light"],
    ] as const) {
      // VS Code misses a change that comes before it watches the file.
      await attempts(async (timeout) => {
        const settings = JSON.stringify({ "workbench.colorTheme": theme });
        fs.writeFileSync(path.join(workbench.folder, ".vscode/settings.json"), settings);
        await panel.frame.locator(`body.${kind}`).waitFor({ timeout });
      });
      assert.equal(await style(body, "background-color"), await style(editor, "background-color"));
      inks.add(await style(panel.rule(MARKUP).locator("math").first(), "color"));
    }
    assert.equal(inks.size, 3);
  },

  async "has kept to its content security policy, which is in force"(_, panel) {
    assert.deepEqual(await panel.violations(), []);
    await panel.document.evaluate((pane) => {
      pane.setAttribute("style", "display: none");
    });
    await eventually(async () => {
      assert.match((await panel.violations()).join(), /style-src/);
    });
    assert(await panel.document.isVisible());
  },

  async "says what it needs once its file is closed"(workbench, panel) {
    const notice = panel.frame.getByText("Open a .nom or .lam file");
    await workbench.page.locator(".editor-group-container .tab.active").first().click();
    await workbench.runUntil("View: Close All Editors in Group", notice);
    assert.equal(await panel.frame.locator("section").count(), 0);
  },
};

void test("the live view", async (suite) => {
  await withWorkbench({ files: FILES }, async (workbench) => {
    const panel = new Panel(workbench);
    for (const [name, body] of Object.entries(CASES)) {
      await suite.test(name, () => body(workbench, panel));
    }
  });
});
