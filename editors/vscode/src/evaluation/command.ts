// The command that evaluates the item at the cursor, or else the whole file.

import * as path from "node:path";
import * as vscode from "vscode";
import { isOvertaken } from "../overtaken";
import type { Server } from "../server";
import { commandTarget, type Target } from "../target";
import { ResultsPane } from "./pane";
import { EVALUATE, type Result } from "./request";

/** A quicker answer needs no notification, which would only flash. */
const QUIET_MS = 500;

export function registerEvaluation(server: Server): vscode.Disposable {
  const pane = new ResultsPane();
  let latest: vscode.CancellationTokenSource | undefined;

  const command = vscode.commands.registerCommand("nominal.evaluate", async (uri?: vscode.Uri) => {
    const target = await commandTarget(server, uri);
    if (target === undefined) return;

    // An older, slower answer must not replace this one.
    latest?.cancel();
    latest = new vscode.CancellationTokenSource();
    const results = await askPatiently(target, latest);
    if (results === undefined) return;

    const { document } = target.editor;
    if (results.length === 0) void vscode.window.showInformationMessage(nothingIn(document));
    else await pane.show(results.map((it) => describe(it, document)).join("\n"), target.editor);
  });
  return vscode.Disposable.from(command, pane);
}

/** Offers to cancel a slow request, and then gives `undefined`. */
async function askPatiently(
  target: Target,
  request: vscode.CancellationTokenSource,
): Promise<Result[] | undefined> {
  const answer = ask(target, request.token);
  const timer = setTimeout(() => {
    const location = vscode.ProgressLocation.Notification;
    vscode.window.withProgress(
      { location, title: "Evaluating…", cancellable: true },
      (_, token) => {
        token.onCancellationRequested(() => {
          request.cancel();
        });
        return Promise.allSettled([answer]);
      },
    );
  }, QUIET_MS);

  try {
    return await answer;
  } finally {
    clearTimeout(timer);
  }
}

async function ask(
  { editor, client }: Target,
  token: vscode.CancellationToken,
): Promise<Result[] | undefined> {
  const converter = client.code2ProtocolConverter;
  const isCancelled = (): boolean => token.isCancellationRequested;
  while (!isCancelled()) {
    const params = converter.asTextDocumentPositionParams(editor.document, editor.selection.active);
    try {
      const results = await client.sendRequest(EVALUATE, params, token);
      if (!isCancelled()) return results ?? [];
    } catch (error) {
      if (!isCancelled() && !isOvertaken(error)) throw error;
    }
  }
  return undefined;
}

/** The result, under the place and the first line of its item. */
function describe({ range, text, isError }: Result, document: vscode.TextDocument): string {
  const { line } = range.start;
  const place = `${path.posix.basename(document.uri.path)}:${String(line + 1)}`;
  const source = document.getText(new vscode.Range(line, 0, line + 1, 0)).trim();
  return `-- ${place}: ${source}\n${isError ? "No result: " : ""}${text.trimEnd()}\n`;
}

function nothingIn({ languageId }: vscode.TextDocument): string {
  return languageId === "nominal"
    ? "Nothing to evaluate: this file has no eval, query or unify."
    : "Nothing to evaluate: this file has no term outside a definition.";
}
