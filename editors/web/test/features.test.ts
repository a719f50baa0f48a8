import { EXAMPLES } from "@nominal/common/examples";
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { visit } from "./visitor";

const TERMS = "data Term = Var(Atom) | App(Term, Term) | Lam(Atom. Term)\natom a\n";
const TYPING = fs.readFileSync("../../examples/tour.nom", "utf8").split("-- A lemma")[0] ?? "";

visit("diagnostics and results follow the typing", async (visitor) => {
  await visitor.open(`${TERMS}eval 1 + 1`);
  assert.deepEqual(await visitor.texts(".hint"), ["⇒ 2"]);
  await visitor.append("0\nassert a # Var(a)\neval missing");
  await visitor.settle();

  assert.deepEqual(await visitor.texts(".hint"), ["⇒ 11"]);
  await (await visitor.sees("#problems", "2 errors")).click();
  await visitor.sees(".cm-panel-lint li", /`a` is not fresh.*not-fresh/);
  await visitor.sees(".cm-panel-lint li", /missing.*unknown-name/);
});

visit("a counterexample is found, and goes when the lemma is mended", async (visitor) => {
  await visitor.open(`${TERMS}assert forall (t: Term). a # t`);
  await visitor.sees("#problems", "1 error");
  await visitor.append(" or true");
  await visitor.sees(".hint", /\d cases/);
  await visitor.sees("#problems", "No problems");
});

visit("bound, free and tied atoms differ from each other and from the rest", async (visitor) => {
  await visitor.open(
    `${TERMS}def t = Var(a)\ndef f(v: Term): Term = new z. Lam(z. App(v, Var(z)))\neval a. t`,
  );
  const kinds = ["bound", "free", "tied:not(.token-closing)", "variable", "keyword", "struct"];
  for (const colorScheme of ["light", "dark"] as const) {
    await visitor.page.emulateMedia({ colorScheme });
    const colourOf = (kind: string) =>
      visitor.page
        .locator(`.cm-line .token-${kind}`)
        .first()
        .evaluate((token) => getComputedStyle(token).color);
    assert.equal(new Set(await Promise.all(kinds.map(colourOf))).size, kinds.length);
  }
});

visit("hover says what a name is", async (visitor) => {
  await visitor.open(`${TERMS}-- The *only* term.\ndef only = Var(a)`);
  await (await visitor.sees(".token-function", "only")).hover();
  await visitor.sees(".hover", /only: Term.*\{a\}.*The \*only\* term/s);
});

visit("completion gives names, snippets and signs", async (visitor) => {
  const { keyboard } = visitor.page;
  await visitor.open(`${TERMS}def twice(first: Term): Term = App(first, first)\n`);
  await visitor.append("eval twi");
  await visitor.sees(".cm-tooltip-autocomplete li", "twice");
  await keyboard.press("Tab");
  await visitor.sees(".cm-line", "eval twice(first)");
  await keyboard.type("Var(a)");
  await visitor.append("\nassert \\forall (\\Gamma\\_1: Bool). `\\lambda x");
  assert.match(await visitor.text(), /eval twice\(Var\(a\)\)\nassert ∀ \(Γ₁: Bool\). `λx$/);
});

visit("definition goes to the binder, and its uses are marked", async (visitor) => {
  await visitor.open("\\x. \\y. x y", "main.lam");
  await visitor.moveTo(1, 9);
  await visitor.sees(".occurrence", "x");
  assert.deepEqual(await visitor.texts(".occurrence"), ["x", "x"]);
  // The button takes the keyboard, and the editor gets it back with the answer.
  await visitor.page.getByRole("button", { name: "Definition" }).click();
  await visitor.page.locator(".cm-content:focus").waitFor();
  await visitor.page.keyboard.type("z ");
  assert.equal(await visitor.text(), "\\z x. \\y. x y");
});

visit("a rename moves a binder and says so, or says why it is refused", async (visitor) => {
  const { keyboard } = visitor.page;
  const rename = async (name: string) => {
    await visitor.moveTo(1, 2);
    await keyboard.press("F2");
    await visitor.page.getByLabel("Rename x to").fill(name);
    await keyboard.press("Enter");
  };
  await visitor.open("λx. λy. x y 𝑧", "main.lam");
  await rename("𝑧");
  await visitor.sees("#message", /Cannot rename: .* would be captured \(main.lam:1:13\)/);
  await rename("y");
  await visitor.sees("#message", "also renames `y` to `y1`");
  assert.equal(await visitor.text(), "λy. λy1. y y1 𝑧");
  await keyboard.press("Control+z");
  assert.equal(await visitor.text(), "λx. λy. x y 𝑧");
});

visit("the file is formatted, and can be downloaded", async (visitor) => {
  await visitor.open("eval   1+1");
  await visitor.page.getByRole("button", { name: "Format" }).click();
  await visitor.sees(".cm-line", "eval 1 + 1");
  const download = visitor.page.waitForEvent("download");
  await visitor.page.getByRole("button", { name: "Download" }).click();
  assert.equal((await download).suggestedFilename(), "main.nom");
  assert.equal(fs.readFileSync(await (await download).path(), "utf8"), "eval 1 + 1\n");
});

visit("the live view draws what the cursor is on, and leads to the source", async (visitor) => {
  await visitor.open(TYPING);
  await visitor.append("query `∅ ⊢ λx:ι. x : ?T`");
  await visitor.sees(".live-focus .inference", "T-Var");
  await visitor.append("\neval `(λx:ι. x x) (λx:ι. x x x)`");
  await visitor.page.locator(".live-focus .node.unexpanded").first().waitFor();
  await visitor.settle();
  const nodes = await visitor.page.locator(".live-focus .node").count();
  await visitor.page.locator(".live-focus .node.unexpanded").first().press("Enter");
  await visitor.page.locator(".live-focus .node").nth(nodes).waitFor();

  await (await visitor.sees(".live-document .rule", "T-Lam")).click();
  await visitor.page.keyboard.type("!");
  assert.match(await visitor.text(), /!(rule )?T-Lam/);
});

visit("each example of the menu gives the results of the command", async (visitor) => {
  await visitor.open("");
  for (const { file, title } of EXAMPLES) {
    await visitor.chooseExample(title);
    await visitor.page.waitForFunction((name) => document.title.startsWith(name), file);
    const expected = fs.readFileSync(`../../tests/results/${file}.txt`, "utf8");
    if (expected !== "") assert.equal((await visitor.results()).join("\n") + "\n", expected);
  }
});

visit("the language can be changed", async (visitor) => {
  await visitor.open("(\\x. x) (\\y. y)");
  await visitor.sees("#problems", "error");
  await visitor.page.getByLabel("Language").selectOption("lam");
  await visitor.sees(".hint", "⇒ \\y. y");
  await visitor.page.reload();
  await visitor.sees(".hint", "⇒ \\y. y");
});
