// The live view, on the page that VS Code has too.

import type { EditorView } from "@codemirror/view";
import { GraphChoices } from "@nominal/common/view/choices";
import type { FromPage } from "@nominal/common/view/messages";
import { LivePage } from "@nominal/common/view/page";
import type { Analyser } from "../analysis/analyser";
import type { View } from "../analysis/questions";
import { goTo } from "../editor/navigation";
import { cursorPosition } from "../editor/places";
import { element } from "../elements";

export class LivePane {
  private readonly page: LivePage;
  private uri = "";
  private shown: View | undefined;
  private choices = new GraphChoices();

  constructor(
    readonly host: HTMLElement,
    private readonly editor: EditorView,
    private readonly analyser: Analyser,
  ) {
    // The document's ids come from the user's names, so they are kept apart from the page's.
    const root = element("div", "");
    host.attachShadow({ mode: "open" }).append(element("style", "", LIVE_VIEW_STYLE), root);
    this.page = new LivePage(root, (message) => {
      this.receive(message);
    });
  }

  open(uri: string): void {
    this.uri = uri;
    this.choices = new GraphChoices();
    this.clear("");
  }

  clear(notice: string): void {
    this.shown = undefined;
    this.page.receive({ kind: "notice", text: notice });
  }

  noteEdit(): void {
    this.choices.forgetNodes();
  }

  async refresh(): Promise<void> {
    if (this.host.hidden) return;
    const view = await this.analyser.ask({
      kind: "view",
      textDocument: { uri: this.uri },
      position: cursorPosition(this.editor.state),
      relation: this.choices.relation,
      expanded: this.choices.expanded,
    });
    if (view === undefined) return;
    if (this.choices.areMisplaced(this.shown, view)) {
      this.choices.forgetNodes();
      return this.refresh();
    }
    this.shown = view;
    this.page.receive({ kind: "drawing", uri: this.uri, drawing: view });
  }

  private receive(message: FromPage): void {
    if (message.kind === "open") {
      const place = new Map(Object.entries(this.shown?.places ?? {})).get(message.id);
      if (place !== undefined) goTo(this.editor, place);
      return;
    }
    this.choices.follow(message);
    void this.refresh();
  }
}
