// The server's own request, which gives results in full.

import * as lsp from "vscode-languageclient/node";

/** What an item gives, or with `isError` why it gives nothing. */
export interface Result {
  range: lsp.Range;
  text: string;
  isError: boolean;
}

/** For the item at `position` if it has a result, else all. An unknown document gets `null`. */
export const EVALUATE = new lsp.RequestType<
  { textDocument: lsp.TextDocumentIdentifier; position?: lsp.Position },
  Result[] | null,
  void
>("nominal/evaluate");
