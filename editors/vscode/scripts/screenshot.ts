// Takes docs/images/vscode.png, with the nominal.vsix and the VS Code that test.sh leaves behind,
// and the fonts of Debian's fonts-lmodern:
//
//     VSCODE=../../target/editors/vscode-4.100.3 CHROMIUM=$(command -v chromium) npx tsx scripts/screenshot.ts

import * as fs from "node:fs";
import { Panel } from "../test/panel";
import { withWorkbench } from "../test/workbench";

const NAME = "stlc_rules.nom";
const SOURCE = fs.readFileSync(`../../examples/${NAME}`, "utf8");

const settings = {
  "breadcrumbs.enabled": false,
  "editor.cursorBlinking": "solid",
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.fontSize": 15,
  "editor.guides.indentation": false,
  "editor.lightbulb.enabled": "off",
  "editor.minimap.enabled": false,
  "editor.occurrencesHighlight": "off",
  "editor.stickyScroll.enabled": false,
  "workbench.colorTheme": "Default Dark Modern",
};

function lineOf(text: string): number {
  const index = SOURCE.split("\n").findIndex((line) => line.startsWith(text));
  if (index < 0) throw new Error(`No line of ${NAME} starts with ${text}`);
  return index + 1;
}

void withWorkbench({ settings, files: { [NAME]: SOURCE }, scale: 1.5 }, async (workbench) => {
  const { page } = workbench;
  const panel = new Panel(workbench);
  await workbench.open(NAME);
  await page.keyboard.press("Control+B");
  await page.setViewportSize({ width: 1240, height: 690 });
  await panel.open();

  // Going down by single lines leaves the query at the bottom, with the rules above it.
  const first = lineOf("rule T-Abs");
  const query = lineOf("query `∅ ⊢ (λx:bool. x) true : ?T`");
  await workbench.moveTo(first, 1);
  for (let line = first; line < query; line++) await page.keyboard.press("ArrowDown");
  await page.mouse.move(0, 0);
  await panel.focus.locator(".derivation").waitFor();

  // Hints and colours have no one sign of being done.
  await page.waitForTimeout(3000);
  await page.locator(".part.editor").screenshot({ path: "../../docs/images/vscode.png" });
});
