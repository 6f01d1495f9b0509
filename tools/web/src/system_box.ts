// A system, chosen from a list that is narrowed by typing a name or a code: ARIA's combobox.
import { choice } from "./choice";
import { div, field, fill, h, textInput } from "./dom";
import type { Named, System } from "./engine";
import { session, tr } from "./session";

function codesOf({ code, usualCode }: Named): string {
  return code === usualCode ? code : [usualCode, code].join(" · ");
}

export function systemBox(id: string, current: System, chosen: (system: System) => void): HTMLElement {
  let systems: System[] = [];
  let active = 0;
  const list = h("ul", { id: id + "-list", role: "listbox", ariaLabel: tr("System"), hidden: true, tabIndex: -1 });
  const input = Object.assign(textInput(id, current.name, open), { role: "combobox", ariaExpanded: "false" });
  input.ariaAutoComplete = "list";
  input.placeholder = tr("Name or code");
  input.setAttribute("aria-controls", list.id);

  function activate(index: number): void {
    active = Math.max(0, Math.min(systems.length - 1, index));
    [...list.children].forEach((item, each) => (item.ariaSelected = String(each === active)));
    list.children[active]?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", list.children[active]?.id ?? "");
  }

  function open(words: string): void {
    systems = session.engine.systems(choice.territory, words.trim());
    const items = systems.map((system, index) => {
      const item = h("li", { id: [id, index].join("-"), role: "option" }, system.name, h("small", {}, codesOf(system)));
      item.onclick = (): void => {
        chosen(system);
      };
      return item;
    });
    fill(
      list,
      ...items,
      items.length === 0 && h("li", { className: "hint" }, tr("No system of this territory matches.")),
    );
    list.hidden = false;
    input.ariaExpanded = "true";
    activate(words === "" ? systems.findIndex(({ code }) => code === current.code) : 0);
  }

  function close(): void {
    list.hidden = true;
    input.ariaExpanded = "false";
    input.removeAttribute("aria-activedescendant");
    input.value = current.name;
  }

  // A click in the list must not take the focus, which would close it first.
  list.onmousedown = (event): void => {
    event.preventDefault();
  };
  input.onfocus = (): void => {
    input.select();
  };
  input.onclick = (): void => {
    if (!list.hidden) return;
    input.select();
    open("");
  };
  input.onblur = close;
  input.onkeydown = (event): void => {
    const system = list.hidden ? undefined : systems[active];
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (list.hidden) open("");
      else activate(active + (event.key === "ArrowDown" ? 1 : -1));
    } else if (event.key === "Escape") {
      close();
    } else if (system && (event.key === "Enter" || event.key === "Tab")) {
      event.preventDefault();
      chosen(system);
    }
  };
  return div("combobox", field(tr("System"), input, list, h("small", { className: "hint" }, codesOf(current))));
}
