// Colours, from semantic tokens. A token has the class `token-NAME` for its type and each modifier.

import type { Range } from "@codemirror/state";
import { Decoration, type EditorView } from "@codemirror/view";
import type { Colours } from "../analysis/questions";
import { Layer } from "./layer";
import { toOffset } from "./places";

/** How many numbers one token takes. */
const WIDTH = 5;

export const colourLayer = new Layer();

export function showColours(editor: EditorView, { legend, data }: Colours): void {
  const marks: Range<Decoration>[] = [];
  const place = { line: 0, character: 0 };
  for (let index = 0; index < data.length; index += WIDTH) {
    const token = data.slice(index, index + WIDTH);
    const [lines = 0, columns = 0, length = 0, type = 0, modifiers = 0] = token;
    place.line += lines;
    place.character = lines === 0 ? place.character + columns : columns;
    if (length === 0) continue;

    const names = legend.tokenModifiers.filter((_, bit) => modifiers & (1 << bit));
    const classes = [legend.tokenTypes[type] ?? "", ...names].map((name) => `token-${name}`);
    const from = toOffset(editor.state.doc, place);
    marks.push(Decoration.mark({ class: classes.join(" ") }).range(from, from + length));
  }
  colourLayer.show(editor, marks);
}
