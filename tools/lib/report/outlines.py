#!/usr/bin/python3
"""Writes outlines.inc from Natural Earth's states and provinces, as in Debian's qgis-common.

usage: outlines.py /usr/share/qgis/resources/data/world_map.gpkg > outlines.inc
"""
import sys
import textwrap
from typing import Any, Iterator

from osgeo import ogr

STEPS_PER_DEGREE = 100
# In the order of their numbers, with Corsica's two in the place of 20.
MAINLAND = """Ain, Aisne, Allier, Alpes-de-Haute-Provence, Hautes-Alpes, Alpes-Maritimes, Ardèche, Ardennes, Ariège,
Aube, Aude, Aveyron, Bouches-du-Rhône, Calvados, Cantal, Charente, Charente-Maritime, Cher, Corrèze, Corse-du-Sud,
Haute-Corse, Côte-d'Or, Côtes-d'Armor, Creuse, Dordogne, Doubs, Drôme, Eure, Eure-et-Loir, Finistère, Gard,
Haute-Garonne, Gers, Gironde, Hérault, Ille-et-Vilaine, Indre, Indre-et-Loire, Isère, Jura, Landes, Loir-et-Cher, Loire,
Haute-Loire, Loire-Atlantique, Loiret, Lot, Lot-et-Garonne, Lozère, Maine-et-Loire, Manche, Marne, Haute-Marne, Mayenne,
Meurthe-et-Moselle, Meuse, Morbihan, Moselle, Nièvre, Nord, Oise, Orne, Pas-de-Calais, Puy-de-Dôme,
Pyrénées-Atlantiques, Hautes-Pyrénées, Pyrénées-Orientales, Bas-Rhin, Haut-Rhin, Rhône, Haute-Saône, Saône-et-Loire,
Sarthe, Savoie, Haute-Savoie, Paris, Seine-Maritime, Seine-et-Marne, Yvelines, Deux-Sèvres, Somme, Tarn,
Tarn-et-Garonne, Var, Vaucluse, Vendée, Vienne, Haute-Vienne, Vosges, Yonne, Territoire de Belfort, Essonne,
Hauts-de-Seine, Seine-Saint-Denis, Val-de-Marne, Val-d'Oise"""
NUMBERS = [f"{number:02}" for number in range(1, 20)] + ["2A", "2B"] + [str(number) for number in range(21, 96)]
OVERSEAS = {"971": "Guadeloupe", "972": "Martinique", "973": "Guyane", "974": "La Réunion", "976": "Mayotte"}
COLLECTIVITIES = {"SPM": ("975", "Saint-Pierre-et-Miquelon"), "BLM": ("977", "Saint-Barthélemy"),
                  "MAF": ("978", "Saint-Martin"), "ATF": ("984", "Terres australes"),
                  "WLF": ("986", "Wallis-et-Futuna"), "PYF": ("987", "Polynésie française"),
                  "NCL": ("988", "Nouvelle-Calédonie"), "CLP": ("989", "Clipperton")}
RESPELT = {"Haute-Rhin": "Haut-Rhin", "Seien-et-Marne": "Seine-et-Marne", "Guyane française": "Guyane"}


def rings(geometry: Any) -> Iterator[list[tuple[int, int]]]:
    for polygon in ogr.ForceToMultiPolygon(geometry.Clone()):
        points = polygon.GetGeometryRef(0).GetPoints()
        yield [(round(x * STEPS_PER_DEGREE), round(y * STEPS_PER_DEGREE)) for x, y in points]


def main() -> None:
    names = [name.strip() for name in MAINLAND.split(",")]
    numbers = {name: number for number, name in [*zip(NUMBERS, names, strict=True), *OVERSEAS.items()]}
    places: dict[tuple[str, str], list[str]] = {}
    source = ogr.Open(sys.argv[1])
    for province in source.GetLayerByName("states_provinces"):
        name = RESPELT.get(province["name"], province["name"])
        place = (numbers[name], name) if province["adm0_a3"] == "FRA" else COLLECTIVITIES.get(province["adm0_a3"])
        if place is None:
            continue
        for ring in rings(province.GetGeometryRef()):
            steps = [f"{x - x0} {y - y0}" for (x0, y0), (x, y) in zip([(0, 0), *ring], ring) if (x, y) != (x0, y0)]
            places.setdefault(place, []).append(" ".join(steps))
    assert len(places) == len(numbers) + len(COLLECTIVITIES)
    print("// Made by outlines.py from Natural Earth (public domain). Each ring is a first point, then steps, in")
    print("// hundredths of a degree.")
    for (number, name), texts in sorted(places.items()):
        lines = textwrap.wrap(";".join(texts), 104, drop_whitespace=False, break_on_hyphens=False)
        print(f'{{"{number}", "{name}",\n' + "\n".join(f' "{line}"' for line in lines) + "},")


if __name__ == "__main__":
    main()
