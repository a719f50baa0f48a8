// The live view's panel in a real VS Code.

import { setTimeout as sleep } from "node:timers/promises";
import type { FrameLocator, Locator } from "playwright-core";
import type { Workbench } from "./workbench";

export class Panel {
  readonly frame: FrameLocator;
  readonly document: Locator;
  readonly focus: Locator;

  constructor(private readonly workbench: Workbench) {
    this.frame = workbench.page.frameLocator("iframe.webview").frameLocator("#active-frame");
    this.document = this.frame.locator(".live-document");
    this.focus = this.frame.locator(".live-focus");
  }

  /** Opens it with the button in the editor's title. */
  async open(): Promise<void> {
    const button = this.workbench.page.getByRole("button", { name: "Open Live View" });
    await this.workbench.clickUntil(button, this.document.locator("section"));
  }

  /**
   * Makes its group the active one, by a click. VS Code looks at a webview's focus four times a
   * second, and acts only on a change, so it must first have seen the focus elsewhere.
   */
  async enter(): Promise<void> {
    const { page } = this.workbench;
    const group = page.locator(".editor-group-container.active", { hasText: "Live View" });
    await this.workbench.retry(async (timeout) => {
      await this.leave();
      await sleep(timeout / 8);
      await this.document.click({ position: { x: 2, y: 2 }, timeout });
    }, group);
  }

  /** Gives the keyboard back to the editor, after a click in the panel. */
  async leave(): Promise<void> {
    const group = this.workbench.page.locator(".editor-group-container").first();
    await this.workbench.clickUntil(
      group.locator(".tab.active"),
      group.locator(".monaco-editor.focused"),
    );
  }

  rule(label: string): Locator {
    return this.document.locator(".rule", { hasText: label });
  }

  edge(label: string): Locator {
    return this.focus.locator(".edge a", { hasText: label }).first();
  }

  /** Starts to count how often the focus closes or is replaced, which a user sees as a blink. */
  async countBlinks(): Promise<() => Promise<number>> {
    const blinks = await this.focus.evaluateHandle((pane) => {
      const seen = { count: 0 };
      new MutationObserver(() => seen.count++).observe(pane, { childList: true });
      return seen;
    });
    return () => blinks.evaluate((seen) => seen.count);
  }

  /** What the content security policy has blocked since the page loaded. */
  violations(): Promise<string[]> {
    return this.document.evaluate(() => {
      const options = { types: ["csp-violation"], buffered: true };
      const observer = new ReportingObserver(() => undefined, options);
      observer.observe();
      return observer.takeRecords().map((report) => JSON.stringify(report.body));
    });
  }
}
