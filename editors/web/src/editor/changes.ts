// The commands that change the text: rename and format.

import { isolateHistory } from "@codemirror/commands";
import { showDialog, type EditorView } from "@codemirror/view";
import type { Analyser } from "../analysis/analyser";
import type { Change, Refusal } from "../analysis/questions";
import { tell, warn } from "../status";
import { cursorPosition, toSpan } from "./places";

export async function rename(editor: EditorView, analyser: Analyser): Promise<void> {
  const { doc } = editor.state;
  const position = cursorPosition(editor.state);
  const prepared = await analyser.ask({ kind: "prepareRename", position });
  if (prepared === undefined) return;
  if ("refusal" in prepared) {
    warn(`Cannot rename: ${prepared.refusal}.`);
    return;
  }

  const { from, to } = toSpan(doc, prepared.range);
  const name = await askForName(editor, doc.sliceString(from, to));
  if (name === undefined) return;
  if (editor.state.doc !== doc) {
    warn("Nothing was renamed, as the text changed meanwhile.");
    return;
  }
  apply(editor, "rename", await analyser.ask({ kind: "rename", position, name }));
}

export async function format(editor: EditorView, analyser: Analyser): Promise<void> {
  apply(editor, "format", await analyser.ask({ kind: "format" }));
}

async function askForName(editor: EditorView, old: string): Promise<string | undefined> {
  const { close, result } = showDialog(editor, {
    label: `Rename ${old} to`,
    input: { name: "name", value: old, autocapitalize: "off", autocomplete: "off" },
    submitLabel: "Rename",
    focus: true,
    top: true,
  });
  const form = await result;
  editor.dispatch({ effects: close });
  editor.focus();
  return form?.querySelector("input")?.value.trim();
}

function apply(editor: EditorView, verb: string, answer: Change | Refusal | undefined): void {
  if (answer === undefined) {
    warn(`Cannot ${verb}: the analysis was cut short.`);
    return;
  }
  if ("refusal" in answer) {
    warn(`Cannot ${verb}: ${answer.refusal}.`);
    return;
  }

  const changes = answer.edits.map(({ range, newText }) => ({
    ...toSpan(editor.state.doc, range),
    insert: newText,
  }));
  editor.dispatch({ changes, annotations: isolateHistory.of("full") });
  if (answer.note) tell(answer.note);
}
