// The pane of the typeset document.

import type { Block } from "./messages";
import { Fragment } from "./fragment";

/** A block on the page. */
interface Shown {
  fragment: Fragment;
  /** Its content when it was last typeset, which is better to show than half-typed source. */
  typeset: string | undefined;
}

/** It touches only the blocks that have changed, so that typing moves nothing else. */
export class DocumentPane {
  private blocks = new Map<string, Shown>();
  /** The id of the item that the cursor was last in. */
  private visited: string | undefined;

  constructor(private readonly pane: HTMLElement) {}

  clear(): void {
    this.show([]);
    this.visited = undefined;
  }

  show(blocks: Block[]): void {
    const before = this.blocks;
    const contents = new Set(blocks.map(contentOf));
    this.blocks = new Map(
      blocks.map((block) => [block.id, update(before.get(block.id), block, contents)]),
    );
    for (const [id, { fragment }] of before) {
      if (!this.blocks.has(id)) fragment.element.remove();
    }

    // An element forgets how far it is scrolled when it is moved, even to where it was.
    let next = this.pane.firstElementChild;
    for (const { fragment } of this.blocks.values()) {
      if (fragment.element === next) next = next.nextElementSibling;
      else this.pane.insertBefore(fragment.element, next);
    }
  }

  /** Whether all of an item can be seen. */
  isInView(id: string | null): boolean {
    const item = this.find(id)?.getBoundingClientRect();
    const pane = this.pane.getBoundingClientRect();
    return item !== undefined && item.top >= pane.top && item.bottom <= pane.bottom;
  }

  /** Whether an item is half typed, or has an error, as a half-typed name is. */
  isUnfinished(id: string | null): boolean {
    return this.find(id)?.matches(".live-outdated *, :has(.note.error)") ?? false;
  }

  /**
   * Marks the item that the cursor is in, and brings it into view if the cursor has just come.
   * After that it is only kept in view, so that the user may scroll away.
   */
  setCurrent(id: string | null, wasInView: boolean): void {
    const current = this.find(id);
    for (const other of this.pane.querySelectorAll(".current")) {
      if (other !== current) other.classList.remove("current");
    }
    if (current === null) return;
    current.classList.toggle("current", true);
    const isNew = current.id !== this.visited;
    if (isNew || (wasInView && !this.isInView(id))) current.scrollIntoView({ block: "nearest" });
    this.visited = current.id;
  }

  private find(id: string | null): Element | null {
    return id === null ? null : this.pane.querySelector(`#${CSS.escape(id)}`);
  }
}

/** `contents` are those of all the new blocks. */
function update(shown: Shown | undefined, block: Block, contents: Set<string>): Shown {
  // Unnamed items are numbered, so a new one takes the id of the next, whose content moves on.
  if (block.isBroken && shown?.typeset !== undefined && !contents.has(shown.typeset)) {
    shown.fragment.outdate();
    return shown;
  }
  const fragment = shown?.fragment ?? new Fragment();
  fragment.show(block.html);
  return { fragment, typeset: block.isBroken ? undefined : contentOf(block) };
}

/** A block's HTML without the opening tag, which holds its id. */
function contentOf({ html }: Block): string {
  return html.slice(html.indexOf(">") + 1);
}
