// What the walkthrough's buttons do in the first example.

import * as vscode from "vscode";
import { closeResults } from "../evaluation/pane";
import type { Examples } from "./examples";

const TOUR = "tour.nom";

/** The cursor goes to the end of the first match of `after`, and then `command` runs. */
interface Stop {
  after: RegExp;
  command?: string;
}

const STOPS = {
  results: { after: /^eval /m, command: "nominal.evaluate" },
  rename: { after: /^def first = `λ/m, command: "editor.action.rename" },
  view: { after: /^query /m, command: "nominal.openLiveView" },
  lemma: { after: /^assert /m, command: "nominal.testFile" },
  mistake: { after: /^rule T-App\s+.*N : /m },
} satisfies Record<string, Stop>;

export type StopName = keyof typeof STOPS;

export async function showInTour(examples: Examples, name: StopName): Promise<void> {
  const { after, command }: Stop = STOPS[name];
  // Beside the walkthrough there is little room.
  if (name !== "results") await closeResults();
  const editor = await examples.show(TOUR);
  const match = after.exec(editor.document.getText());
  if (match === null) {
    void vscode.window.showInformationMessage(
      "Your copy of the tour no longer has this part. Undo your change, or close the copy.",
    );
    return;
  }

  const cursor = editor.document.positionAt(match.index + match[0].length);
  editor.selection = new vscode.Selection(cursor, cursor);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenter);
  // This ticks the step off. By its command alone, it would be like all the others.
  await vscode.commands.executeCommand("setContext", "nominal.tourStop", name);
  if (command !== undefined) await vscode.commands.executeCommand(command);
}
