// A piece of the server's HTML, which changes in place.

import morphdom from "morphdom";

/** Nodes outlive a change where they can, and so do their scroll positions and the keyboard's focus. */
export class Fragment {
  readonly element = document.createElement("div");
  private html = "";

  show(html: string): void {
    this.element.classList.remove("live-outdated");
    if (html === this.html) return;
    this.html = html;
    const wanted = document.createElement("div");
    wanted.innerHTML = html;
    morphdom(this.element, wanted, {
      childrenOnly: true,
      getNodeKey: keyOf,
      onBeforeElUpdated: keepFold,
    });
  }

  /** Dims what it shows, until the next `show`. */
  outdate(): void {
    this.element.classList.add("live-outdated");
  }
}

function keyOf(node: Node): string | undefined {
  if (!(node instanceof Element)) return undefined;
  return node.getAttribute("id") ?? node.getAttribute("data-node") ?? undefined;
}

function keepFold(shown: Element, wanted: Element): boolean {
  if (shown instanceof HTMLDetailsElement) wanted.toggleAttribute("open", shown.open);
  return true;
}
