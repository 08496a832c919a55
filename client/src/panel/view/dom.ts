// Builds the panel's elements. Strings become text nodes, and nothing is ever parsed as HTML.
import type { Location } from "../../../../shared/src/results";
import type { FromPanel } from "../messages";

declare function acquireVsCodeApi(): { postMessage(message: FromPanel): void };

export const extension = acquireVsCodeApi();

export type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  classes: string,
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (classes !== "") node.className = classes;
  node.append(...children.filter((child) => child !== false && child !== undefined));
  return node;
}

export function code(text: string): HTMLElement {
  return element("code", "", text);
}

/** A button that shows `location` in the editor. Its `key` lets it keep the focus when the page is drawn again. */
export function link(key: string, location: Location, ...children: readonly Child[]): HTMLButtonElement {
  const button = element("button", "link", ...children);
  button.dataset.key = key;
  button.addEventListener("click", () => extension.postMessage({ kind: "reveal", location, focus: true }));
  return button;
}

const closed = new Set<string>();

/** A part of the page that stays folded once the user folds it. */
export function section(title: string, detail: string, ...children: readonly Child[]): HTMLElement {
  const summary = element("summary", "", element("h2", "", title), element("span", "dim", detail));
  summary.dataset.key = title;
  const details = element("details", title.toLowerCase().replaceAll(" ", "-"), summary, ...children);
  details.open = !closed.has(title);
  details.addEventListener("toggle", () => (details.open ? closed.delete(title) : closed.add(title)));
  return details;
}
