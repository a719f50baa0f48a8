// What the page and a worker say to each other. Both are compiled with this file.

import type { Range } from "vscode-languageserver-types";

export interface ToWorker {
  /** The first message has it. */
  module?: WebAssembly.Module;
  /** It is sent when it has changed. */
  file?: { uri: string; isLambda: boolean; text: string };
  /** As JSON. */
  question: string;
}

/** Each message gets one. */
export type FromWorker = { answer: string } | Crash;

/** After this, the worker's memory cannot be trusted. */
export interface Crash {
  /** Why, as a clause for the user. */
  crash: string;
  /** The item that was being run, if any was. */
  item?: Range | null;
}
