// Elements are only ever made from nodes and text, never from markup, so a file's text stays text.
import { tr } from "./session";

export type Child = Node | string | false | undefined;

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function div(className: string, ...children: Child[]): HTMLDivElement {
  return h("div", { className }, ...children);
}

export function button(id: string, label: string, onclick: () => void, className = ""): HTMLButtonElement {
  return h("button", { type: "button", id, className, onclick }, label);
}

export function field(label: string, control: HTMLElement, ...after: Child[]): HTMLElement {
  return div("field", h("label", { htmlFor: control.id }, label), control, ...after);
}

export function textInput(id: string, value: string, changed: (value: string) => void): HTMLInputElement {
  const input = h("input", { id, value, type: "text", autocomplete: "off", spellcheck: false, maxLength: 200 });
  input.oninput = (): void => {
    changed(input.value);
  };
  return input;
}

/** Each option is a value and its label. */
export function select(
  id: string,
  options: [string, string][],
  chosen: string,
  changed: (value: string) => void,
): HTMLSelectElement {
  const element = h("select", { id }, ...options.map(([value, label]) => h("option", { value }, label)));
  element.value = chosen;
  element.onchange = (): void => {
    changed(element.value);
  };
  return element;
}

/** The engine's messages start in lower case, to follow the name of the command. */
export function sentence(text: string): string {
  return /^[^\s:]*[.:]/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

export function problem(text: string, ...more: Child[]): HTMLElement {
  return h("div", { className: "problem" }, h("p", {}, sentence(text)), ...more);
}

export function facts(rows: [string, string][]): HTMLElement {
  const shown = rows.filter(([, value]) => value !== "");
  return h("dl", {}, ...shown.flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]));
}

export function copyButton(id: string, label: string, text: () => string | Promise<string>): HTMLButtonElement {
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(await text());
      element.textContent = tr("Copied");
    } catch {
      element.textContent = tr("The browser refuses to copy");
    }
    setTimeout(() => (element.textContent = label), 1500);
  };
  const element = button(id, label, () => void copy());
  return element;
}

export function save(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

/** Files can also be dropped anywhere on the page. */
export function filePicker(
  { id, multiple }: { id: string; multiple: boolean },
  label: string,
  hint: string,
  take: (files: File[]) => void,
): HTMLElement {
  const input = h("input", { id, type: "file", className: "unseen", multiple });
  input.onchange = (): void => {
    take([...(input.files ?? [])]);
    input.value = "";
  };
  return div("drop", input, h("label", { htmlFor: id, className: "button" }, label), h("span", {}, hint));
}
