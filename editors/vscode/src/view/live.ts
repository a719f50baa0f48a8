// Keeps the live view in step with the editor, and does what its page asks.

import { GraphChoices } from "@nominal/common/view/choices";
import type { FromPage, ToPage } from "@nominal/common/view/messages";
import * as path from "node:path";
import * as vscode from "vscode";
import { later } from "../later";
import { isOvertaken } from "../overtaken";
import { toLocation } from "../places";
import { isServed, type Server } from "../server";
import { VIEW, type View } from "./request";

/** A key moves the cursor and edits the text, which should make one request. */
const SETTLE_MS = 50;
/** How often to ask while a property is searched. */
const POLL_MS = 400;

/** An open live view. It shows the file of the last active editor that the server knows. */
export class LiveView implements vscode.Disposable {
  private editor: vscode.TextEditor | undefined;
  /** The last answer about that file. */
  private shown: View | undefined;
  private choices = new GraphChoices();
  /** Disposing of it calls off the next request, or drops the answer of one that is under way. */
  private refreshing: vscode.Disposable | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    private readonly server: Server,
  ) {
    const refresh = () => {
      this.refresh();
    };
    this.listeners = vscode.Disposable.from(
      panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      panel.onDidChangeViewState(refresh),
      server.onDidStart(refresh),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        this.follow(editor);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === this.editor) refresh();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (!isServed(document) || contentChanges.length === 0) return;
        this.choices.forgetNodes();
        refresh();
      }),
      // A change of language closes a document and opens it again.
      vscode.workspace.onDidOpenTextDocument((document) => {
        const editor = vscode.window.activeTextEditor;
        if (editor?.document === document) this.follow(editor);
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document === this.editor?.document) refresh();
      }),
      // This is how one hears of a longer search, a new setting, or an import changed on disk.
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        const own = this.editor?.document.uri.toString();
        if (uris.some((uri) => uri.toString() === own)) refresh();
      }),
    );
    this.follow(vscode.window.activeTextEditor);
  }

  dispose(): void {
    this.refreshing?.dispose();
    this.listeners.dispose();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (editor === undefined || !isServed(editor.document)) return;
    if (editor.document !== this.editor?.document) {
      this.panel.title = `Live View: ${path.posix.basename(editor.document.uri.path)}`;
      this.shown = undefined;
      this.choices = new GraphChoices();
    }
    this.editor = editor;
    this.refresh();
  }

  private async receive(message: FromPage): Promise<void> {
    if (message.kind === "open") {
      await this.openSource(message.id);
      return;
    }
    this.choices.follow(message);
    this.refresh();
  }

  private async openSource(id: string): Promise<void> {
    const places = this.shown?.places ?? {};
    const place = Object.hasOwn(places, id) ? places[id] : undefined;
    if (place === undefined) return;
    const { uri, range } = toLocation(place);
    const viewColumn = this.editor?.viewColumn ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(uri, {
      viewColumn: viewColumn === this.panel.viewColumn ? vscode.ViewColumn.Beside : viewColumn,
      selection: new vscode.Range(range.start, range.start),
    });
  }

  private refresh(delay = SETTLE_MS): void {
    this.refreshing?.dispose();
    if (!this.panel.visible) return;
    this.refreshing = later(delay, (token) => this.update(token));
  }

  private async update(token: vscode.CancellationToken): Promise<void> {
    try {
      const { editor } = this;
      if (editor === undefined || editor.document.isClosed || !isServed(editor.document)) {
        this.post({ kind: "notice", text: "Open a .nom or .lam file to see it typeset here." });
        return;
      }
      const view = await this.ask(editor, token);
      if (!token.isCancellationRequested) this.show(editor.document.uri, view);
    } catch (error) {
      if (token.isCancellationRequested) return;
      if (isOvertaken(error)) {
        this.refresh();
      } else {
        const reason = error instanceof Error ? error.message : String(error);
        this.post({ kind: "notice", text: `Cannot typeset this file: ${reason}` });
      }
    }
  }

  private async ask(editor: vscode.TextEditor, token: vscode.CancellationToken): Promise<View> {
    const client = await this.server.running();
    if (client === undefined) throw new Error("the server is not running.");
    const params = {
      ...client.code2ProtocolConverter.asTextDocumentPositionParams(
        editor.document,
        editor.selection.active,
      ),
      relation: this.choices.relation,
      expanded: this.choices.expanded,
    };
    const view = await client.sendRequest(VIEW, params, token);
    if (view === null) throw new Error("the server does not know it.");
    return view;
  }

  private show(uri: vscode.Uri, view: View): void {
    if (this.choices.areMisplaced(this.shown, view)) {
      this.choices.forgetNodes();
      this.refresh(0);
      return;
    }
    this.shown = view;
    const { style, blocks, current, focus, isPending } = view;
    const drawing = { style, blocks, current, focus, isPending };
    this.post({ kind: "drawing", uri: uri.toString(), drawing });
    if (isPending) this.refresh(POLL_MS);
  }

  private post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }
}
