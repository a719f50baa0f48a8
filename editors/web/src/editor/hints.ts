// Results and other hints, at the ends of their items.

import { Decoration, WidgetType, type EditorView } from "@codemirror/view";
import type { Hint } from "../analysis/questions";
import { element } from "../elements";
import { Layer } from "./layer";
import { toOffset } from "./places";

export const hintLayer = new Layer();

export function showHints(editor: EditorView, hints: Hint[]): void {
  const widgets = hints.map((hint) => {
    const offset = toOffset(editor.state.doc, hint.position);
    return Decoration.widget({ widget: new HintWidget(hint), side: 1 }).range(offset);
  });
  hintLayer.show(editor, widgets);
}

class HintWidget extends WidgetType {
  constructor(private readonly hint: Hint) {
    super();
  }

  override eq({ hint }: HintWidget): boolean {
    return hint.label === this.hint.label && hint.tooltip === this.hint.tooltip;
  }

  /** A click on it puts the cursor on its item. */
  override ignoreEvent(): boolean {
    return false;
  }

  toDOM(): HTMLElement {
    const label = element("span", "hint", this.hint.label);
    if (this.hint.tooltip !== undefined) label.title = this.hint.tooltip;
    return label;
  }
}
