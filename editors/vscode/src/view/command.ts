// The command that opens the live view. A window has at most one.

import * as vscode from "vscode";
import type { Server } from "../server";
import { LiveView } from "./live";
import { createPanel } from "./panel";

/** `assets` is the folder of the page's script and style sheet. */
export function registerLiveView(server: Server, assets: vscode.Uri): vscode.Disposable {
  let panel: vscode.WebviewPanel | undefined;

  const command = vscode.commands.registerCommand("nominal.openLiveView", () => {
    if (panel !== undefined) {
      // In the editor's own group, it would hide what it follows.
      const wouldCover = panel.viewColumn === vscode.window.activeTextEditor?.viewColumn;
      panel.reveal(wouldCover ? vscode.ViewColumn.Beside : panel.viewColumn, true);
      return;
    }
    panel = createPanel(assets);
    const view = new LiveView(panel, server);
    panel.onDidDispose(() => {
      view.dispose();
      panel = undefined;
    });
  });
  return vscode.Disposable.from(command, { dispose: () => void panel?.dispose() });
}
