// Diagnostics. Those of one origin are replaced together, and the others stay until their turn.

import { forEachDiagnostic, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import type { EditorState, Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-types";
import { element } from "../elements";
import { isInFile, toSpan } from "./places";

type Origin = "check" | "run";

interface Problem extends Diagnostic {
  origin: Origin;
}

const SEVERITIES = { 1: "error", 2: "warning", 3: "info", 4: "hint" } as const;

export function showDiagnostics(editor: EditorView, origin: Origin, found: lsp.Diagnostic[]): void {
  const { state } = editor;
  const others = problems(state).filter((problem) => problem.origin !== origin);
  const own = found.map((diagnostic) => toProblem(state.doc, origin, diagnostic));
  editor.dispatch(setDiagnostics(state, [...others, ...own]));
}

/** Such as "1 error, 2 warnings". */
export function summary(state: EditorState): string {
  const counts = [];
  for (const severity of ["error", "warning"]) {
    const count = problems(state).filter((problem) => problem.severity === severity).length;
    if (count > 0) counts.push(`${String(count)} ${severity}${count === 1 ? "" : "s"}`);
  }
  return counts.length === 0 ? "No problems" : counts.join(", ");
}

/** Each is where the edits since have moved it. */
function problems(state: EditorState): Problem[] {
  const all: Problem[] = [];
  forEachDiagnostic(state, (diagnostic, from, to) => {
    all.push({ ...(diagnostic as Problem), from, to });
  });
  return all;
}

function toProblem(text: Text, origin: Origin, diagnostic: lsp.Diagnostic): Problem {
  const { range, severity = 1, code, relatedInformation = [] } = diagnostic;
  const message =
    typeof diagnostic.message === "string" ? diagnostic.message : diagnostic.message.value;
  const notes = relatedInformation.map(({ location, message }) => {
    const line = String(location.range.start.line + 1);
    return `${isInFile(location) ? `line ${line}` : "the prelude"}: ${message}`;
  });
  return {
    ...toSpan(text, range),
    origin,
    severity: SEVERITIES[severity],
    source: String(code),
    message,
    renderMessage: () =>
      element("div", "", message, ...notes.map((note) => element("div", "related", note))),
  };
}
