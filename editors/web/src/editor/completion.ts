// Completion of names, and of the signs that a backslash and a name stand for.

import {
  acceptCompletion,
  autocompletion,
  moveCompletionSelection,
  selectedCompletion,
  snippet,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { Prec, type Extension } from "@codemirror/state";
import { keymap, type EditorView } from "@codemirror/view";
import { offerAfter } from "@nominal/common/signs";
import type { Analyser } from "../analysis/analyser";
import { toOffset, toPosition } from "./places";

/** The protocol's number for the format of a snippet. */
const SNIPPET = 2;

export function completion(analyser: Analyser, isLambda: boolean): Extension {
  const source = async (context: CompletionContext) =>
    signs(context, isLambda) ?? (await names(context, analyser));
  return [
    // Enter must start a line, even after a name that is the start of a longer one.
    autocompletion({ override: [source], selectOnOpen: false, icons: false }),
    Prec.high(keymap.of([{ key: "Tab", run: acceptSelectedOrFirst }])),
  ];
}

function acceptSelectedOrFirst(editor: EditorView): boolean {
  if (selectedCompletion(editor.state) === null) moveCompletionSelection(true)(editor);
  return acceptCompletion(editor);
}

function signs({ state, pos }: CompletionContext, isLambda: boolean): CompletionResult | undefined {
  const offer = offerAfter(state.sliceDoc(0, pos), isLambda ? "lambda" : "nominal");
  if (offer === undefined) return undefined;
  const options = Object.entries(offer.signs).map(([name, sign]) => ({
    label: `\\${name}`,
    detail: sign,
    apply: sign,
  }));
  return { from: pos - offer.typed.length, options };
}

async function names(
  context: CompletionContext,
  analyser: Analyser,
): Promise<CompletionResult | null> {
  if (!context.explicit && context.matchBefore(/[\w?\u0370-\u03ff]/) === null) return null;
  const text = context.state.doc;
  const list = await analyser.ask({ kind: "completion", position: toPosition(text, context.pos) });
  const first = list?.items[0];
  if (!list || first === undefined) return null;

  const options = list.items.map((item): Completion => {
    const { newText } = item.textEdit;
    return {
      label: item.label,
      sortText: item.sortText,
      detail: item.detail,
      info: typeof item.documentation === "string" ? item.documentation : undefined,
      apply: item.insertTextFormat === SNIPPET ? snippet(toTemplate(newText)) : newText,
    };
  });
  return { from: toOffset(text, first.textEdit.range.start), options };
}

/** CodeMirror wants braces around every stop, and an escape for any other brace. */
function toTemplate(snippet: string): string {
  return snippet.replace(/\$\{\d+:[^}]*\}|\$\d+|\\[\\$}]|[{}]/g, (part) => {
    if (part.startsWith("${")) return part;
    if (part.startsWith("$")) return `\${${part.slice(1)}}`;
    const sign = part.slice(-1);
    return "{}".includes(sign) ? `\\${sign}` : sign;
  });
}
