// Where a name is bound, and where else it occurs.

import { Decoration, type EditorView } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-types";
import type { Analyser } from "../analysis/analyser";
import { tell } from "../status";
import { Layer } from "./layer";
import { cursorPosition, isInFile, moveCursorTo, toSpan } from "./places";

export const occurrenceLayer = new Layer();

const OCCURRENCE = Decoration.mark({ class: "occurrence" });

export async function markOccurrences(editor: EditorView, analyser: Analyser): Promise<void> {
  const found = await analyser.ask({ kind: "occurrences", position: cursorPosition(editor.state) });
  if (found === undefined) return;
  const spans = found.map(({ range }) => toSpan(editor.state.doc, range));
  const marks = spans.flatMap(({ from, to }) => (from < to ? OCCURRENCE.range(from, to) : []));
  occurrenceLayer.show(editor, marks);
}

export async function goToDefinition(editor: EditorView, analyser: Analyser): Promise<void> {
  const places = await analyser.ask({ kind: "definition", position: cursorPosition(editor.state) });
  if (places === undefined) return;
  const [first] = places;
  if (first === undefined) {
    tell("There is no definition to go to from here.");
    return;
  }

  goTo(editor, first);
  if (places.length > 1) {
    const lines = places.map(({ range }) => range.start.line + 1);
    tell(`There are ${String(places.length)} definitions, on lines ${lines.join(", ")}.`);
  }
}

export function goTo(editor: EditorView, place: lsp.Location): void {
  if (isInFile(place)) moveCursorTo(editor, place.range.start);
  else tell("That is in the prelude, which every file has. Point at its name to read about it.");
}
