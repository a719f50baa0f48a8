// The server's own request, which typesets a file.

import * as lsp from "vscode-languageclient/node";
import type { Drawing } from "@nominal/common/view/messages";

/** A drawing, with what only the extension needs. */
export interface View extends Drawing {
  /** The source of each id that a link names. */
  places: Record<string, lsp.Location>;
}

/** An unknown document gets `null`. */
export const VIEW = new lsp.RequestType<
  lsp.TextDocumentPositionParams & { relation?: string; expanded: number[] },
  View | null,
  void
>("nominal/view");
