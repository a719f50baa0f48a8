// Offers `И` for `\new`, and so on. It needs no server.

import * as vscode from "vscode";
import { offerAfter } from "@nominal/common/signs";

export function registerSignCompletion(): vscode.Disposable {
  return vscode.languages.registerCompletionItemProvider(
    ["nominal", "lambda"],
    { provideCompletionItems },
    "\\",
  );
}

function provideCompletionItems(
  document: vscode.TextDocument,
  cursor: vscode.Position,
): vscode.CompletionItem[] {
  const offer = offerAfter(
    document.getText(new vscode.Range(0, 0, cursor.line, cursor.character)),
    document.languageId,
  );
  if (offer === undefined) return [];
  const range = new vscode.Range(cursor.translate(0, -offer.typed.length), cursor);
  return Object.entries(offer.signs).map(([name, sign], rank) => {
    const item = new vscode.CompletionItem(
      { label: `\\${name}`, detail: `  ${sign}` },
      vscode.CompletionItemKind.Operator,
    );
    item.insertText = sign;
    item.sortText = String(rank).padStart(3, "0");
    item.range = range;
    return item;
  });
}
