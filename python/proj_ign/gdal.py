"""The PROJ inside one GDAL, driven through GDAL's C functions: a wheel may hide or rename those of PROJ."""
from __future__ import annotations

import math
import os
import threading
from contextlib import contextmanager
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_void_p
from itertools import count, takewhile
from pathlib import Path
from typing import Iterator, Sequence

from .bundle import KnownPoint
from .errors import ActivationError
from .libraries import Library, string_list

THREAD_CONTEXT = ("_Z20OSRGetProjTLSContextv", "?OSRGetProjTLSContext@@YAPEAUpj_ctx@@XZ")
CACHE_SIZE = 80  # GDAL keeps the last 64 transformations, and a few more between two prunings


class Gdal(Library):
    @property
    def identity(self) -> int | None:
        """The same for two packages that share their GDAL."""
        return self.address("OSRSetPROJSearchPaths")

    @property
    def can_switch_back(self) -> bool:
        """Otherwise reopen() works once, and the database then stays for the life of the thread."""
        return bool(self.address(*THREAD_CONTEXT) and self.address("proj_context_set_database_path"))

    def paths(self, getter: str = "OSRGetPROJSearchPaths") -> list[Path]:
        strings = self.function(getter, POINTER(c_char_p))()
        items = list(takewhile(lambda item: item is not None, (strings[i] for i in count()))) if strings else []
        self.function("CSLDestroy", None, c_void_p)(strings)
        return [Path(os.fsdecode(item)) for item in items if item]

    def set_paths(self, paths: Sequence[Path], setter: str = "OSRSetPROJSearchPaths") -> None:
        self.function(setter, None, POINTER(c_char_p))(string_list(paths))

    @contextmanager
    def quiet(self) -> Iterator[None]:
        self.function("CPLPushErrorHandler", None, c_void_p)(self.address("CPLQuietErrorHandler"))
        try:
            yield
        finally:
            self.function("CPLPopErrorHandler", None)()
            self.function("CPLErrorReset", None)()

    @contextmanager
    def system(self, code: str) -> Iterator[int | None]:
        handle = self.function("OSRNewSpatialReference", c_void_p, c_char_p)(None)
        try:
            failed = self.function("OSRSetFromUserInput", c_int, c_void_p, c_char_p)(handle, code.encode())
            yield None if failed else handle
        finally:
            self.function("OSRRelease", None, c_void_p)(handle)

    def transform(self, point: KnownPoint) -> tuple[float, float]:
        x, y = map(c_double, point.given)
        with self.quiet(), self.system(point.source) as source, self.system(point.target) as target:
            create = self.function("OCTNewCoordinateTransformation", c_void_p, c_void_p, c_void_p)
            transformation = source and target and create(source, target)
            if not transformation:
                return math.inf, math.inf
            done = self.function("OCTTransform", c_int, c_void_p, c_int, *[c_void_p] * 3)(
                transformation, 1, byref(x), byref(y), None)
            self.function("OCTDestroyCoordinateTransformation", None, c_void_p)(transformation)
        return (x.value, y.value) if done else (math.inf, math.inf)

    def complaint_of_new_thread(self) -> str | None:
        """Why a new context cannot use the database of the search path, if it cannot."""
        complaints = []

        def look_up() -> None:
            with self.quiet(), self.system("EPSG:4326") as system:
                if system is None:
                    complaints.append(self.function("CPLGetLastErrorMsg", c_char_p)().decode(errors="replace"))

        thread = threading.Thread(target=look_up)
        thread.start()
        thread.join()
        return complaints[0] if complaints else None

    def reopen(self, folders: Sequence[Path]) -> None:
        """Makes this thread drop the database that it has open."""
        if self.can_switch_back:
            self.reopen_context(self.function(THREAD_CONTEXT, c_void_p)(), folders)
            return
        # PROJ closes its database to attach an auxiliary one, and leaves it closed if that fails.
        auxiliary = self.paths("OSRGetPROJAuxDbPaths")
        for paths in [folders[0] / "no such folder" / "auxiliary.db"], auxiliary:
            self.set_paths(paths, "OSRSetPROJAuxDbPaths")
            with self.system("+proj=longlat +ellps=GRS80"):
                pass

    def forget_transformations(self) -> None:
        """GDAL has no call that empties its cache, so it is filled with others."""
        options = self.function("OCTNewCoordinateTransformationOptions", c_void_p)()
        choose = self.function("OCTCoordinateTransformationOptionsSetOperation", c_int, c_void_p, c_char_p, c_int)
        create = self.function("OCTNewCoordinateTransformationEx", c_void_p, *[c_void_p] * 3)
        destroy = self.function("OCTDestroyCoordinateTransformation", None, c_void_p)
        # The offsets differ from one call to the next, or they would be found in the cache.
        first = int.from_bytes(os.urandom(4), "big")
        for offset in range(first, first + CACHE_SIZE):
            choose(options, b"+proj=affine +xoff=%d" % offset, 0)
            destroy(create(None, None, options))
        self.function("OCTDestroyCoordinateTransformationOptions", None, c_void_p)(options)

    def use(self, folders: Sequence[Path]) -> None:
        """Changes nothing if it raises."""
        before = self.paths()
        self.set_paths(folders)
        self.set_default_path(folders)
        # GDAL crashes in reopen() on a database that its PROJ refuses.
        complaint = self.complaint_of_new_thread()
        if complaint is not None:
            self.set_paths(before)
            self.set_default_path(before)
            raise ActivationError(
                "The PROJ of {file} refuses the database ({cause}). "
                "If PROJ_DATA or PROJ_LIB names the data of another PROJ, remove that variable.",
                file=self.file, cause=complaint)
        with self.quiet():
            self.reopen(folders)
            self.forget_transformations()
