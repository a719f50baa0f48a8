// Decorations that an answer replaces, and that move with the text until the next one.

import { StateEffect, StateField, type Range } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";

export class Layer {
  private readonly replace = StateEffect.define<DecorationSet>();

  readonly extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (decorations, { changes, effects }) => {
      for (const effect of effects) if (effect.is(this.replace)) return effect.value;
      return decorations.map(changes);
    },
    provide: (field) => EditorView.decorations.from(field),
  });

  show(editor: EditorView, decorations: Range<Decoration>[]): void {
    editor.dispatch({ effects: this.replace.of(Decoration.set(decorations, true)) });
  }
}
