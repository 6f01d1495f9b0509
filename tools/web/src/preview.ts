// The first rows of a file, as tables.
import { choice } from "./choice";
import { div, h, sentence } from "./dom";
import type { ConvertedFile, Mark, Row } from "./engine";
import { tr, trn } from "./session";
import { axisNames } from "./systems";

function table(id: string, caption: string, headings: HTMLElement[], rows: HTMLElement[]): HTMLElement {
  const head = h("thead", {}, h("tr", {}, ...headings));
  const scroller = div("scroller", h("table", { id, ariaLabel: caption }, head, h("tbody", {}, ...rows)));
  scroller.tabIndex = 0;
  return div("table", h("h3", {}, caption), scroller);
}

function heading(text: string): HTMLElement {
  return h("th", { scope: "col" }, text);
}

/** Columns are numbered as the questions and the options count them. */
export function preview(id: string, caption: string, rows: Row[], marks: ConvertedFile["marks"] = {}): HTMLElement {
  const [x = "", y = "", z = tr("Height")] = axisNames({ ...choice.from, heights: "" });
  const names: Record<Mark, string> = { x, y, z, point: tr("Points"), epoch: tr("Epoch"), system: tr("System") };
  const columns = Array.from({ length: Math.max(0, ...rows.map(({ cells }) => cells.length)) }, (_, index) => index);
  const className = (column: number): string => (marks[column] ? "marked" : "");
  const headings = columns.map((column) => {
    const mark = marks[column];
    const text = [column + 1, ...(mark ? [names[mark]] : [])].join(" · ");
    return Object.assign(heading(text), { className: className(column) });
  });
  const lines = rows.map(({ line, isAbove, cells }) =>
    h(
      "tr",
      { className: isAbove ? "above" : "" },
      h("th", { scope: "row" }, String(line)),
      ...columns.map((column) => h("td", { className: className(column) }, cells[column])),
    ),
  );
  return table(id, caption, [heading(tr("Line")), ...headings], lines);
}

export function refusals({ refusals: listed, refused }: ConvertedFile): HTMLElement {
  const rows = listed.map(({ line, cause, text }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, String(line)),
      h("td", { className: "prose" }, sentence(cause)),
      h("td", {}, text),
    ),
  );
  const more = refused - listed.length;
  return div(
    "",
    table("refusals", tr("Refused lines"), [tr("Line"), tr("Cause"), tr("Text")].map(heading), rows),
    more > 0 && h("p", {}, trn("{count} more line was refused.", "{count} more lines were refused.", more)),
  );
}
