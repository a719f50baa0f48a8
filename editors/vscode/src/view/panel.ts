// The live view's panel, and the empty page that its script fills.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

/** Opens a panel beside the editor, which keeps the keyboard. It may load only from `assets`. */
export function createPanel(assets: vscode.Uri): vscode.WebviewPanel {
  const panel = vscode.window.createWebviewPanel(
    "nominal.liveView",
    "Live View",
    { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
    {
      enableScripts: true,
      enableForms: false,
      enableFindWidget: true,
      localResourceRoots: [assets],
      // Folds and scroll positions are kept only in the page.
      retainContextWhenHidden: true,
    },
  );
  panel.webview.html = emptyPage(panel.webview, assets);
  return panel;
}

function emptyPage(webview: vscode.Webview, assets: vscode.Uri): string {
  const address = (name: string) =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
  ].join("; ");
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>Live View</title>
    <link rel="stylesheet" nonce="${nonce}" href="${address("page.css")}">
  </head>
  <body>
    <script nonce="${nonce}" src="${address("main.js")}"></script>
  </body>
</html>`;
}
