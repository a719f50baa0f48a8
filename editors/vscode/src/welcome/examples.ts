// Opens the examples that come with the extension. A copy is untitled, so it needs no folder, and
// can overwrite nothing.

import { EXAMPLES } from "@nominal/common/examples";
import * as vscode from "vscode";
import { tabOf } from "../tabs";

export class Examples {
  /** The latest copy of each file. */
  private readonly copies = new Map<string, vscode.TextDocument>();

  constructor(private readonly folder: vscode.Uri) {}

  /** Lets the user choose an example, and opens a new copy of it. */
  async pick(): Promise<void> {
    const choice = await vscode.window.showQuickPick(
      EXAMPLES.map(({ file, title }) => ({ label: file, description: title })),
      { placeHolder: "Choose an example, to open a copy of it", matchOnDescription: true },
    );
    if (choice !== undefined) await vscode.window.showTextDocument(await this.copy(choice.label));
  }

  /** Goes back to the copy that is open, or else opens one beside the walkthrough. */
  async show(file: string): Promise<vscode.TextEditor> {
    const earlier = this.copies.get(file);
    const column = earlier?.isClosed === false ? tabOf(earlier.uri)?.group.viewColumn : undefined;
    if (earlier !== undefined && column !== undefined)
      return vscode.window.showTextDocument(earlier, column);
    return vscode.window.showTextDocument(await this.copy(file), vscode.ViewColumn.Beside);
  }

  private async copy(file: string): Promise<vscode.TextDocument> {
    if (!EXAMPLES.some((it) => it.file === file)) throw new Error(`There is no example ${file}.`);
    const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(this.folder, file));
    const document = await vscode.workspace.openTextDocument({
      language: file.endsWith(".nom") ? "nominal" : "lambda",
      content: new TextDecoder().decode(bytes),
    });
    this.copies.set(file, document);
    return document;
  }
}
