// What the user has chosen in the live view's graph.

import type { Drawing, FromPage } from "./messages";

/** Its fields are parameters of the request `nominal/view`. */
export class GraphChoices {
  relation: string | undefined;
  /** The numbers of the nodes that were clicked, in order. */
  expanded: number[] = [];

  follow(message: FromPage): void {
    if (message.kind === "expand") this.expanded.push(message.node);
    if (message.kind === "choose") {
      this.relation = message.relation;
      this.expanded = [];
    }
  }

  /** After an edit, the numbers may be those of other nodes. */
  forgetNodes(): void {
    this.expanded = [];
  }

  /** Whether `drawn` was expanded by clicks that were made in the other graph of `shown`. */
  areMisplaced(shown: Drawing | undefined, drawn: Drawing): boolean {
    return this.expanded.length > 0 && drawn.focus?.id !== shown?.focus?.id;
  }
}
