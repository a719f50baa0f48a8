// Has the server run tests, and reports what comes of each.

import * as vscode from "vscode";
import { isOvertaken } from "../overtaken";
import type { Server } from "../server";
import { RUN_ASSERTION, type Outcome } from "./requests";
import type { TestTree } from "./tree";

/** What a message starts with, for an assertion that has neither passed nor failed. */
const UNSETTLED = { vacuous: "vacuous", unknown: "no verdict" };

/** One run of some tests. They take turns, since the search of one property uses all cores. */
export class Run {
  constructor(
    private readonly run: vscode.TestRun,
    private readonly tree: TestTree,
    private readonly server: Server,
  ) {}

  async perform(tests: vscode.TestItem[]): Promise<void> {
    for (const test of tests) this.run.enqueued(test);
    for (const test of tests) {
      if (this.run.token.isCancellationRequested) break;
      await this.performOne(test);
    }
  }

  private async performOne(test: vscode.TestItem): Promise<void> {
    this.run.started(test);
    const started = performance.now();
    try {
      const outcome = await this.ask(test);
      const duration = performance.now() - started;
      // The message goes where the assertion is by now.
      await this.tree.update();
      this.report(this.tree.current(test) ?? test, outcome, duration);
    } catch (error) {
      if (this.run.token.isCancellationRequested) return;
      const reason = error instanceof Error ? error.message : String(error);
      this.report(test, { status: "unknown", message: reason });
    }
  }

  /** Gives `null` if the assertion is gone, or changes meanwhile. */
  private async ask(test: vscode.TestItem): Promise<Outcome | null> {
    const seconds = vscode.workspace.getConfiguration("nominal").get("test.seconds", 5);
    for (;;) {
      const client = await this.server.running();
      if (client === undefined) throw new Error("the server is not running");

      await this.tree.update();
      const { uri, range } = this.tree.current(test) ?? {};
      if (uri === undefined || range === undefined) return null;

      const params = {
        textDocument: { uri: uri.toString() },
        position: client.code2ProtocolConverter.asPosition(range.start),
        seconds,
      };
      try {
        return await client.sendRequest(RUN_ASSERTION, params, this.run.token);
      } catch (error) {
        if (!isOvertaken(error)) throw error;
      }
    }
  }

  private report(test: vscode.TestItem, outcome: Outcome | null, duration?: number): void {
    if (outcome === null) {
      this.write(test, "skipped", "it has changed since the run began");
      this.run.skipped(test);
      return;
    }

    const { status, message } = outcome;
    this.write(test, status, message);
    if (status === "passed") this.run.passed(test, duration);
    else if (status === "failed") this.run.failed(test, messageAt(test, message), duration);
    else this.run.errored(test, messageAt(test, `${UNSETTLED[status]}: ${message}`), duration);
  }

  /** The output is a terminal, whose lines end in `\r\n`. */
  private write(test: vscode.TestItem, status: string, message: string): void {
    const heading = `${status.padEnd(8)}${test.parent?.label ?? ""} ${test.label}`;
    const details = message === "" ? [] : message.split("\n").map((it) => " ".repeat(8) + it);
    this.run.appendOutput([heading, ...details, ""].join("\r\n"), undefined, test);
  }
}

function messageAt({ uri, range }: vscode.TestItem, text: string): vscode.TestMessage {
  const message = new vscode.TestMessage(text);
  if (uri && range) message.location = new vscode.Location(uri, range);
  return message;
}
