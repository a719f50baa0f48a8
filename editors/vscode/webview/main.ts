// The script of the live view's page. It shows what the extension sends, and reports clicks.

import type { Drawing, FromPage, ToPage } from "../src/view/messages";
import { reportActions } from "./actions";
import { markBindersOnPointing } from "./binders";
import { DocumentPane } from "./document";
import { FocusPane } from "./focus";

const host = acquireVsCodeApi();
const notice = part(".live-notice");
const documentPane = new DocumentPane(part(".live-document"));
const focusPane = new FocusPane(part(".live-focus"));
/** The server's CSS. A constructed sheet needs no leave from the content security policy. */
const sheet = new CSSStyleSheet();
let shownStyle: string | undefined;
let shownUri: string | undefined;

document.adoptedStyleSheets = [sheet];
markBindersOnPointing(document.body);
reportActions(document.body, (action) => {
  if (action.kind === "expand") focusPane.expectNodes();
  send(action);
});
window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  receive(data);
});
send({ kind: "ready" });

function receive(message: ToPage): void {
  const uri = message.kind === "drawing" ? message.uri : undefined;
  if (uri !== shownUri) {
    documentPane.clear();
    focusPane.clear();
    shownUri = uri;
  }
  if (message.kind === "drawing") draw(message.drawing);
  else showNotice(message.text);
}

function draw({ style, blocks, current, focus, isPending }: Drawing): void {
  if (style !== shownStyle) sheet.replaceSync(style);
  shownStyle = style;
  showNotice(blocks.length === 0 ? "There is nothing to typeset in this file yet." : "");
  const wasInView = documentPane.isInView(current);
  documentPane.show(blocks);

  if (focus !== null) focusPane.show(focus, current);
  else if (isPending || documentPane.isUnfinished(current)) focusPane.outdate(current);
  else focusPane.clear();

  // Last, since the focus takes its room from the document.
  documentPane.setCurrent(current, wasInView);
}

function showNotice(text: string): void {
  notice.textContent = text;
  notice.hidden = text === "";
}

function send(message: FromPage): void {
  host.postMessage(message);
}

function part(selector: string): HTMLElement {
  const element = document.querySelector<HTMLElement>(selector);
  if (element === null) throw new Error(`The page has no ${selector}.`);
  return element;
}
