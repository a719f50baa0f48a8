// Starts and stops the language server.

import * as os from "node:os";
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  State,
  type DiagnosticProviderMiddleware,
} from "vscode-languageclient/node";
import { locateServer } from "./locate";
import { showReferencesFeature } from "./references";

const DOCUMENTS = ["nominal", "lambda"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

/** Whether the server is told of a document. */
export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(DOCUMENTS, document) > 0;
}

/**
 * The client would drop a report that a key overtakes. A file's first report takes the place of
 * what was pushed while it was closed, so the file would have no squiggles until the typing ends.
 */
const pullToTheEnd: DiagnosticProviderMiddleware["provideDiagnostics"] = (
  document,
  previousResultId,
  _token,
  next,
) => next(document, previousResultId, new vscode.CancellationTokenSource().token);

/** The server that is running, if any. */
export class Server {
  private client: LanguageClient | undefined;
  /** Starts and stops take turns, so that two quick restarts cannot leave two servers. */
  private lastTurn = Promise.resolve();
  private readonly starts = new vscode.EventEmitter<void>();
  /** It also fires when the client replaces a server that has crashed. */
  readonly onDidStart = this.starts.event;

  constructor(
    private readonly bundle: string,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  restart(): Promise<void> {
    this.lastTurn = this.stop()
      .then(() => this.start())
      .catch((error: unknown) => void this.reportFailure(error));
    return this.lastTurn;
  }

  stop(): Promise<void> {
    this.lastTurn = this.lastTurn
      .then(() => {
        const { client } = this;
        this.client = undefined;
        return client?.dispose();
      })
      .catch((error: unknown) => {
        this.log.warn("The server did not stop cleanly.", error);
      });
    return this.lastTurn;
  }

  /** The way to the server, if it runs once any start or stop is over. */
  async running(): Promise<LanguageClient | undefined> {
    await this.lastTurn;
    return this.client?.isRunning() ? this.client : undefined;
  }

  async sendSettings(): Promise<void> {
    const client = await this.running();
    await client?.sendNotification(DidChangeConfigurationNotification.type, {
      settings: { nominal: settings() },
    });
  }

  private async start(): Promise<void> {
    const command = locateServer({
      setting: vscode.workspace.getConfiguration("nominal").get("server.path", ""),
      bundle: this.bundle,
      trustedFolder: vscode.workspace.isTrusted
        ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath
        : undefined,
      home: os.homedir(),
      searchPath: process.env.PATH ?? "",
    });
    this.log.info(`Starting ${command}`);
    this.client = new LanguageClient(
      "nominal",
      "Nominal",
      { command, args: ["lsp"] },
      {
        documentSelector: DOCUMENTS,
        outputChannel: this.log,
        initializationOptions: settings,
        middleware: { provideDiagnostics: pullToTheEnd },
      },
    );
    this.client.registerFeature(showReferencesFeature);
    this.client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) this.starts.fire();
    });
    await this.client.start();
  }

  private async reportFailure(error: unknown): Promise<void> {
    const reason = error instanceof Error ? error.message : String(error);
    const message = `Cannot start the Nominal server: ${reason}`;
    this.log.error(message);
    const choice = await vscode.window.showErrorMessage(message, "Open Settings", "Show Log");
    if (choice === "Show Log") this.log.show();
    if (choice === "Open Settings") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "nominal.server.path");
    }
  }
}

function settings(): unknown {
  return vscode.workspace.getConfiguration().get("nominal");
}
