// Keeps VS Code's tests in step with the assertions that the server knows, grouped by file.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { isOvertaken } from "../overtaken";
import { toRange } from "../places";
import { isServed, type Server } from "../server";
import { Identities } from "./identities";
import { LIST_ASSERTIONS, type Assertion } from "./requests";

/** How long changes must have paused before the server is asked. */
const PAUSE_MS = 300;
/** Stands for all closed files, where a URI stands for one file. */
const CLOSED_FILES = "closed files";
const SOURCE_FILE = /\.(nom|lam|lc)$/;

/** The open files, which the gutter needs, and the closed ones once they have been asked for. */
export class TestTree implements vscode.Disposable {
  /** By the URI of each file that has had an assertion. */
  private readonly identities = new Map<string, Identities>();
  /** What is to be listed again, each with the timer that will see to it. */
  private readonly stale = new Map<string, NodeJS.Timeout>();
  private areResultsOutdated = false;
  private hasClosedFiles = false;
  /** Updates take turns, so that an older list cannot replace a newer one. */
  private lastTurn = Promise.resolve();
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly controller: vscode.TestController,
    private readonly server: Server,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.subscriptions = [
      server.onDidStart(() => {
        this.outdateAll();
      }),
      vscode.workspace.onDidChangeWorkspaceFolders(() => {
        this.outdateAll();
      }),
      vscode.workspace.onDidOpenTextDocument((document) => {
        if (hasTests(document)) this.outdate(document.uri.toString());
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (!isServed(document) || contentChanges.length === 0) return;
        this.areResultsOutdated = true;
        this.identities.get(document.uri.toString())?.noteEdits(contentChanges);
        this.outdate(document.uri.toString());
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (!isServed(document)) return;
        this.identities.get(document.uri.toString())?.forgetEdits();
        this.outdate(CLOSED_FILES);
      }),
    ];
  }

  dispose(): void {
    for (const timer of this.stale.values()) clearTimeout(timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  /** From now on the tree has the whole workspace, and follows the disk. */
  includeClosedFiles(): void {
    if (this.hasClosedFiles) return;
    this.hasClosedFiles = true;
    this.watchDisk();
    this.outdate(CLOSED_FILES);
  }

  listAll(): Promise<void> {
    this.includeClosedFiles();
    this.outdateAll();
    return this.update();
  }

  /** Has a file listed again. The server then reads it anew, unless it is open. */
  outdate(key: string): void {
    clearTimeout(this.stale.get(key));
    this.stale.set(
      key,
      setTimeout(() => void this.update(), PAUSE_MS),
    );
  }

  /** Takes in all changes so far, without waiting for a pause. */
  update(): Promise<void> {
    this.lastTurn = this.lastTurn
      .then(() => this.listStale())
      .catch((error: unknown) => {
        this.log.warn("The assertions could not be listed.", error);
      });
    return this.lastTurn;
  }

  /** The test as the tree has it now, unless its assertion is gone. */
  current(test: vscode.TestItem): vscode.TestItem | undefined {
    return test.uri && this.controller.items.get(test.uri.toString())?.children.get(test.id);
  }

  private outdateAll(): void {
    this.outdate(CLOSED_FILES);
    for (const uri of openFiles()) this.outdate(uri);
  }

  private watchDisk(): void {
    // Any entry that comes or goes may be a folder, whose files are not reported.
    const watcher = vscode.workspace.createFileSystemWatcher("**");
    const comesOrGoes = () => {
      this.outdate(CLOSED_FILES);
    };
    watcher.onDidCreate(comesOrGoes);
    watcher.onDidDelete(comesOrGoes);
    watcher.onDidChange((uri) => {
      const isClosedSource = SOURCE_FILE.test(uri.path) && !isOpen(uri);
      if (isClosedSource) this.areResultsOutdated = true;
      if (isClosedSource || /\/\.(git)?ignore$/.test(uri.path)) this.outdate(CLOSED_FILES);
    });
    this.subscriptions.push(watcher);
  }

  private async listStale(): Promise<void> {
    // A server that starts later has everything listed.
    const client = await this.server.running();
    if (client === undefined) return;

    // The loop also comes to what is outdated while it waits.
    for (const [key, timer] of this.stale) {
      clearTimeout(timer);
      this.stale.delete(key);

      // Through imports, a change may bear on the assertions of any file.
      if (this.areResultsOutdated) this.controller.invalidateTestResults();
      this.areResultsOutdated = false;

      try {
        await (key === CLOSED_FILES ? this.listClosedFiles(client) : this.listFile(client, key));
      } catch (error) {
        if (!isOvertaken(error)) throw error;
        this.outdate(key);
      }
    }
  }

  private async listFile(client: LanguageClient, uri: string): Promise<void> {
    const assertions = await client.sendRequest(LIST_ASSERTIONS, { textDocument: { uri } });
    this.show(uri, assertions ?? []);
  }

  private async listClosedFiles(client: LanguageClient): Promise<void> {
    const assertions = this.hasClosedFiles ? await client.sendRequest(LIST_ASSERTIONS, {}) : [];

    const files = new Map<string, Assertion[]>();
    for (const [uri] of this.controller.items) files.set(uri, []);
    for (const assertion of assertions ?? []) {
      // The server may spell a URI in another way.
      const uri = vscode.Uri.parse(assertion.uri).toString();
      const own = files.get(uri) ?? [];
      own.push(assertion);
      files.set(uri, own);
    }

    for (const uri of openFiles()) files.delete(uri);
    for (const [uri, own] of files) this.show(uri, own);
  }

  private show(key: string, assertions: Assertion[]): void {
    // The file has changed since the server was asked.
    if (this.stale.has(key)) return;

    const identities = this.identities.get(key) ?? new Identities();
    const identified = identities.identify(assertions);
    if (identified.length === 0) {
      this.controller.items.delete(key);
      return;
    }
    this.identities.set(key, identities);

    const uri = vscode.Uri.parse(key);
    const path = vscode.workspace.asRelativePath(uri);
    const file = this.controller.items.get(key) ?? this.controller.createTestItem(key, path, uri);
    file.label = path;
    const tests = identified.map(({ id, title, range }) => {
      const test = file.children.get(id) ?? this.controller.createTestItem(id, title, uri);
      test.label = title;
      test.range = toRange(range);
      return test;
    });
    file.children.replace(tests);
    this.controller.items.add(file);
  }
}

function hasTests(document: vscode.TextDocument): boolean {
  return document.languageId === "nominal" && isServed(document);
}

function openFiles(): string[] {
  return vscode.workspace.textDocuments.filter(hasTests).map(({ uri }) => uri.toString());
}

function isOpen(uri: vscode.Uri): boolean {
  return vscode.workspace.textDocuments.some((it) => it.uri.toString() === uri.toString());
}
