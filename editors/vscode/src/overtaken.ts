// A failure that any request may meet during typing.

import * as lsp from "vscode-languageclient/node";

/** Whether a request has failed only because an edit overtook it. */
export function isOvertaken(error: unknown): boolean {
  return error instanceof lsp.ResponseError && error.code === lsp.LSPErrorCodes.ContentModified;
}
