// The editor's behaviour for one file.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, type KeyBinding } from "@codemirror/view";
import type { Analyser } from "../analysis/analyser";
import { format, rename } from "./changes";
import { colourLayer } from "./colours";
import { completion } from "./completion";
import { signExpansion } from "./expansion";
import { hintLayer } from "./hints";
import { hover } from "./hover";
import { goToDefinition, occurrenceLayer } from "./navigation";

/** What has both a key and a button, whose id is its name. */
export const COMMANDS = {
  rename: { key: "F2", run: rename },
  definition: { key: "F12", run: goToDefinition },
  format: { key: "Shift-Alt-f", run: format },
};

export function editing(analyser: Analyser, isLambda: boolean): Extension {
  return [
    lineNumbers(),
    lintGutter(),
    history(),
    bracketMatching(),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "The file" }),
    EditorState.tabSize.of(2),
    EditorState.languageData.of(() => [{ commentTokens: { line: "--" } }]),
    keymap.of([
      ...commandKeys(analyser),
      ...defaultKeymap,
      ...historyKeymap,
      ...searchKeymap,
      ...lintKeymap,
    ]),
    EditorView.domEventHandlers({
      click: ({ ctrlKey, metaKey }, editor) => {
        if (ctrlKey || metaKey) void goToDefinition(editor, analyser);
      },
    }),
    colourLayer.extension,
    occurrenceLayer.extension,
    hintLayer.extension,
    hover(analyser),
    completion(analyser, isLambda),
    // In a λ file, a backslash starts every function.
    isLambda ? [] : signExpansion,
  ];
}

function commandKeys(analyser: Analyser): KeyBinding[] {
  return Object.values(COMMANDS).map(({ key, run }) => ({
    key,
    run: (editor) => {
      void run(editor, analyser);
      return true;
    },
  }));
}
