// The pane of what is drawn for the cursor.

import type { Focus } from "./messages";
import { Fragment } from "./fragment";

/** It shows only while there is something in it. */
export class FocusPane {
  /** `item` is the id of the element of the document that it was drawn for. */
  private shown: { id: string; item: string | null; fragment: Fragment } | undefined;
  /** How many nodes the graph had when the user asked for more. */
  private nodesBefore: number | undefined;

  constructor(private readonly pane: HTMLElement) {}

  clear(): void {
    this.shown = undefined;
    this.pane.replaceChildren();
    this.pane.hidden = true;
  }

  show({ id, html }: Focus, item: string | null): void {
    if (this.shown?.id === id) {
      this.shown.fragment.show(html);
      this.revealNewNodes();
      return;
    }
    const fragment = new Fragment();
    fragment.show(html);
    this.shown = { id, item, fragment };
    this.pane.replaceChildren(fragment.element);
    this.pane.hidden = false;
    this.nodesBefore = undefined;
    this.pane.scrollTo(0, 0);
    for (const picture of this.pane.querySelectorAll(".derivation, .display")) centre(picture);
  }

  /** Brings the next nodes that the graph gains into view. */
  expectNodes(): void {
    this.nodesBefore = this.pane.querySelectorAll(".node").length;
  }

  /** While an item is being typed or searched, what was drawn for it stays, dimmed. */
  outdate(item: string | null): void {
    if (this.shown?.item === item) this.shown.fragment.outdate();
    else this.clear();
  }

  private revealNewNodes(): void {
    if (this.nodesBefore === undefined) return;
    const first = this.pane.querySelector(`[data-node="${String(this.nodesBefore)}"]`);
    if (first === null) return;
    first.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.nodesBefore = undefined;
  }
}

/** Scrolls a wide picture to where one starts to read it: its failure, conclusion or first term. */
function centre(picture: Element): void {
  const start =
    picture.querySelector(".failed") ??
    picture.querySelector(':scope > .inference > .conclusion > *, [data-node="0"]');
  if (start === null) return;
  const inner = start.getBoundingClientRect();
  const outer = picture.getBoundingClientRect();
  picture.scrollLeft += inner.left - outer.left - Math.max(0, outer.width - inner.width) / 2;
}
