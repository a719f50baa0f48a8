// The commands for a newcomer: the walkthrough, its buttons, and the examples.

import * as vscode from "vscode";
import { Examples } from "./examples";
import { showInTour, type StopName } from "./tour";

export function registerWelcome(context: vscode.ExtensionContext): vscode.Disposable {
  const examples = new Examples(vscode.Uri.joinPath(context.extensionUri, "dist", "examples"));
  const walkthrough = `${context.extension.id}#start`;
  return vscode.Disposable.from(
    vscode.commands.registerCommand("nominal.getStarted", () =>
      vscode.commands.executeCommand("workbench.action.openWalkthrough", walkthrough),
    ),
    vscode.commands.registerCommand("nominal.openExample", async (file?: string) => {
      await (file === undefined ? examples.pick() : examples.show(file));
    }),
    vscode.commands.registerCommand("nominal.showInTour", (stop: StopName) =>
      showInTour(examples, stop),
    ),
  );
}
