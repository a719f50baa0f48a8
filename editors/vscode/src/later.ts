// Work that waits for a pause in typing, and that the next change calls off.

import * as vscode from "vscode";

/** Starts `work` after `delay` ms. Disposing of the result prevents that, or cancels its token. */
export function later(
  delay: number,
  work: (token: vscode.CancellationToken) => Promise<void>,
): vscode.Disposable {
  const request = new vscode.CancellationTokenSource();
  const timer = setTimeout(() => void work(request.token), delay);
  return new vscode.Disposable(() => {
    clearTimeout(timer);
    request.cancel();
  });
}
