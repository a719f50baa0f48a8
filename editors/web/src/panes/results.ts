// The results of the file's items in full, as `nominal eval` prints them.

import type { EditorView } from "@codemirror/view";
import type { Analyser } from "../analysis/analyser";
import type { ItemResult } from "../analysis/questions";
import { moveCursorTo } from "../editor/places";
import { element } from "../elements";

/** To lay out more than this would hold up the page. */
const LONGEST_RESULT = 20_000;

export class ResultsPane {
  /** The items that the analyser no longer has, as they made it crash. */
  leftOut: ItemResult[] = [];

  constructor(
    readonly host: HTMLElement,
    private readonly editor: EditorView,
    private readonly analyser: Analyser,
  ) {}

  clear(notice: string): void {
    this.host.ariaBusy = "false";
    this.host.replaceChildren(element("p", "notice", notice));
  }

  async refresh(): Promise<void> {
    if (this.host.hidden) return;
    this.host.ariaBusy = "true";
    const results = await this.analyser.ask({ kind: "results" });
    if (results === undefined) return;
    results.push(...this.leftOut);
    results.sort((one, other) => one.range.start.line - other.range.start.line);

    this.host.ariaBusy = "false";
    if (results.length === 0) this.clear("Nothing here has a result yet. Write an `eval`.");
    else this.host.replaceChildren(...results.map((result) => this.row(result)));
  }

  private row({ range, text, isError }: ItemResult): HTMLElement {
    const line = element("button", "", `line ${String(range.start.line + 1)}`);
    line.addEventListener("click", () => {
      moveCursorTo(this.editor, range.start);
    });

    const rest = text.length - LONGEST_RESULT;
    const shown =
      rest > 0 ? `${text.slice(0, LONGEST_RESULT)}… (${String(rest)} more characters)` : text;
    return element("div", "result", line, element("pre", isError ? "bad" : "", shown));
  }
}
