"""For `proj-ign doctor`: asks each package that is installed for a point, in the environment as it is.

usage: echo X Y | python3 python.zip SOURCE TARGET
"""
import sys
from importlib import import_module
from importlib.util import find_spec

from proj_ign.bundle import KnownPoint
from proj_ign.hook import PACKAGES
from proj_ign.packages import package_named


def answer(name: str, point: KnownPoint) -> str:
    module = import_module(name)
    if name == "geopandas":
        x, y = point.given
        found = module.points_from_xy([x], [y], crs=point.source).to_crs(point.target)[0].coords[0]
    else:
        found = package_named(name).transform(point)
    return " ".join(map(str, found))


def main() -> None:
    point = KnownPoint(sys.argv[1], sys.argv[2], tuple(map(float, input().split())), (), True)
    for name in filter(find_spec, (*PACKAGES, "geopandas")):
        try:
            text = answer(name, point)
        except Exception as error:
            text = repr(error)
        print(name, " ".join(text.split()), sep="\t")


if __name__ == "__main__":
    main()
