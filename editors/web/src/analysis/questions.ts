// What the analysis can be asked. `analyser/src/questions.rs` says what each question means.

import type { Drawing } from "@nominal/common/view/messages";
import type * as lsp from "vscode-languageserver-types";

export type Question =
  | { kind: "check" | "run" | "search" | "results" | "colours" | "format" }
  | {
      kind: "hover" | "completion" | "definition" | "occurrences" | "prepareRename";
      position: lsp.Position;
    }
  | { kind: "rename"; position: lsp.Position; name: string }
  | {
      kind: "view";
      textDocument: lsp.TextDocumentIdentifier;
      position: lsp.Position;
      relation: string | undefined;
      expanded: number[];
    };

/** The answer to each kind of question. */
export interface Answers {
  check: lsp.Diagnostic[];
  run: Progress;
  search: Progress;
  results: ItemResult[];
  view: View;
  colours: Colours;
  format: Change | Refusal;
  hover: { range: lsp.Range; contents: lsp.MarkupContent } | null;
  completion: { items: (lsp.CompletionItem & { textEdit: lsp.TextEdit })[] } | null;
  definition: lsp.Location[];
  occurrences: lsp.DocumentHighlight[];
  prepareRename: { range: lsp.Range } | Refusal;
  rename: Change | Refusal;
}

export interface Progress {
  diagnostics: lsp.Diagnostic[];
  hints: Hint[];
  isSearching: boolean;
}

export interface Hint {
  position: lsp.Position;
  label: string;
  tooltip?: string;
}

export interface ItemResult {
  range: lsp.Range;
  text: string;
  isError: boolean;
}

export interface View extends Drawing {
  places: Record<string, lsp.Location>;
}

export interface Colours {
  legend: lsp.SemanticTokensLegend;
  data: number[];
}

export interface Change {
  edits: lsp.TextEdit[];
  note?: string | null;
}

export interface Refusal {
  refusal: string;
}
