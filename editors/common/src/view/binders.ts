// Pointing at a bound name marks its binder, and the binder's other uses.

export function markBindersOnPointing(root: HTMLElement): void {
  root.addEventListener("pointerover", ({ target }) => {
    if (!(target instanceof Element)) return;
    for (const name of namesBoundWith(target)) name.classList.add("marked");
  });
  root.addEventListener("pointerout", () => {
    for (const name of root.querySelectorAll(".marked")) name.classList.remove("marked");
  });
}

/** The names of one binder share a number, which means nothing outside their formula. */
function namesBoundWith(target: Element): Element[] {
  const binder = target.closest("[data-b]")?.getAttribute("data-b");
  const formula = target.closest(".formula");
  if (!binder || formula === null) return [];
  return [...formula.querySelectorAll(`[data-b="${CSS.escape(binder)}"]`)];
}
