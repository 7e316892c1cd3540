import temml from "temml";
import { h } from "./dom";

/** Typesets TeX as MathML. Temml's commands for links, images and styles stay off, as `trust` is not set. */
export function typeset(tex: string, plainText: string): HTMLElement {
  const element = h("div", { class: "formula" });
  try {
    temml.render(tex, element, { throwOnError: true, wrap: "tex" });
  } catch {
    element.textContent = plainText;
  }
  return element;
}
