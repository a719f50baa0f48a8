import assert from "node:assert/strict";
import { fragment, visit } from "./visitor";

const LOOP = "def loop(n: Int): Int = loop(n + 1)\n";

visit("a divergent item runs out of fuel, and the others have results", async (visitor) => {
  await visitor.open(`${LOOP}eval loop(0)\neval 1 + 1`);
  await visitor.sees("#problems", "1 warning");
  assert.deepEqual(await visitor.texts(".hint"), ["⇒ 2"]);
});

visit("the page answers while items diverge, and an edit stops them", async (visitor) => {
  // To run all these to their end would take far longer than the test waits.
  const evals = Array.from({ length: 2000 }, (_, index) => `eval loop(${String(index)})\n`);
  await visitor.page.goto(visitor.site + fragment(LOOP + evals.join("")));
  await visitor.sees("#activity", "Running");
  await visitor.append("eval missing");
  await visitor.sees(".cm-lintRange-error", "missing");
  await visitor.sees("#activity", "Running");

  await visitor.page.keyboard.press("Control+a");
  await visitor.page.keyboard.type("eval 2 * 3");
  await visitor.sees(".hint", "⇒ 6");
});

visit("an item that overflows the browser's stack is stopped alone", async (visitor) => {
  const rules = "data Nat = Z | S(Nat)\nrel r(Nat)\nrule R r(S(x)) --- r(x)\n";
  await visitor.open(`${rules}query r(Z)\nassert forall (n: Nat).\n  r(n)\neval 1 + 1`);
  assert.deepEqual(await visitor.texts(".hint"), ["⇒ 2"]);
  await (await visitor.sees("#problems", "2 warnings")).click();
  await visitor.sees(".cm-panel-lint li", "nested more deeply than this browser allows");
  assert.match((await visitor.results()).join("\n"), /^(this was stopped.*\n){2}2$/);

  await visitor.append("\nrule Any --- r(_)");
  await visitor.sees(".hint", "⇒ holds");
});

visit("text that is nested too deeply gets a message, until it is mended", async (visitor) => {
  await visitor.open(`eval ${"(".repeat(9000)}1${")".repeat(9000)}`);
  await visitor.sees("#message", "nested more deeply than this browser allows");
  await visitor.sees("#problems", "Not fully checked");

  await visitor.page.locator(".cm-content").press("Control+a");
  await visitor.page.keyboard.type("eval 5");
  await visitor.sees(".hint", "⇒ 5");
  await visitor.sees("#problems", "No problems");
});
