import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { fragment, PAGE, visit } from "./visitor";

void test("the page is under 2 MB compressed", () => {
  assert.ok(gzipSync(PAGE).length < 2_000_000);
});

visit("the page works from a disk, and opens on an example", async (visitor) => {
  await visitor.page.goto(pathToFileURL("dist/index.html").href);
  await visitor.sees(".hint", "λb1:ι. b b1");
});

visit("a link of the first version opens", async (visitor) => {
  await visitor.page.goto(
    `${visitor.site}#v=1&file=sum.nom&text=H4sIAAAAAAACA0stS8xRMFTQVjBS0NVVOLcbAIPRGisQAAAA`,
  );
  await visitor.sees(".hint", "⇒ 3");
  assert.equal(await visitor.text(), "eval 1 + 2 -- λ");
});

visit("a copied link holds the text", async (visitor) => {
  await visitor.open("", "homework.lc");
  await visitor.append("-- α & #%𝑧");
  await visitor.page.getByRole("button", { name: "Copy link" }).click();
  await visitor.sees("#message", "Copied");
  const link = await visitor.page.evaluate(() => navigator.clipboard.readText());

  const other = await visitor.page.context().newPage();
  await other.goto(link);
  assert.equal(await other.locator(".cm-line", { hasText: "α" }).textContent(), "-- α & #%𝑧");
  assert.match(await other.title(), /^homework\.lc/);
});

visit("a reload loses nothing, even before the address has changed", async (visitor) => {
  await visitor.page.addInitScript("history.replaceState = () => { throw new Error('too soon') }");
  await visitor.page.clock.install();
  await visitor.open("eval 1");
  await visitor.page.clock.pauseAt(Date.now() + 3_600_000);
  await visitor.append("23");
  await visitor.page.reload();
  await visitor.sees(".hint", "⇒ 123");
});

visit("a text that is too large for a link outlasts a reload, and says so", async (visitor) => {
  const noise = randomBytes(450_000)
    .toString("base64")
    .replace(/.{100}/g, "-- $&\n");
  await visitor.open("");
  await visitor.page.locator(".cm-content").focus();
  await visitor.page.evaluate((text) => navigator.clipboard.writeText(text), `eval 7\n${noise}`);
  await visitor.page.keyboard.press("Control+v");
  await visitor.sees(".cm-line", noise.slice(-50).trim());
  await visitor.page.getByRole("button", { name: "Copy link" }).click();
  await visitor.sees("#message", "too large for a link");
  await visitor.page.reload();
  await visitor.sees(".hint", "⇒ 7");
});

visit("Back returns from an example to what was typed", async (visitor) => {
  await visitor.open("eval 1");
  await visitor.append("0");
  await visitor.chooseExample("An empty λ file");
  await visitor.sees("#message", "Back button");
  await visitor.page.goBack();
  await visitor.sees(".hint", "⇒ 10");
});

visit("a bad link says what is wrong", async (visitor) => {
  const links = [
    [fragment("eval 1 + 2 + 3").slice(0, -4), "cannot be read"],
    [fragment("eval 1", "../<b>.nom"), "cannot be read"],
    [fragment(Buffer.alloc(50_000_000)), "cannot be read"],
    ["#something", "cannot be read"],
    [fragment("eval 1").replace("v=1", "v=2"), "later version"],
  ] as const;
  for (const [link, message] of links) {
    await visitor.page.goto("about:blank");
    await visitor.page.goto(visitor.site + link);
    await visitor.sees("#message", message);
    assert.equal(visitor.page.url(), new URL(visitor.site + link).href);
  }
});

visit("markup in a link's text stays text", async (visitor) => {
  const markup = "<img src=x onerror=alert(1)><script>alert(2)</script>![i](y)";
  await visitor.open(`-- ${markup}\ndef d = "${markup}"\neval d\nassert d == ""`);
  await visitor.sees(".live-document", markup);
  await (await visitor.sees(".token-function", "d")).hover();
  await visitor.sees(".hover p", markup);
  assert.equal(await visitor.page.locator("img[src]").count(), 0);

  await visitor.page.locator("#problems").click();
  await visitor.sees(".cm-panel-lint", "<img src=x");
  assert.deepEqual(await visitor.results(), [`"${markup}"`]);
  assert.equal(await visitor.page.locator("img[src]").count(), 0);
  assert.equal(await visitor.page.locator("script").count(), 1);
});

visit("even a script that got into the page would not run", async (visitor) => {
  await visitor.open("");
  const refused = visitor.page.waitForEvent("console", (message) =>
    message.text().includes("Content Security Policy"),
  );
  await visitor.page.locator("#message").evaluate((message) => {
    message.innerHTML = `<img src="data:," onerror="document.title = 'ran'">`;
  });
  await refused;
  assert.notEqual(await visitor.page.title(), "ran");
});
