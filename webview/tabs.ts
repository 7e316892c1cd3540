import { h, nativeButton, Region, withAttributes } from "./dom";
import type { View } from "./view";

/** A tab list with the keys of the WAI-ARIA pattern: arrows, Home and End. */
export class Tabs {
  private readonly list = new Region(h("div", { class: "tabs", role: "tablist", "aria-label": "Views" }));
  readonly element = h("div", {}, this.list.element);

  constructor(
    private readonly views: View[],
    private readonly onSelect: (view: View) => void,
  ) {
    for (const { element, title } of views) {
      this.element.append(withAttributes(element, { role: "tabpanel", id: `view-${title}`, "aria-label": title }));
    }
  }

  update(available: View[], active: View | undefined): void {
    const losesFocus = this.views.some((view) => view !== active && view.element.contains(document.activeElement));
    this.element.hidden = active === undefined;
    for (const view of this.views) view.element.hidden = view !== active;
    const titles = available.map((view) => view.title);
    this.list.render([titles, active?.title], () =>
      available.map((view) => this.tab(view, available, view === active)),
    );
    if (losesFocus && active) this.list.focus(active.title);
  }

  private tab(view: View, available: View[], selected: boolean): HTMLElement {
    const { title } = view;
    const aria = { role: "tab", "aria-selected": String(selected), "aria-controls": `view-${title}` };
    const tab = nativeButton(
      { ...aria, tabindex: selected ? 0 : -1, "data-key": title },
      () => this.onSelect(view),
      title,
    );
    tab.addEventListener("keydown", (event) => {
      const index = available.indexOf(view);
      const targets: Record<string, number> = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 };
      const next = event.key in targets && available.at(targets[event.key] % available.length);
      if (!next) return;
      event.preventDefault();
      this.list.focus(next.title);
      this.onSelect(next);
    });
    return tab;
  }
}
