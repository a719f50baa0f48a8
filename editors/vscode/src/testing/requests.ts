// The server's own requests, which list assertions and run them.

import * as lsp from "vscode-languageclient/node";

/** An `assert`, with or without `forall`. Others in its file may have the same title. */
export interface Assertion {
  uri: string;
  range: lsp.Range;
  title: string;
}

/** What has come of an assertion. The message of a pass says what that rests on. */
export interface Outcome {
  status: "passed" | "failed" | "vacuous" | "unknown";
  message: string;
}

/** With no document, it is about the whole workspace. An unknown document gets `null`. */
export const LIST_ASSERTIONS = new lsp.RequestType<
  { textDocument?: lsp.TextDocumentIdentifier },
  Assertion[] | null,
  void
>("nominal/assertions");

/** Gives `null` if there is no assertion at the position, or if it changes meanwhile. */
export const RUN_ASSERTION = new lsp.RequestType<
  lsp.TextDocumentPositionParams & { seconds: number },
  Outcome | null,
  void
>("nominal/runAssertion");
