// The script of the live view's panel, which joins the page to the extension.

import type { ToPage } from "@nominal/common/view/messages";
import { LivePage } from "@nominal/common/view/page";

const host = acquireVsCodeApi();
const page = new LivePage(document.body, (message) => {
  host.postMessage(message);
});
window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  page.receive(data);
});
host.postMessage({ kind: "ready" });
