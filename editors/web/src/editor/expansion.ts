// Puts `∀` for `\forall` when a space is typed after it.

import { isolateHistory } from "@codemirror/commands";
import { EditorView } from "@codemirror/view";
import { expansionAfter } from "@nominal/common/signs";

export const signExpansion = EditorView.inputHandler.of((editor, from, _to, typed, insert) => {
  const expansion = typed === " " ? expansionAfter(editor.state.sliceDoc(0, from)) : undefined;
  if (expansion === undefined) return false;

  // In two steps, so that undo brings the name back.
  editor.dispatch(insert());
  editor.dispatch({
    changes: { from: from - expansion.typed.length, to: from, insert: expansion.text },
    annotations: isolateHistory.of("full"),
  });
  return true;
});
