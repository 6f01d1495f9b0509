// A sketch of the territory with the point on it. It is a picture, and no result comes from it.
import type { Box, Place, Territory } from "./engine";
import { tr } from "./session";

const [width, height] = [320, 260];
/** In degrees. */
const groupRadius = 4;

/** Rings of longitudes and latitudes, which build.ts takes from Natural Earth. */
type Rings = [number, number][][];
let land: { french: Rings; foreign: Rings } | undefined;

function svg(tag: string, attributes: Record<string, string | number>, ...children: Element[]): Element {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

function around(boxes: Box[]): Box {
  const limits = (index: 0 | 1 | 2 | 3): number[] => boxes.map((box) => box[index]);
  return [Math.min(...limits(0)), Math.min(...limits(1)), Math.max(...limits(2)), Math.max(...limits(3))];
}

function contains([west, south, east, north]: Box, { longitude, latitude }: Place): boolean {
  return longitude >= west && longitude <= east && latitude >= south && latitude <= north;
}

/** The territory's land; but islands that lie far apart are shown one group at a time. */
function subject({ areas, hasNeighbours }: Territory, french: Rings, place: Place | undefined): Box {
  const isOwn = ([longitude, latitude]: [number, number]): boolean =>
    areas.some((area) => contains(area, { longitude, latitude }));
  const own = french
    .flat()
    .filter(isOwn)
    .map(([x, y]): Box => [x, y, x, y]);
  const whole = around(own.length > 0 ? own : areas);
  if (!place) return whole;
  const spot: Box = [place.longitude, place.latitude, place.longitude, place.latitude];
  const near = own.filter(([x, y]) => Math.hypot(x - place.longitude, y - place.latitude) < groupRadius);
  return around([spot, ...(hasNeighbours || near.length === 0 ? [whole] : near)]);
}

export function map(territory: Territory, place: Place | undefined): Element {
  land ??= JSON.parse(document.getElementById("land")?.textContent ?? "") as { french: Rings; foreign: Rings };
  const [west, south, east, north] = subject(territory, land.french, place);
  const squeeze = Math.max(0.2, Math.cos((((south + north) / 2) * Math.PI) / 180));
  const scale = 0.86 / Math.max(((east - west) * squeeze) / width, (north - south) / height, 0.1 / height);
  const x = (longitude: number): number => width / 2 + (longitude - (west + east) / 2) * squeeze * scale;
  const y = (latitude: number): number => height / 2 - (latitude - (south + north) / 2) * scale;
  const outline = (rings: Rings): string =>
    rings
      .map((ring) => ring.map(([longitude, latitude]) => [x(longitude), y(latitude)] as const))
      .filter((ring) => ring.some(([across, down]) => Math.abs(across) < 2 * width && Math.abs(down) < 2 * height))
      .map((ring) => "M" + ring.map((pixel) => pixel.map((value) => value.toFixed(1)).join(" ")).join("L") + "Z")
      .join("");
  const label = tr("Map of {territory}", { territory: territory.name });
  const picture = svg(
    "svg",
    { id: "map", viewBox: [0, 0, width, height].join(" "), role: "img", "aria-label": label },
    svg("path", { class: "foreign", d: outline(land.foreign) }),
    svg("path", { class: "french", d: outline(land.french) }),
  );
  const at = place && { cx: x(place.longitude), cy: y(place.latitude) };
  if (at) picture.append(svg("circle", { ...at, r: 5.5, class: "point" }));
  return picture;
}
