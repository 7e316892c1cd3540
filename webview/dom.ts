/** Builds elements. Text only ever becomes text nodes, so nothing from a user's file can turn into markup. */

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

function present(children: Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

export function withAttributes<E extends Element>(element: E, attributes: Attributes): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : String(value));
  }
  return element;
}

export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = withAttributes(document.createElement(tag), attributes);
  element.append(...present(children));
  return element;
}

export function icon(name: string): HTMLElement {
  return h("span", { class: `codicon codicon-${name}`, "aria-hidden": "true" });
}

export function nativeButton(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const button = h("button", { type: "button", ...attributes }, ...children);
  button.addEventListener("click", onClick);
  return button;
}

export function iconButton(name: string, label: string, onClick: () => void, key = label): HTMLButtonElement {
  return nativeButton(
    { class: "icon-button", title: label, "aria-label": label, "data-key": key },
    onClick,
    icon(name),
  );
}

export function note(kind: "info" | "warning", ...children: Child[]): HTMLElement {
  return h("p", { class: `note tone-${kind}` }, icon(kind), h("span", {}, ...children));
}

/** Content that may be wider than the panel, and that the keyboard can scroll. */
export function scrollBox(label: string, ...children: Child[]): HTMLElement {
  return h(
    "div",
    { class: "scroll-box", role: "group", "aria-label": label, tabindex: 0, "data-key": label },
    ...children,
  );
}

export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** A part of the page that is rebuilt only when what it shows has changed. The focus follows `data-key`. */
export class Region {
  private shown?: string;

  constructor(readonly element: HTMLElement = h("div")) {}

  render(inputs: unknown, build: () => Child[]): void {
    const signature = JSON.stringify(inputs ?? null);
    if (signature === this.shown) return;
    this.shown = signature;
    const focused = this.element.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
    this.element.replaceChildren(...present(build()));
    if (focused) this.focus(focused);
  }

  focus(key: string): void {
    const target = this.element.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`);
    // The toolkit's elements can take the focus only once they have rendered, in the next frame.
    target?.focus();
    if (document.activeElement !== target) requestAnimationFrame(() => target?.focus());
  }
}
