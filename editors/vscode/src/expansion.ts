// Puts `∀` for `\forall` when a space is typed after it. It needs no server.

import * as vscode from "vscode";
import { expansionAfter } from "@nominal/common/signs";

export function registerSignExpansion(): vscode.Disposable {
  // VS Code refuses an edit that a later key has overtaken. So the offset of each space is kept for
  // as long as a name stands before it, and every change tries again.
  const waiting = new WeakMap<vscode.TextDocument, number[]>();

  return vscode.workspace.onDidChangeTextDocument(async ({ document, contentChanges, reason }) => {
    if (document.languageId !== "nominal" || contentChanges.length === 0) return;
    const editor = vscode.window.activeTextEditor;
    // Undo must be able to bring the name back.
    if (editor?.document !== document || reason !== undefined) {
      waiting.delete(document);
      return;
    }

    const edits = contentChanges
      .reduce(followSpaces, waiting.get(document) ?? [])
      .flatMap((space) => editBefore(document, space) ?? []);
    waiting.set(
      document,
      edits.map(({ range }) => document.offsetAt(range.end)),
    );
    if (edits.length === 0) return;
    await editor.edit((builder) => {
      for (const { range, newText } of edits) builder.replace(range, newText);
    });
  });
}

/** Where the typed spaces are after `change`, which may be one more. */
function followSpaces(spaces: number[], change: vscode.TextDocumentContentChangeEvent): number[] {
  const { rangeOffset, rangeLength, text } = change;
  const moved = spaces.flatMap((space) => {
    if (space < rangeOffset) return [space];
    return space < rangeOffset + rangeLength ? [] : [space + text.length - rangeLength];
  });
  return text === " " ? [...moved, rangeOffset] : moved;
}

function editBefore(document: vscode.TextDocument, space: number): vscode.TextEdit | undefined {
  const end = document.positionAt(space);
  const expansion = expansionAfter(
    document.getText(new vscode.Range(0, 0, end.line, end.character)),
  );
  if (expansion === undefined) return undefined;
  const range = new vscode.Range(end.translate(0, -expansion.typed.length), end);
  return vscode.TextEdit.replace(range, expansion.text);
}
