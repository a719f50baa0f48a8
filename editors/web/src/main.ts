// Starts the playground, and gives its menus and buttons their work.

import { openLintPanel } from "@codemirror/lint";
import { EXAMPLES } from "@nominal/common/examples";
import { Address } from "./address";
import { fromBase64, gunzip } from "./bytes";
import { COMMANDS } from "./editor/setup";
import { element, part } from "./elements";
import { Playground } from "./playground";
import { isLambda, type Source } from "./source";
import { showActivity, tell, warn } from "./status";

const EMPTY_FILES = [
  { file: "main.nom", title: "An empty .nom file" },
  { file: "main.lam", title: "An empty λ file" },
];

const address = new Address();
const language = part("language", HTMLSelectElement);

start().catch((error: unknown) => {
  showActivity("");
  warn(`The playground cannot start in this browser: ${String(error)}`);
});

async function start(): Promise<void> {
  const analysis = await gunzip(fromBase64(PACKED_ANALYSIS));
  const module = await WebAssembly.compile(await analysis.arrayBuffer());
  const playground = new Playground(module, (source) => {
    address.keep(source);
  });

  window.addEventListener("hashchange", () => void openAddress(playground));
  await openAddress(playground);
  setUpMenus(playground);
  setUpButtons(playground);
  setUpTabs(playground);
}

function open(playground: Playground, source: Source): void {
  playground.open(source);
  language.value = isLambda(source) ? "lam" : "nom";
  document.title = `${source.name} – Nominal playground`;
}

async function openAddress(playground: Playground): Promise<void> {
  try {
    open(playground, (await address.read()) ?? example(EXAMPLES[0]?.file ?? ""));
  } catch (error) {
    open(playground, { name: "main.nom", text: "" });
    warn(error instanceof Error ? error.message : String(error));
  }
}

function example(name: string): Source {
  return { name, text: EXAMPLE_TEXTS[name] ?? "" };
}

function setUpMenus(playground: Playground): void {
  // Not a <select>, whose arrow keys would open each example that they pass.
  const menu = part("examples", HTMLElement);
  for (const { file, title } of [...EXAMPLES, ...EMPTY_FILES]) {
    const entry = element("button", "", title);
    entry.addEventListener("click", () => {
      menu.hidePopover();
      void openExample(playground, example(file));
    });
    menu.append(entry);
  }

  language.addEventListener("change", () => {
    const { name, text } = playground.source;
    open(playground, { name: name.replace(/\w+$/, language.value), text });
    address.keep(playground.source);
  });
}

async function openExample(playground: Playground, source: Source): Promise<void> {
  const { name, text } = playground.source;
  await address.push(source);
  open(playground, source);
  playground.editor.focus();
  if (text !== example(name).text) tell("Your browser's Back button returns to your own text.");
}

function setUpButtons(playground: Playground): void {
  const { editor, quick } = playground;
  for (const [id, { run }] of Object.entries(COMMANDS)) {
    onClick(id, () => void run(editor, quick));
  }
  onClick("problems", () => openLintPanel(editor));
  onClick("share", () => void copyLink(playground.source));
  onClick("download", () => {
    download(playground.source);
  });
}

async function copyLink(source: Source): Promise<void> {
  address.keep(source);
  if (!(await address.catchUp())) {
    warn("This text is too large for a link. Download it instead.");
    return;
  }
  try {
    await navigator.clipboard.writeText(location.href);
    tell("Copied a link that holds this text.");
  } catch {
    tell("The address bar has a link that holds this text. Copy it from there.");
  }
}

function download({ name, text }: Source): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

function setUpTabs(playground: Playground): void {
  const panes = ["live", "results"];
  for (const chosen of panes) {
    onClick(`${chosen}-tab`, () => {
      for (const pane of panes) {
        part(pane, HTMLElement).hidden = pane !== chosen;
        part(`${pane}-tab`, HTMLElement).ariaSelected = String(pane === chosen);
      }
      void playground.refreshPanes();
    });
  }
}

function onClick(id: string, act: () => void): void {
  part(id, HTMLButtonElement).addEventListener("click", act);
}
