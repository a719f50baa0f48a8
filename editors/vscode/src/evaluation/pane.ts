// A read-only editor with the last results, which one can search and copy from.

import * as vscode from "vscode";
import { tabOf } from "../tabs";

/** It is also the id of a language, whose settings wrap long lines. */
const SCHEME = "nominal-results";
const RESULTS = vscode.Uri.from({ scheme: SCHEME, path: "Results" });

export class ResultsPane implements vscode.Disposable {
  private text = "";
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    onDidChange: this.changes.event,
    provideTextDocumentContent: () => this.text,
  });

  dispose(): void {
    this.provider.dispose();
    this.changes.dispose();
  }

  /** Opens below `source`, which keeps the keyboard, or stays where the user has put it. */
  async show(text: string, source: vscode.TextEditor): Promise<void> {
    this.text = text;
    this.changes.fire(RESULTS);
    const document = await vscode.workspace.openTextDocument(RESULTS);
    await vscode.languages.setTextDocumentLanguage(document, SCHEME);

    const viewColumn = tabOf(RESULTS)?.group.viewColumn;
    if (viewColumn !== undefined) {
      const selection = new vscode.Range(0, 0, 0, 0);
      await vscode.window.showTextDocument(RESULTS, { viewColumn, selection, preserveFocus: true });
      return;
    }

    // The live view belongs beside the source, and no column stands for "below".
    await vscode.window.showTextDocument(source.document, source.viewColumn);
    await vscode.commands.executeCommand("workbench.action.newGroupBelow");
    await vscode.window.showTextDocument(RESULTS, { preview: false });
    await vscode.window.showTextDocument(source.document, source.viewColumn);
  }
}

export async function closeResults(): Promise<void> {
  const tab = tabOf(RESULTS);
  if (tab !== undefined) await vscode.window.tabGroups.close(tab);
}
