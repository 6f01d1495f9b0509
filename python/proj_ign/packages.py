"""Switches each package to a patched copy of its own proj.db, and proves it on a known point."""
from __future__ import annotations

import os
import sys
import threading
import warnings
from contextlib import nullcontext
from importlib import import_module
from pathlib import Path
from typing import Any, Callable, Sequence

from .bundle import Bundle, KnownPoint
from .database import default_cache, patched_folder
from .errors import ActivationError
from .gdal import Gdal
from .hook import PACKAGES
from .libraries import Library
from .stock import Stock, find_stock, folders_of

# For each package that holds a GDAL: an extension that links it, and the folder of proj.db in its wheels.
WITH_GDAL = {"osgeo": ("_gdal", "data/proj"), "rasterio": ("_base", "proj_data"), "fiona": ("_env", "proj_data"),
             "pyogrio": ("_ogr", "proj_data")}

# By the identity of a library, which several packages may share: what it had, and the search path that it was given.
switched: dict[object, tuple[Stock, list[Path]]] = {}


class Pyproj:
    name = identity = "pyproj"
    can_switch_back = True

    def __init__(self) -> None:
        self.module: Any = sys.modules["pyproj"]
        self.library = Library(import_module("pyproj._crs"))

    def stock(self) -> Stock:
        try:
            current = folders_of(self.module.datadir.get_data_dir())
        except self.module.exceptions.DataDirError:
            current = []
        return find_stock(self.name, current, [], self.library.data_folders())

    def use(self, folders: Sequence[Path], is_new: bool) -> None:
        # pyproj takes its database from the first folder.
        home = next((folder for folder in folders if os.path.isfile(folder / "proj.db")), folders[0])
        folders = list(dict.fromkeys([home, *folders]))
        self.library.set_default_path(folders)
        self.module.datadir.set_data_dir(os.pathsep.join(map(str, folders)))
        transformers = getattr(sys.modules.get("geopandas.array"), "TransformerFromCRS", None)
        if transformers is not None and hasattr(transformers, "cache_clear"):
            transformers.cache_clear()

    def release(self) -> None:
        pass

    def transform(self, point: KnownPoint) -> Sequence[float]:
        found: Sequence[float] = self.module.Transformer.from_crs(point.source, point.target).transform(*point.given)
        return found


class GdalPackage:
    def __init__(self, name: str) -> None:
        self.name = name
        self.module: Any = sys.modules[name]
        self.gdal = Gdal(import_module(f"{name}.{WITH_GDAL[name][0]}"))
        self.identity = self.gdal.identity
        self.can_switch_back = self.gdal.can_switch_back
        self.env: Any = sys.modules.get(f"{name}._env")

    def stock(self) -> Stock:
        bundled = Path(self.module.__file__).parent / WITH_GDAL[self.name][1]
        return find_stock(self.name, self.gdal.paths(), [bundled], self.gdal.data_folders())

    def use(self, folders: Sequence[Path], is_new: bool) -> None:
        if is_new:
            self.gdal.use(folders)
        else:
            self.gdal.set_paths(folders)
        # Each Env of rasterio or Fiona sets the search path again, through this function.
        if hasattr(self.env, "set_proj_data_search_path"):
            vars(self.env).setdefault("stock_set_proj_data_search_path", self.env.set_proj_data_search_path)
            self.env.set_proj_data_search_path = lambda path: None

    def release(self) -> None:
        if hasattr(self.env, "stock_set_proj_data_search_path"):
            self.env.set_proj_data_search_path = self.env.stock_set_proj_data_search_path

    def transform(self, point: KnownPoint) -> Sequence[float]:
        with getattr(self.module, "Env", nullcontext)():
            return self.gdal.transform(point)


def package_named(name: str) -> Pyproj | GdalPackage:
    return Pyproj() if name == "pyproj" else GdalPackage(name)


def imported() -> list[str]:
    return [name for name in PACKAGES if getattr(sys.modules.get(name), "__file__", None)]


class Switchboard:
    def __init__(self, cache: Path | None = None) -> None:
        self.bundle = Bundle()
        self.cache = cache

    def search_path(self, stock: Stock) -> list[Path]:
        patched = patched_folder(stock.database, self.bundle.patch(), self.cache or default_cache())
        return [patched, *self.bundle.grid_folders(), *stock.folders]

    def prepare(self, name: str, stock: Stock | None = None, trusts_run: bool = False) -> Callable[[], None]:
        """Does all that leaves the package as it is, and returns the rest."""
        package = package_named(name)
        stock = stock or (switched[package.identity][0] if package.identity in switched else package.stock())
        if trusts_run and stock.is_served and package.identity not in switched:
            return lambda: None
        folders = self.search_path(stock)
        found = stock

        def switch() -> None:
            before = switched.get(package.identity)
            if before and before[1][0] != folders[0] and not package.can_switch_back:
                raise ActivationError("The grids have changed since {client} was switched. Restart the program.",
                                      client=name)
            package.use(folders, before is None or before[1] != folders)
            switched[package.identity] = found, folders
            try:
                self.prove(package)
            except ActivationError:
                switch_back(name)
                raise

        return switch

    def prove(self, package: Pyproj | GdalPackage) -> None:
        point = self.bundle.telling_point
        try:
            found = package.transform(point)
        except Exception as error:
            raise ActivationError(
                "The PROJ of {file} refuses the database ({cause}). "
                "If PROJ_DATA or PROJ_LIB names the data of another PROJ, remove that variable.",
                file=package.module.__file__, cause=error) from None
        point.check(package.name, found)

    def switch(self, name: str, trusts_run: bool = False) -> None:
        self.prepare(name, trusts_run=trusts_run)()

    def switch_imported(self) -> list[str]:
        names = imported()
        is_late = any(package_named(name).identity not in switched for name in names)
        # A database that cannot be patched is met before any package has changed.
        for switch in [self.prepare(name) for name in names]:
            switch()
        if is_late and any(thread.name.startswith(("ThreadPoolExecutor", "Dask")) for thread in threading.enumerate()):
            warnings.warn("A thread that used PROJ before proj_ign.activate() keeps its old answers. "
                          "Call activate() before you start a pool of threads.", RuntimeWarning, 3)
        return names


def switch_back(name: str) -> bool:
    """False if the package has to stay as it is until the process ends."""
    package = package_named(name)
    if package.identity in switched:
        if not package.can_switch_back:
            return False
        package.use(switched.pop(package.identity)[0].folders, True)
    package.release()
    return True
