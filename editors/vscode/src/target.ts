// What a command that runs a file acts on.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { isServed, type Server } from "./server";

/** An editor whose file the server knows, and the way to that server. */
export interface Target {
  editor: vscode.TextEditor;
  client: LanguageClient;
}

/** A button in an editor's title passes its `uri`. If there is no target, the user is told why. */
export async function commandTarget(server: Server, uri?: vscode.Uri): Promise<Target | undefined> {
  const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
    (it) => uri === undefined || it?.document.uri.toString() === uri.toString(),
  );
  if (editor === undefined || !isServed(editor.document)) {
    void vscode.window.showInformationMessage(
      "This needs a Nominal or λ file in the editor, on a disk or untitled.",
    );
    return undefined;
  }

  const client = await server.running();
  if (client === undefined) {
    void offerRestart();
    return undefined;
  }
  return { editor, client };
}

async function offerRestart(): Promise<void> {
  const choice = await vscode.window.showErrorMessage(
    "The Nominal server is not running.",
    "Restart Server",
  );
  if (choice !== undefined) await vscode.commands.executeCommand("nominal.restartServer");
}
