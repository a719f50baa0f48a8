// A real VS Code with nominal.vsix installed, open on a copy of the fixtures, and driven through
// Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as readline from "node:readline";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium, type Locator, type Page } from "playwright-core";

/** Only a failing test waits this long. */
const PATIENCE_MS = 240_000;
/** How long the first attempt at an action has. Each later one has twice that of the one before. */
const FIRST_ATTEMPT_MS = 4_000;

const QUIET_SETTINGS = {
  "extensions.autoCheckUpdates": false,
  "files.autoSave": "afterDelay",
  "files.autoSaveDelay": 100,
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "update.mode": "none",
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
};

/** How VS Code is set up. */
export interface Options {
  settings?: Record<string, unknown>;
  /** Files to add to the fixtures. Each can be run. */
  files?: Record<string, string>;
  untrusted?: boolean;
  /** Opens an empty window, as after installing. */
  noFolder?: boolean;
  /** Device pixels to a CSS pixel. */
  scale?: number;
}

/** Opens VS Code for as long as `body` runs. */
export async function withWorkbench(
  options: Options,
  body: (workbench: Workbench) => Promise<void>,
): Promise<void> {
  const data = fs.mkdtempSync(path.join(os.tmpdir(), "nominal-vscode-"));
  const folder = path.join(data, "project");
  fs.cpSync("../fixtures", folder, { recursive: true });
  for (const [name, text] of Object.entries(options.files ?? {}))
    write(path.join(folder, name), text);
  // This window is a remote one, which takes a machine's settings, such as the server's path,
  // from the second file.
  for (const owner of ["User", "Machine"]) {
    write(
      path.join(data, "data", owner, "settings.json"),
      JSON.stringify({ ...QUIET_SETTINGS, ...options.settings }),
    );
  }

  const main = [
    path.join(variable("VSCODE"), "out/server-main.js"),
    "--server-data-dir",
    data,
    "--telemetry-level=off",
  ];
  const home = path.join(data, "home");
  const cache = path.join(home, ".cache");
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", HOME: home, XDG_CACHE_HOME: cache };
  execFileSync(process.execPath, [...main, "--install-extension", path.resolve("nominal.vsix")], {
    env,
    stdio: "pipe",
  });

  const serve = [
    "--host=127.0.0.1",
    "--port=0",
    "--without-connection-token",
    "--accept-server-license-terms",
  ];
  if (!options.untrusted) serve.push("--disable-workspace-trust");
  const browser = await chromium.launch({
    executablePath: variable("CHROMIUM"),
    timeout: PATIENCE_MS,
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  // In a process group of its own, so that its extension host and the language server end with it.
  const server = spawn(process.execPath, [...main, ...serve], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(server, "exit");
  try {
    const port = await portOf(server.stdout);
    const page = await browser.newPage({
      viewport: { width: 1200, height: 760 },
      deviceScaleFactor: options.scale ?? 1,
    });
    page.setDefaultTimeout(PATIENCE_MS);
    const query = options.noFolder ? "ew=true" : `folder=${encodeURIComponent(folder)}`;
    await page.goto(`http://127.0.0.1:${port}/?${query}`);
    await body(new Workbench(page, folder, cache));
  } finally {
    await browser.close();
    if (server.pid !== undefined && server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    await exited;
    fs.rmSync(data, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** The window, as a user works in it. Each step waits for what it should bring about. */
export class Workbench {
  constructor(
    readonly page: Page,
    readonly folder: string,
    readonly cache: string,
  ) {}

  /** Opens a file from the tree: Ctrl+P needs ripgrep, which is not installed. */
  async open(name: string): Promise<void> {
    const entry = this.page.locator(".explorer-folders-view").getByRole("treeitem", { name });
    const editor = this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`);
    await this.retry((timeout) => entry.dblclick({ timeout }), editor);
  }

  /** Moves the cursor, and waits until keys go to the editor again. */
  async moveTo(line: number, column: number): Promise<void> {
    await attempts(async (timeout) => {
      await this.quickInput(
        `:${String(line)}:${String(column)}`,
        `Go to line ${String(line)} and`,
        timeout,
      );
      await this.cursorAt(line, column).waitFor({ timeout });
      await this.page.locator(".editor-instance .monaco-editor.focused").waitFor({ timeout });
    });
  }

  /** A busy VS Code may drop the click, so a test repeats this until it sees the outcome. */
  async run(command: string, timeout: number): Promise<void> {
    await this.quickInput(`>${command}`, command, timeout);
  }

  async runUntil(command: string, outcome: Locator): Promise<void> {
    await this.retry((timeout) => this.run(command, timeout), outcome);
  }

  async pressUntil(key: string, outcome: Locator): Promise<void> {
    await this.retry(() => this.page.keyboard.press(key), outcome);
  }

  async clickUntil(target: Locator, outcome: Locator): Promise<void> {
    await this.retry((timeout) => target.click({ timeout }), outcome);
  }

  /** Types `prefix`, and takes the suggestion that has `description`. */
  async insertSnippet(prefix: string, description: string): Promise<void> {
    await this.page.keyboard.type(prefix);
    const snippet = this.page.locator(".suggest-widget .monaco-list-row", { hasText: description });
    await this.pressUntil("Control+Space", snippet);
    await snippet.click();
  }

  /** Repeats an action until `outcome` shows. */
  async retry(action: (timeout: number) => Promise<void>, outcome: Locator): Promise<void> {
    await attempts(async (timeout) => {
      await action(timeout);
      await outcome.first().waitFor({ timeout });
    });
  }

  /** Types into the command palette, and takes the row that says `row`. */
  private async quickInput(text: string, row: string, timeout: number): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(text, { timeout });
    await this.page
      .locator(".quick-input-list .monaco-list-row", { hasText: row })
      .first()
      .click({ timeout });
  }

  cursorAt(line: number, column: number): Locator {
    const position = new RegExp(`Ln ${String(line)}, Col ${String(column)}\\b`);
    return this.page.locator('[id="status.editor.selection"]', { hasText: position });
  }

  /** Waits for an element to show. */
  async sees(selector: string, hasText: string | RegExp = ""): Promise<void> {
    await this.page.locator(selector, { hasText }).first().waitFor();
  }

  /** Whether a file, which is saved as it changes, holds `part` by now. */
  holds(name: string, part: string): boolean {
    return this.textOf(name).includes(part);
  }

  /** Waits for a file to hold `part`. */
  async saved(name: string, part: string, patience = PATIENCE_MS): Promise<void> {
    await eventually(() => {
      const text = this.textOf(name);
      assert(
        text.includes(part),
        `${name} should hold ${JSON.stringify(part)}, but is ${JSON.stringify(text)}`,
      );
    }, patience);
  }

  textOf(name: string): string {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }
}

/**
 * Repeats `attempt` until it passes, with more time for each try. VS Code ignores a key whose
 * feature is not registered yet, and a busy one drops clicks and closes its lists.
 */
export async function attempts(attempt: (timeout: number) => Promise<void>): Promise<void> {
  let timeout = FIRST_ATTEMPT_MS / 2;
  await eventually(() => {
    timeout = Math.min(2 * timeout, PATIENCE_MS / 4);
    return attempt(timeout);
  });
}

/** Repeats `check` until it passes. */
export async function eventually(
  check: () => void | Promise<void>,
  patience = PATIENCE_MS,
): Promise<void> {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(100);
    }
  }
}

export function variable(name: string): string {
  const value = process.env[name];
  assert(value, `${name} is not set: run ./test.sh`);
  return value;
}

async function portOf(output: Readable): Promise<string> {
  for await (const line of readline.createInterface(output)) {
    const port = /listening on (\d+)/.exec(line)?.[1];
    if (port === undefined) continue;
    // A pipe that nobody reads would fill, and stall VS Code.
    setImmediate(() => output.resume());
    return port;
  }
  throw new Error("VS Code ended before it listened");
}

function write(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text, { mode: 0o755 });
}
