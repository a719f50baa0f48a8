// Puts `∀` for `\forall` when a space or the like is typed after it. It needs no server.

import * as vscode from "vscode";
import { endsName, expansionAfter, swallows } from "@nominal/common/signs";

export function registerSignExpansion(): vscode.Disposable {
  // VS Code refuses an edit that a later key has overtaken. So the offset of each such key is kept
  // for as long as a name stands before it, and every change tries again.
  const waiting = new WeakMap<vscode.TextDocument, number[]>();

  return vscode.workspace.onDidChangeTextDocument(async ({ document, contentChanges, reason }) => {
    if (document.languageId !== "nominal" || contentChanges.length === 0) return;
    const editor = vscode.window.activeTextEditor;
    // Undo must be able to bring the name back.
    if (editor?.document !== document || reason !== undefined) {
      waiting.delete(document);
      return;
    }

    const keys = contentChanges
      .reduce(followKeys, waiting.get(document) ?? [])
      .filter((key) => editBefore(document, key) !== undefined);
    waiting.set(document, keys);
    const edits = keys.flatMap((key) => editBefore(document, key) ?? []);
    if (edits.length === 0) return;
    await editor.edit((builder) => {
      for (const { range, newText } of edits) builder.replace(range, newText);
    });
  });
}

/** Where the keys that end a name are after `change`, which may be one more. */
function followKeys(keys: number[], change: vscode.TextDocumentContentChangeEvent): number[] {
  const { rangeOffset, rangeLength, text } = change;
  const moved = keys.flatMap((key) => {
    if (key < rangeOffset) return [key];
    return key < rangeOffset + rangeLength ? [] : [key + text.length - rangeLength];
  });
  return endsName(text) ? [...moved, rangeOffset] : moved;
}

function editBefore(document: vscode.TextDocument, offset: number): vscode.TextEdit | undefined {
  const end = document.positionAt(offset);
  const expansion = expansionAfter(
    document.getText(new vscode.Range(0, 0, end.line, end.character)),
  );
  if (expansion === undefined) return undefined;

  const key = new vscode.Range(end, end.translate(0, 1));
  const range = new vscode.Range(
    end.translate(0, -expansion.typed.length),
    swallows(expansion, document.getText(key)) ? key.end : end,
  );
  return vscode.TextEdit.replace(range, expansion.text);
}
