// Offers assertions as tests, in the Testing view, in the gutter and through a command.

import * as vscode from "vscode";
import type { Server } from "../server";
import { commandTarget } from "../target";
import { Run } from "./run";
import { TestTree } from "./tree";

export function registerTests(server: Server, log: vscode.LogOutputChannel): vscode.Disposable {
  const controller = vscode.tests.createTestController("nominal", "Nominal");
  const tree = new TestTree(controller, server, log);
  // VS Code calls this when the Testing view first shows.
  controller.resolveHandler = () => tree.listAll();
  controller.refreshHandler = () => tree.listAll();

  async function perform(request: vscode.TestRunRequest): Promise<void> {
    const run = controller.createTestRun(request);
    try {
      // A file may be closed during the run.
      tree.includeClosedFiles();
      if (request.include === undefined) await tree.listAll();
      // The disk may have changed more lately than the server has heard.
      for (const { uri } of chosenItems(controller, request)) if (uri) tree.outdate(uri.toString());
      await tree.update();
      await new Run(run, tree, server).perform(chosenTests(controller, request));
    } finally {
      run.end();
    }
  }
  const profile = controller.createRunProfile("Run", vscode.TestRunProfileKind.Run, perform);

  async function testFile(uri?: vscode.Uri): Promise<void> {
    const target = await commandTarget(server, uri);
    if (target === undefined) return;

    // The file may have been opened or edited a moment ago.
    const key = target.editor.document.uri.toString();
    tree.outdate(key);
    await tree.update();
    const file = controller.items.get(key);
    if (file === undefined) {
      void vscode.window.showInformationMessage("Nothing to test: this file has no assert.");
      return;
    }

    await Promise.all([
      perform(new vscode.TestRunRequest([file], undefined, profile)),
      vscode.commands.executeCommand("testing.showMostRecentOutput"),
    ]);
  }
  const command = vscode.commands.registerCommand("nominal.testFile", testFile);

  return vscode.Disposable.from(command, tree, controller);
}

/** Files and assertions. */
function chosenItems(
  controller: vscode.TestController,
  request: vscode.TestRunRequest,
): readonly vscode.TestItem[] {
  return (
    request.include ?? itemsOf(controller.items).sort((a, b) => a.label.localeCompare(b.label))
  );
}

/** Only assertions, each once, and those of a file in source order. */
function chosenTests(
  controller: vscode.TestController,
  request: vscode.TestRunRequest,
): vscode.TestItem[] {
  const excluded = new Set(request.exclude);
  const items = chosenItems(controller, request).filter((item) => !excluded.has(item));
  const tests = items.flatMap((item) => (item.range ? item : itemsOf(item.children).sort(byLine)));
  return [...new Set(tests)].filter((test) => !excluded.has(test));
}

function itemsOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
  return Array.from(collection, ([, item]) => item);
}

function byLine(one: vscode.TestItem, other: vscode.TestItem): number {
  return (one.range?.start.line ?? 0) - (other.range?.start.line ?? 0);
}
