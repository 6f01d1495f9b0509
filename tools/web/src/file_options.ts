// The options of `transform`, for what it cannot work out by itself.
import { div, field, h, select, textInput } from "./dom";
import type { Options } from "./engine";
import { tr } from "./session";

let isOpen = false;

export function optionFields(options: Options, changed: () => void): HTMLElement {
  const set =
    (name: string) =>
    (value: string): void => {
      options[name] = value;
      changed();
    };
  // Messages call the options by these names.
  const named = (name: string, label: string, control: HTMLElement): HTMLElement =>
    field(label, control, h("small", { className: "hint" }, name));
  const typed = (name: string, label: string, placeholder = ""): HTMLElement =>
    named(name, label, Object.assign(textInput("option" + name, options[name] ?? "", set(name)), { placeholder }));
  const listed = (name: string, label: string, values: [string, string][]): HTMLElement =>
    named(name, label, select("option" + name, [["", tr("Automatic")], ...values], options[name] ?? "", set(name)));
  const same = (...values: string[]): [string, string][] => values.map((value) => [value, value]);
  const ticked = (name: string, label: string): HTMLElement => {
    const box = h("input", { id: "option" + name, type: "checkbox", checked: Boolean(options[name]) });
    box.onchange = (): void => {
      set(name)(box.checked ? "yes" : "");
    };
    return h("label", { className: "tick" }, box, label);
  };
  const more = h(
    "details",
    { open: isOpen },
    h("summary", {}, tr("More options")),
    div(
      "row",
      typed("--columns", tr("Columns"), "2,3,4"),
      listed("--separator", tr("Separator"), [["space", tr("Spaces")], ["tab", tr("Tab")], ...same(";", ",", "|")]),
      listed("--decimal", tr("Decimal mark"), [
        [".", tr("Point")],
        [",", tr("Comma")],
      ]),
      listed("--encoding", tr("Encoding"), same("UTF-8", "Windows-1252", "UTF-16LE", "UTF-16BE")),
      typed("--skip", tr("Lines to copy as they are"), "0"),
      listed("--order", tr("Order in one cell"), same("xy", "yx")),
      typed("--format", tr("Circé's format"), "ILPH.METERS.DMS"),
      typed("--from-column", tr("Column of systems")),
      typed("--epoch-column", tr("Column of epochs")),
      typed("--resolution", tr("Resolution (m)"), "0.0001"),
    ),
  );
  more.ontoggle = (): void => {
    isOpen = more.open;
  };
  return div(
    "options",
    ticked("--append", tr("Keep the old coordinates")),
    ticked("--precision", tr("Add the precision classes")),
    ticked("--factors", tr("Add the convergence and the linear alteration")),
    more,
  );
}
