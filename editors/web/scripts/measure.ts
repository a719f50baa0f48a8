// Prints how long a visitor waits for the built page, in the Chromium that $CHROMIUM names.

import { pathToFileURL } from "node:url";
import { chromium, type Page } from "playwright-core";

const RUNS = 7;

async function main(): Promise<void> {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  const times = new Map<string, number[]>();
  for (let run = 0; run < RUNS; run++) {
    const page = await browser.newPage();
    for (const [name, time] of Object.entries(await visit(page))) {
      times.set(name, [...(times.get(name) ?? []), time]);
    }
    await page.close();
  }
  await browser.close();

  for (const [name, all] of times) {
    const median = all.sort((one, other) => one - other)[Math.floor(RUNS / 2)] ?? NaN;
    console.log(`${name}: ${median.toFixed(0)} ms`);
  }
}

/** In milliseconds, by the page's own clock. */
async function visit(page: Page): Promise<Record<string, number>> {
  const when = async (selector: string) => {
    const seen = await page.waitForFunction(
      (wanted) => document.querySelector(wanted) && performance.now(),
      selector,
    );
    return Number(await seen.jsonValue());
  };

  await page.goto(pathToFileURL("dist/index.html").href, { waitUntil: "commit" });
  const results = await when(".hint");
  const searched = await when("#activity:empty");

  await page.locator(".cm-content").press("Control+End");
  const edited = await page.evaluate(() => performance.now());
  await page.keyboard.insertText("eval missing");
  const squiggle = await when(".cm-lintRange-error");
  return {
    "start to the first results": results,
    "start to the end of the search": searched,
    "edit to diagnostics": squiggle - edited,
  };
}

void main();
