// Makes comment toggling follow the dialect of the active λ file, which only the server knows.

import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { later } from "./later";
import { isOvertaken } from "./overtaken";
import { isServed, type Server } from "./server";

/** How long typing must have paused before the server is asked. */
const PAUSE_MS = 150;

/** How a file writes its comments. */
interface Dialect {
  lineComment: string;
  /** It is `null` until the file has one. */
  blockComment: vscode.CharacterPair | null;
}

/** An unknown document gets `null`. */
const DIALECT = new lsp.RequestType<
  { textDocument: lsp.TextDocumentIdentifier },
  Dialect | null,
  void
>("nominal/dialect");

/** VS Code has one way to comment for each language, so this changes it with the active editor. */
export class DialectComments implements vscode.Disposable {
  /** What is in force over `lambda.configuration.json`, if anything. */
  private override: { dialect: Dialect; registration: vscode.Disposable } | undefined;
  /** Disposing of it calls off the next request, or drops the answer of one that is under way. */
  private refreshing: vscode.Disposable | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.listeners = vscode.Disposable.from(
      server.onDidStart(() => {
        this.refresh(0);
      }),
      vscode.window.onDidChangeActiveTextEditor(() => {
        this.refresh(0);
      }),
      // A change of language closes a document and opens it again.
      vscode.workspace.onDidOpenTextDocument((document) => {
        if (document === activeLambdaFile()) this.refresh(0);
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document === activeLambdaFile() && contentChanges.length > 0) this.refresh(PAUSE_MS);
      }),
    );
  }

  dispose(): void {
    this.refreshing?.dispose();
    this.listeners.dispose();
    this.override?.registration.dispose();
  }

  private refresh(delay: number): void {
    this.refreshing?.dispose();
    this.refreshing = later(delay, (token) => this.update(token));
  }

  private async update(token: vscode.CancellationToken): Promise<void> {
    const document = activeLambdaFile();
    if (document === undefined) return;
    try {
      const dialect = await this.ask(document, token);
      if (!token.isCancellationRequested) this.apply(dialect);
    } catch (error) {
      if (token.isCancellationRequested) return;
      if (isOvertaken(error)) {
        this.refresh(PAUSE_MS);
      } else {
        this.log.warn("The file's dialect could not be found.", error);
        this.apply(null);
      }
    }
  }

  private async ask(
    document: vscode.TextDocument,
    token: vscode.CancellationToken,
  ): Promise<Dialect | null> {
    const client = await this.server.running();
    if (client === undefined || !isServed(document)) return null;
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    return client.sendRequest(DIALECT, { textDocument }, token);
  }

  private apply(dialect: Dialect | null): void {
    // Each change makes VS Code go over the brackets of every open λ file again.
    if (isDeepStrictEqual(dialect, this.override?.dialect)) return;
    this.override?.registration.dispose();
    this.override = dialect === null ? undefined : { dialect, registration: register(dialect) };
  }
}

function register({ lineComment, blockComment }: Dialect): vscode.Disposable {
  return vscode.languages.setLanguageConfiguration("lambda", {
    comments: { lineComment, blockComment: blockComment ?? ["{-", "-}"] },
  });
}

function activeLambdaFile(): vscode.TextDocument | undefined {
  const document = vscode.window.activeTextEditor?.document;
  return document?.languageId === "lambda" ? document : undefined;
}
