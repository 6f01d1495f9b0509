// The frame of the page: its language, its three tabs, and files dropped on it.
import { choice, recall, remember } from "./choice";
import { button, type Child, fill, h } from "./dom";
import type { Language } from "./engine";
import { fileView, takePointFile } from "./file_view";
import { gridsView, takeGridFiles } from "./grids_view";
import { pointView } from "./point_view";
import { openSession, session, speak, tr } from "./session";

const views = { point: pointView, file: fileView, grids: gridsView };
type Tab = keyof typeof views;
let tab: Tab = "point";

function browserLanguage(): Language {
  return navigator.languages.find((name) => /^(fr|en)\b/.test(name))?.startsWith("fr") ? "fr" : "en";
}

function show(next: Tab): void {
  tab = next;
  redraw();
}

function header(): HTMLElement {
  const other = session.language === "fr" ? "en" : "fr";
  const language = button("language", other === "fr" ? "Français" : "English", () => {
    choice.language = other;
    speak(other);
    redraw();
  });
  language.lang = other;
  const labels: [Tab, string][] = [
    ["point", tr("One point")],
    ["file", tr("A file")],
    ["grids", tr("Grids")],
  ];
  const tabs = labels.map(([name, label]) => {
    const element = button("tab-" + name, label, () => {
      show(name);
    });
    return Object.assign(element, { ariaCurrent: name === tab ? "page" : null });
  });
  const subtitle = h("p", {}, tr("Coordinate transformations for the French territories"));
  return h("header", {}, h("div", {}, h("h1", {}, "proj-ign"), subtitle), language, h("nav", {}, ...tabs));
}

function footer(): HTMLElement {
  const lines: Child[] = [
    tr("proj-ign {version} is independent of IGN. This page works offline, and sends nothing anywhere.", {
      version: session.engine.version(),
    }),
    tr("Grids: IGN and DITTT, under the Licence Ouverte. Outlines: Natural Earth."),
  ];
  return h("footer", {}, ...lines.map((line) => h("p", {}, line)));
}

function redraw(): void {
  const focused = document.activeElement?.id ?? "";
  document.title = "proj-ign – " + tr("Coordinate transformations for the French territories");
  fill(document.querySelector("#page") ?? document.body, header(), h("main", {}, ...views[tab](redraw)), footer());
  if (focused !== "") document.getElementById(focused)?.focus({ preventScroll: true });
  remember();
}

function drop(event: DragEvent): void {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  if (tab === "grids" || files.some(({ name }) => /^gr3d|\.(tac|mnt|igngrid)$/i.test(name))) {
    tab = "grids";
    void takeGridFiles(files, redraw);
  } else {
    takePointFile(files[0]);
    show("file");
  }
}

function engineBytes(): Uint8Array<ArrayBuffer> {
  const letters = atob(document.getElementById("engine")?.textContent ?? "");
  const bytes = new Uint8Array(letters.length);
  for (let index = 0; index < bytes.length; ++index) bytes[index] = letters.charCodeAt(index);
  return bytes;
}

async function start(): Promise<void> {
  await openSession(await WebAssembly.compile(engineBytes()), [], browserLanguage());
  recall();
  if (choice.language === "fr" || choice.language === "en") speak(choice.language);
  document.ondragover = (event): void => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  document.ondrop = drop;
  document.onchange = remember;
  redraw();
}

start().catch((error: unknown) => {
  // Without the engine there is no catalogue, so page.html has this message in both languages.
  const unable = document.getElementById("unable");
  unable?.append(h("p", {}, String(error)));
  unable?.removeAttribute("hidden");
});
