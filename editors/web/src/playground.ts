// Keeps all that the page shows in step with the text.

import { EditorState } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { Crash } from "../worker/messages";
import { Analyser } from "./analysis/analyser";
import type { Question } from "./analysis/questions";
import { showColours } from "./editor/colours";
import { showDiagnostics, summary } from "./editor/diagnostics";
import { showHints } from "./editor/hints";
import { markOccurrences } from "./editor/navigation";
import { editing } from "./editor/setup";
import { part } from "./elements";
import { LivePane } from "./panes/live";
import { ResultsPane } from "./panes/results";
import { runItems } from "./run";
import { isLambda, uriOf, type Source } from "./source";
import { showActivity, tell, warn } from "./status";

/** A held arrow key should not ask a question for each step. */
const CURSOR_PAUSE_MS = 50;

export class Playground {
  readonly editor = new EditorView({ parent: part("editor", HTMLElement) });
  source: Source = { name: "main.nom", text: "" };
  /** For what typing waits for. */
  readonly quick: Analyser;
  /** For what runs the user's items, which may take seconds. */
  private readonly slow: Analyser;
  private readonly live: LivePane;
  private readonly results: ResultsPane;
  private isFullyChecked = true;
  private cursorTimer: number | undefined;

  constructor(
    module: WebAssembly.Module,
    private readonly onEdit: (source: Source) => void,
  ) {
    const onCrash = (crash: Crash, { kind }: Question) => {
      this.reportCrash(crash, kind);
    };
    this.quick = new Analyser(module, this.source, onCrash);
    this.slow = new Analyser(module, this.source, onCrash);
    this.live = new LivePane(part("live", HTMLElement), this.editor, this.slow);
    this.results = new ResultsPane(part("results", HTMLElement), this.editor, this.slow);
  }

  open(source: Source): void {
    const listener = EditorView.updateListener.of((update) => {
      this.follow(update);
    });
    const extensions = [editing(this.quick, isLambda(source)), listener];
    this.editor.setState(EditorState.create({ doc: source.text, extensions }));
    this.live.open(uriOf(source));
    this.results.clear("");
    this.takeText(source.name);
  }

  async refreshPanes(): Promise<void> {
    await this.live.refresh();
    await this.results.refresh();
  }

  private follow({ docChanged, selectionSet }: ViewUpdate): void {
    if (docChanged) {
      this.live.noteEdit();
      this.takeText(this.source.name);
      this.onEdit(this.source);
    }
    if (!docChanged && !selectionSet) return;

    clearTimeout(this.cursorTimer);
    this.cursorTimer = setTimeout(() => {
      void markOccurrences(this.editor, this.quick);
      if (!docChanged) void this.live.refresh();
    }, CURSOR_PAUSE_MS);
  }

  /** The editor's text is the one to analyse: it has its own line breaks. */
  private takeText(name: string): void {
    const source = { name, text: this.editor.state.doc.toString() };
    this.source = source;
    this.isFullyChecked = true;
    this.results.leftOut = [];

    tell("");
    void Promise.all([this.check(source), this.run(source)]).then(() => {
      if (this.source === source) showActivity("");
    });
  }

  private async check(source: Source): Promise<void> {
    this.quick.change(source);
    const diagnostics = await this.quick.ask({ kind: "check" });
    if (diagnostics === undefined) return;
    showDiagnostics(this.editor, "check", diagnostics);
    this.countProblems();

    const colours = await this.quick.ask({ kind: "colours" });
    if (colours !== undefined) showColours(this.editor, colours);
  }

  private async run(source: Source): Promise<void> {
    const crash = await runItems(this.slow, source, async ({ diagnostics, hints }, leftOut) => {
      this.results.leftOut = leftOut;
      showDiagnostics(this.editor, "run", diagnostics);
      showHints(this.editor, hints);
      this.countProblems();
      await this.refreshPanes();
    });
    if (crash !== undefined) this.reportCrash(crash, "run");
  }

  private countProblems(): void {
    const text = this.isFullyChecked ? summary(this.editor.state) : "Not fully checked";
    part("problems", HTMLElement).textContent = text;
  }

  /** Takes away what is on show in place of the answer, since that was found for an older text. */
  private reportCrash({ crash }: Crash, kind: Question["kind"]): void {
    warn(`The analysis stopped, as ${crash}. The installed \`nominal\` can go further.`);
    const notice = "The analysis stopped.";
    if (kind === "view" || kind === "run") this.live.clear(notice);
    if (kind === "results" || kind === "run") this.results.clear(notice);
    if (kind === "run") showHints(this.editor, []);
    if (kind === "check" || kind === "run") {
      showDiagnostics(this.editor, kind, []);
      this.isFullyChecked = false;
      this.countProblems();
    }
  }
}
