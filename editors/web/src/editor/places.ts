// Between the protocol's lines and columns and the editor's offsets. Both count in UTF-16.

import type { EditorState, Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-types";

export function toPosition(text: Text, offset: number): lsp.Position {
  const line = text.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

export function cursorPosition(state: EditorState): lsp.Position {
  return toPosition(state.doc, state.selection.main.head);
}

export function toOffset(text: Text, { line, character }: lsp.Position): number {
  if (line >= text.lines) return text.length;
  const { from, to } = text.line(line + 1);
  return Math.min(from + character, to);
}

export function toSpan(text: Text, { start, end }: lsp.Range): { from: number; to: number } {
  return { from: toOffset(text, start), to: toOffset(text, end) };
}

/** The only other file is the prelude. */
export function isInFile({ uri }: lsp.Location): boolean {
  return uri.startsWith("playground:");
}

export function moveCursorTo(editor: EditorView, position: lsp.Position): void {
  const anchor = toOffset(editor.state.doc, position);
  editor.dispatch({ selection: { anchor }, scrollIntoView: true });
  editor.focus();
}
