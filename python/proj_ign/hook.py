"""Calls a function as soon as one of the packages that hold a PROJ has been imported."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec
    from types import ModuleType
    from typing import Any, Callable

PACKAGES = ("pyproj", "osgeo", "rasterio", "fiona", "pyogrio")


class Loader:
    """Stands in for a package's own loader until the package runs."""

    def __init__(self, loader: Any, finder: Finder) -> None:
        self.loader = loader
        self.finder = finder

    def __getattr__(self, name: str) -> Any:
        return getattr(self.loader, name)

    def create_module(self, spec: ModuleSpec) -> Any:
        return self.finder.refused.get(spec.name) or self.loader.create_module(spec)

    def exec_module(self, module: Any) -> None:
        name = module.__name__
        module.__loader__ = module.__spec__.loader = self.loader
        if self.finder.refused.pop(name, None):
            import warnings
            warnings.warn(f"proj-ign could not switch {name}, which does NOT give IGN's answers.", RuntimeWarning, 2)
            return
        self.loader.exec_module(module)
        try:
            self.finder.imported(name)
        except Exception:
            # Python forgets a package whose import fails, but not its extensions: it cannot be run a second time.
            self.finder.refused[name] = module
            raise


class Finder:
    def __init__(self, imported: Callable[[str], None]) -> None:
        self.imported = imported
        self.refused: dict[str, ModuleType] = {}

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in PACKAGES:
            return None
        for finder in sys.meta_path[sys.meta_path.index(self) + 1:]:
            spec: Any = finder.find_spec(name, path, target) if hasattr(finder, "find_spec") else None
            if spec is not None:
                # A mere folder of that name has no origin.
                if spec.origin is not None:
                    spec.loader = Loader(spec.loader, self)
                found: ModuleSpec = spec
                return found
        return None


def uninstall() -> None:
    sys.meta_path[:] = [finder for finder in sys.meta_path if not isinstance(finder, Finder)]


def install(imported: Callable[[str], None]) -> None:
    """Replaces any earlier function."""
    uninstall()
    sys.meta_path.insert(0, Finder(imported))
