// What a click or a key on the server's HTML asks of the editor.

import type { FromPage } from "./messages";

export function reportActions(root: HTMLElement, send: (message: FromPage) => void): void {
  function act(event: Event): void {
    const action = event.target instanceof Element ? actionAt(event.target) : undefined;
    if (action === undefined) return;
    event.preventDefault();
    // VS Code would follow a link itself.
    event.stopPropagation();
    send(action);
  }

  root.addEventListener("click", act);
  // The browser turns Enter into a click only on links and buttons.
  root.addEventListener("keydown", (event) => {
    const isNode = event.target instanceof Element && event.target.matches(".node");
    if (isNode && event.key === "Enter") act(event);
  });
}

function actionAt(target: Element): FromPage | undefined {
  const link = target.closest('a[href^="#"]')?.getAttribute("href");
  if (link) return { kind: "open", id: link.slice(1) };

  const relation = target.closest("[data-relation]")?.getAttribute("data-relation");
  if (relation) return { kind: "choose", relation };

  const node = target.closest(".node.unexpanded")?.getAttribute("data-node");
  if (node) return { kind: "expand", node: Number(node) };

  // A drag that selects some of a rule's text also ends in a click.
  const rule = target.closest(".rule[id]");
  const isSelecting = document.getSelection()?.type === "Range";
  return rule === null || isSelecting ? undefined : { kind: "open", id: rule.id };
}
