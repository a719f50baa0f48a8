// What VS Code calls when the extension starts and ends.

import * as vscode from "vscode";
import { DialectComments } from "./comments";
import { registerSignCompletion } from "./completion";
import { registerEvaluation } from "./evaluation/command";
import { registerSignExpansion } from "./expansion";
import { SHOW_REFERENCES, showReferences } from "./references";
import { Server } from "./server";
import { registerTests } from "./testing/controller";
import { registerLiveView } from "./view/command";
import { registerWelcome } from "./welcome/commands";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("Nominal", { log: true });
  const started = new Server(context.asAbsolutePath("dist"), log);
  server = started;
  context.subscriptions.push(
    log,
    registerSignCompletion(),
    registerSignExpansion(),
    new DialectComments(started, log),
    registerEvaluation(started),
    registerTests(started, log),
    registerLiveView(started, vscode.Uri.joinPath(context.extensionUri, "dist", "webview")),
    registerWelcome(context),
    vscode.commands.registerCommand("nominal.restartServer", () => started.restart()),
    vscode.commands.registerCommand("nominal.showLog", () => {
      log.show();
    }),
    vscode.commands.registerCommand(SHOW_REFERENCES, showReferences),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("nominal.server.path")) await started.restart();
      else if (change.affectsConfiguration("nominal")) await started.sendSettings();
    }),
  );
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
