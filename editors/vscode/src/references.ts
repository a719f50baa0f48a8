// The command behind the server's code lenses.

import * as vscode from "vscode";
import type * as lsp from "vscode-languageclient/node";
import { toLocation, toPosition } from "./places";

export const SHOW_REFERENCES = "nominal.showReferences";

/** The server attaches the command to a lens only if the client says that it has it. */
export const showReferencesFeature: lsp.StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { commands: { commands: [SHOW_REFERENCES] } };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

/** VS Code's own command rejects plain JSON, so the server cannot name it directly. */
export async function showReferences(
  uri: string,
  position: lsp.Position,
  locations: lsp.Location[],
): Promise<void> {
  await vscode.commands.executeCommand(
    "editor.action.showReferences",
    vscode.Uri.parse(uri),
    toPosition(position),
    locations.map(toLocation),
  );
}
