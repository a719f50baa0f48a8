// The built page in Chromium, as a visitor uses it.

import assert from "node:assert/strict";
import { once } from "node:events";
import * as fs from "node:fs";
import * as http from "node:http";
import type { AddressInfo } from "node:net";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";

export const PAGE = fs.readFileSync("dist/index.html");
const PATIENCE_MS = 90_000;

let browser: Browser;
const server = http.createServer((_, response) => {
  response.setHeader("Content-Type", "text/html").end(PAGE);
});

before(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
});

after(async () => {
  await browser.close();
  server.close();
});

export function fragment(text: string | Buffer, name = "main.nom"): string {
  return `#v=1&file=${name}&text=${gzipSync(text).toString("base64url")}`;
}

/** A test in a browser profile of its own. The page must throw nothing, and load nothing else. */
export function visit(title: string, body: (visitor: Visitor) => Promise<void>): void {
  void test(title, async () => {
    const context = await browser.newContext({
      permissions: ["clipboard-read", "clipboard-write"],
    });
    context.setDefaultTimeout(PATIENCE_MS);
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("request", (request) => {
      if (!request.isNavigationRequest() && !/^(blob|data):/.test(request.url()))
        faults.push(request.url());
    });
    try {
      await body(new Visitor(await context.newPage()));
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

export class Visitor {
  readonly site = `http://127.0.0.1:${String((server.address() as AddressInfo).port)}/any/folder/`;

  constructor(readonly page: Page) {}

  async open(text: string, name?: string): Promise<void> {
    await this.page.goto(this.site + fragment(text, name));
    await this.settle();
  }

  /** Waits until the analysis has nothing left to do. */
  async settle(): Promise<void> {
    await this.page.locator("#activity:empty").waitFor({ state: "attached" });
  }

  async chooseExample(title: string): Promise<void> {
    await this.page.getByRole("button", { name: "Examples" }).click();
    await this.page.getByRole("button", { name: title, exact: true }).click();
    await this.page.locator(".cm-content:focus").waitFor();
  }

  /** Lines and columns count from 1. */
  async moveTo(line: number, column: number): Promise<void> {
    await this.page.locator(".cm-content").press("Control+Home");
    for (let step = 1; step < line; step++) await this.page.keyboard.press("ArrowDown");
    for (let step = 1; step < column; step++) await this.page.keyboard.press("ArrowRight");
  }

  async append(keys: string): Promise<void> {
    await this.page.locator(".cm-content").press("Control+End");
    await this.page.keyboard.type(keys);
  }

  /** The lines on the screen, without their hints. */
  async text(): Promise<string> {
    const lines = await this.page.locator(".cm-line").evaluateAll((all) =>
      all.map((line) => {
        const copy = line.cloneNode(true) as Element;
        for (const hint of copy.querySelectorAll(".hint")) hint.remove();
        return copy.textContent;
      }),
    );
    return lines.join("\n");
  }

  async sees(selector: string, text: string | RegExp): Promise<Locator> {
    const found = this.page.locator(selector, { hasText: text }).first();
    await found.waitFor();
    return found;
  }

  texts(selector: string): Promise<string[]> {
    return this.page.locator(selector).allTextContents();
  }

  async results(): Promise<string[]> {
    await this.page.getByRole("tab", { name: "Results" }).click();
    await this.page.locator(".result").first().waitFor();
    return this.texts(".result pre");
  }
}
