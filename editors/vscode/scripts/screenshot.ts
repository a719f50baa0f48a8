// Takes docs/images/vscode.png, with the nominal.vsix and the VS Code that test.sh leaves behind:
//
//     VSCODE=../../target/editors/vscode-4.100.3 CHROMIUM=$(command -v chromium) npx tsx scripts/screenshot.ts

import { withWorkbench } from "../test/workbench";

const SOURCE = `data Term = Var(Atom) | App(Term, Term) | Lam(Atom. Term)
atom a, b

def open = App(Var(a), Var(b))
def constant = Lam(x. App(Var(x), Var(b)))  -- x is bound, b is free
def captures = Lam(b. open)                 -- this binder captures the b in \`open\`

eval (a <-> b) captures
eval Lam(b. Var(a))[a := Var(b)]
unify Lam(a. ?X) == Lam(b. Var(b))
assert forall (t: Term, n: Term). a # t => t[a := n] == t

assert a # captures
`;

const settings = {
  "breadcrumbs.enabled": false,
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.fontSize": 15,
  "editor.lightbulb.enabled": "off",
  "editor.minimap.enabled": false,
  "editor.occurrencesHighlight": "off",
  "editor.scrollBeyondLastLine": false,
  "workbench.colorTheme": "Default Dark Modern",
};

void withWorkbench({ settings, files: { "tour.nom": SOURCE }, scale: 1.5 }, async (workbench) => {
  const { page } = workbench;
  await workbench.open("tour.nom");
  await workbench.sees(".squiggly-error");
  await page.keyboard.press("Control+B");
  await page.setViewportSize({ width: 1170, height: 563 });
  await workbench.pressUntil("F8", page.locator(".marker-widget"));
  // Hints, colours and the widget's animation have no one sign of being done.
  await page.waitForTimeout(3000);
  await page.locator(".part.editor").screenshot({ path: "../../docs/images/vscode.png" });
});
