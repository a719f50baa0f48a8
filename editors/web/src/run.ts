// Runs the items of one text, and then searches its properties.

import { DiagnosticSeverity, type Diagnostic, type Range } from "vscode-languageserver-types";
import type { Crash } from "../worker/messages";
import type { Analyser } from "./analysis/analyser";
import type { ItemResult, Progress } from "./analysis/questions";
import type { Source } from "./source";
import { showActivity } from "./status";

/** A search that a key overtakes is thrown away, with its worker, so none starts during typing. */
const SEARCH_PAUSE_MS = 500;

/** It ends when all is done, or at the next edit. It gives a crash that it could not get round. */
export async function runItems(
  analyser: Analyser,
  source: Source,
  show: (progress: Progress, leftOut: ItemResult[]) => Promise<void>,
): Promise<Crash | undefined> {
  const pause = new Promise((resolve) => setTimeout(resolve, SEARCH_PAUSE_MS));
  const leftOut: ItemResult[] = [];
  let kind: "run" | "search" = "run";
  analyser.change(source);

  while (analyser.source === source) {
    showActivity(kind === "run" ? "Running…" : "Searching for counterexamples…");
    const reply = await analyser.attempt({ kind });
    if (reply === undefined) break;

    if ("answer" in reply) {
      const progress: Progress = reply.answer;
      const diagnostics = [...progress.diagnostics, ...leftOut.map(warning)];
      await show({ ...progress, diagnostics }, leftOut);
      if (!progress.isSearching) break;
      await pause;
      kind = "search";
    } else {
      // One item must not cost the others their results.
      if (!reply.item) return reply;
      const text = blank(source.text, reply.item);
      if (text === source.text) return reply;
      leftOut.push(stopped(reply.item, reply.crash));
      source = { ...source, text };
      analyser.change(source);
      kind = "run";
    }
  }
  return undefined;
}

/** All else keeps its line and column. */
function blank(text: string, { start, end }: Range): string {
  const lines = text.split("\n").map((line, number) => {
    if (number < start.line || number > end.line) return line;
    const from = number === start.line ? start.character : 0;
    const to = number === end.line ? end.character : line.length;
    return line.slice(0, from) + " ".repeat(to - from) + line.slice(to);
  });
  return lines.join("\n");
}

function stopped(range: Range, reason: string): ItemResult {
  const text =
    `this was stopped, as ${reason}: it may never end. ` +
    "Nothing that uses it is run. The installed `nominal` can go further.";
  return { range, text, isError: true };
}

function warning({ range, text }: ItemResult): Diagnostic {
  return { range, severity: DiagnosticSeverity.Warning, code: "limit", message: text };
}
