// A worker, which runs the analysis so that the page never waits for it.

import start, { Analyser, runningItem } from "../generated/analyser";
import type { Crash, FromWorker, ToWorker } from "./messages";

let open: { uri: string; analyser: Analyser } | undefined;

self.addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  void answer(data).then((reply) => {
    self.postMessage(reply);
  });
});

async function answer({ module, file, question }: ToWorker): Promise<FromWorker> {
  try {
    if (module !== undefined) await start({ module_or_path: module });
    if (file !== undefined) {
      if (open?.uri !== file.uri) {
        open?.analyser.free();
        open = { uri: file.uri, analyser: new Analyser(file.uri, file.isLambda) };
      }
      open.analyser.setText(file.text);
    }
    if (open === undefined) throw new Error("a question came before any file");
    return { answer: open.analyser.ask(question) };
  } catch (error) {
    return { crash: explain(error), item: culprit() };
  }
}

function culprit(): Crash["item"] {
  try {
    return JSON.parse(runningItem()) as Crash["item"];
  } catch {
    return null;
  }
}

function explain(error: unknown): string {
  // Firefox has an error of its own for this.
  const isTooDeep = error instanceof RangeError || String(error).includes("too much recursion");
  if (isTooDeep) return "something is nested more deeply than this browser allows";
  // A panic throws its own message, so only a failed allocation is left to abort.
  if (error instanceof WebAssembly.RuntimeError)
    return "more memory is needed than this browser gives";
  return `nominal has a fault of its own (${error instanceof Error ? error.message : String(error)})`;
}
