// Puts `∀` for `\forall` when a space or the like is typed after it.

import { isolateHistory } from "@codemirror/commands";
import { EditorView } from "@codemirror/view";
import { endsName, expansionAfter, swallows } from "@nominal/common/signs";

export const signExpansion = EditorView.inputHandler.of((editor, from, _to, key, insert) => {
  const expansion = endsName(key) ? expansionAfter(editor.state.sliceDoc(0, from)) : undefined;
  if (expansion === undefined) return false;

  // In two steps, so that undo brings the name back.
  editor.dispatch(insert());
  const to = swallows(expansion, key) ? from + key.length : from;
  editor.dispatch({
    changes: { from: from - expansion.typed.length, to, insert: expansion.text },
    annotations: isolateHistory.of("full"),
  });
  return true;
});
