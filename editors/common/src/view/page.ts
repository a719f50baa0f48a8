// The live view's page. It shows what an editor sends, and reports clicks.

import { reportActions } from "./actions";
import { markBindersOnPointing } from "./binders";
import { DocumentPane } from "./document";
import { FocusPane } from "./focus";
import type { Drawing, FromPage, ToPage } from "./messages";

const PANES = `
  <p class="live-notice" role="status" hidden></p>
  <main class="live-document" aria-label="The document"></main>
  <aside class="live-focus" aria-label="At the cursor" hidden></aside>`;

/** It fills `root`, which `page.css` must reach. */
export class LivePage {
  private readonly notice: HTMLElement;
  private readonly documentPane: DocumentPane;
  private readonly focusPane: FocusPane;
  /** The server's CSS. A constructed sheet needs no leave from the content security policy. */
  private readonly sheet = new CSSStyleSheet();
  private shownStyle: string | undefined;
  private shownUri: string | undefined;

  constructor(root: HTMLElement, send: (message: FromPage) => void) {
    root.classList.add("live-view");
    root.insertAdjacentHTML("afterbegin", PANES);
    this.notice = part(root, ".live-notice");
    this.documentPane = new DocumentPane(part(root, ".live-document"));
    this.focusPane = new FocusPane(part(root, ".live-focus"));
    (root.getRootNode() as Document | ShadowRoot).adoptedStyleSheets.push(this.sheet);

    markBindersOnPointing(root);
    reportActions(root, (action) => {
      if (action.kind === "expand") this.focusPane.expectNodes();
      send(action);
    });
  }

  receive(message: ToPage): void {
    const uri = message.kind === "drawing" ? message.uri : undefined;
    if (uri !== this.shownUri) {
      this.documentPane.clear();
      this.focusPane.clear();
      this.shownUri = uri;
    }
    if (message.kind === "drawing") this.draw(message.drawing);
    else this.showNotice(message.text);
  }

  private draw({ style, blocks, current, focus, isPending }: Drawing): void {
    const { documentPane, focusPane } = this;
    if (style !== this.shownStyle) this.sheet.replaceSync(style);
    this.shownStyle = style;
    this.showNotice(blocks.length === 0 ? "There is nothing to typeset in this file yet." : "");
    const wasInView = documentPane.isInView(current);
    documentPane.show(blocks);

    if (focus !== null) focusPane.show(focus, current);
    else if (isPending || documentPane.isUnfinished(current)) focusPane.outdate(current);
    else focusPane.clear();

    // Last, since the focus takes its room from the document.
    documentPane.setCurrent(current, wasInView);
  }

  private showNotice(text: string): void {
    this.notice.textContent = text;
    this.notice.hidden = text === "";
  }
}

function part(root: HTMLElement, selector: string): HTMLElement {
  const element = root.querySelector<HTMLElement>(selector);
  if (element === null) throw new Error(`The page has no ${selector}.`);
  return element;
}
