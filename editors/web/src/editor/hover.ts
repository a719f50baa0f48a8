// What a name is, when one points at it.

import type { Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import MarkdownIt from "markdown-it";
import type { Analyser } from "../analysis/analyser";
import { element } from "../elements";
import { toPosition, toSpan } from "./places";

/** The analysis escapes what a user wrote. Even so, nothing here can make HTML or load an image. */
const markdown = new MarkdownIt({ html: false }).disable(["link", "image", "reference"]);

export function hover(analyser: Analyser): Extension {
  return hoverTooltip(
    async ({ state }, offset) => {
      const found = await analyser.ask({ kind: "hover", position: toPosition(state.doc, offset) });
      if (!found) return null;
      const dom = element("div", "hover");
      dom.innerHTML = markdown.render(found.contents.value);
      const { from, to } = toSpan(state.doc, found.range);
      return { pos: from, end: to, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );
}
