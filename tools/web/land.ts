// The outlines of the small map, from Natural Earth (public domain) as the world-atlas package holds it.
import { readFileSync } from "node:fs";

import type { FeatureCollection, MultiPolygon, Polygon, Position } from "geojson";
import { feature } from "topojson-client";

type Topology = Parameters<typeof feature>[0];

const french = /^(France|Fr\. |New Caledonia|Wallis|St\. Pierre|St-Martin|St-Barth|Clipperton)/;
/** Shown in detail, as they are beside small territories. */
const closeNeighbours = /^(Sint Maarten|Anguilla|Dominica|Montserrat|Antigua|Saint Lucia|Comoros|Mauritius|Suriname)/;

function rings(scale: string, wanted: (name: string) => boolean, decimals: number): Position[][] {
  const world = JSON.parse(readFileSync(`node_modules/world-atlas/countries-${scale}.json`, "utf8")) as Topology;
  const countries = feature(world, "countries") as unknown as FeatureCollection<
    Polygon | MultiPolygon,
    { name: string }
  >;
  return countries.features
    .filter(({ properties }) => wanted(properties.name))
    .flatMap(({ geometry }) => (geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat()))
    .map((ring) => ring.map((position) => position.map((degrees) => Number(degrees.toFixed(decimals)))));
}

export function land(): { french: Position[][]; foreign: Position[][] } {
  const near =
    /^(Spain|Andorra|Italy|Switzerland|Germany|Luxembourg|Belgium|Netherlands|United Kingdom|Austria|Czechia|Liechtenstein|Ireland|Portugal|Jersey|Guernsey|Brazil)$/;
  const adelie = rings("10m", (name) => name === "Antarctica", 3)
    .map((ring) => ring.filter(([longitude = 0, latitude = 0]) => longitude > 130 && longitude < 148 && latitude > -72))
    .filter((ring) => ring.length > 2)
    // The coast of the continent is closed inland.
    .map((ring) => (ring.length > 100 ? [...ring, [ring.at(-1)?.[0] ?? 0, -75], [ring[0]?.[0] ?? 0, -75]] : ring));
  return {
    french: [...rings("10m", (name) => french.test(name), 3), ...adelie],
    foreign: [...rings("10m", (name) => closeNeighbours.test(name), 3), ...rings("50m", (name) => near.test(name), 2)],
  };
}
