"""Points out a layer whose CRS in the project contradicts its file's, and offers the repair. No file is changed."""
from __future__ import annotations

import hashlib
import os
import re
from contextlib import contextmanager
from enum import Enum, auto
from functools import partial
from statistics import median_low
from typing import Any, Callable, Iterable, Iterator, NamedTuple

from qgis.core import QgsFeatureRequest, QgsMessageLog, QgsPointXY, QgsProject, QgsProviderRegistry, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer

from .definitions import Table
from .language import explained, tr
from .messages import CRITICAL, WARNING, Button, Indicator, Messages
from .systems import System, Systems, fits

# Saved in the project. It holds the pair of systems, so that the choice lapses when either changes.
KEPT = "proj_ign/keep_crs"
# Those whose data states its own CRS. That of a text file, a memory layer or a web service comes from the project.
PROVIDERS = {"ogr", "gdal", "mdal", "pdal", "copc", "ept", "spatialite", "postgres", "postgresraster", "mssql",
             "oracle", "hana"}
WEB_SERVICE = re.compile(r"(WFS|OAPIF|OGCAPI|WMS|WMTS|WCS):|<(GDAL_WM|WCS_GDAL)|.*https?://.*(service=|/query\?)", re.I)
SAMPLE_SIZE = 25  # features
NAMES_SHOWN = 3
QUIET_MILLISECONDS = 100  # layers that come one after the other share a message
UNSAVED = "edits before the repair"  # a message's topic, as each Fit is


class Fit(Enum):
    """Which system the coordinates fit. If it is the project's alone, the user has corrected a wrong file."""
    NEITHER = auto()
    BOTH = auto()  # or there are no coordinates
    FILE = auto()  # last, so that its message is on top


class Contradiction(NamedTuple):
    in_project: System
    in_file: System
    fit: Fit


@contextmanager
def contained() -> Iterator[None]:
    """QGIS would show a traceback in the middle of the user's work."""
    try:
        yield
    except Exception as error:
        QgsMessageLog.logMessage(explained(error), "proj-ign", WARNING)


def fingerprint(one: System, other: System) -> str:
    # A code stays the same from one release of PROJ to the next, whereas a WKT does not.
    names = (system.french_code or system.crs.authid() or system.crs.toProj() for system in (one, other))
    return hashlib.sha256("\n".join(names).encode()).hexdigest()[:16]


def is_local_file(layer: Any) -> bool:
    path = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path")
    return bool(path) and os.path.exists(path)


def middles_of(layer: Any) -> Iterator[Any]:
    """Where the data lies, by the cheapest evidence first. The layer's own extent may be an old one of the project."""
    provider = layer.dataProvider()
    is_vector = isinstance(layer, QgsVectorLayer)
    # A server may read a whole table to give its extent.
    if not is_vector or is_local_file(layer):
        extent = provider.extent()
        # An empty shapefile gives four zeros.
        if not extent.isNull() and extent.isFinite() and (extent.xMaximum() or extent.yMaximum()):
            yield extent.center()
    # One feature that was drawn in the wrong system is enough to spoil the extent.
    if is_vector:
        features = provider.getFeatures(QgsFeatureRequest().setNoAttributes().setLimit(SAMPLE_SIZE))
        points = [each.geometry().boundingBox().center() for each in features if not each.geometry().isEmpty()]
        if points:
            yield QgsPointXY(median_low(point.x() for point in points), median_low(point.y() for point in points))


def a_few(names: list[str]) -> str:
    if len(names) <= NAMES_SHOWN + 1:
        return ", ".join(names)
    return tr("{names} and {count} others", names=", ".join(names[:NAMES_SHOWN]), count=len(names) - NAMES_SHOWN)


def names_of(systems: Iterable[System]) -> str:
    return a_few(list(dict.fromkeys(system.name if system.name not in ("", "unknown") else tr("a custom CRS")
                                    for system in systems)))


class Contradictions:
    def __init__(self, table: Table, messages: Messages, indicator: Indicator,
                 canvases: Callable[[], list[Any]]) -> None:
        self.systems = Systems(table)
        self.messages = messages
        self.indicator = indicator
        self.canvases = canvases
        self.project = QgsProject.instance()
        # Each of these is by the id of a layer.
        self.slots: dict[str, list[tuple[Any, partial[None]]]] = {}
        self.found: dict[str, Contradiction] = {}
        self.to_examine: set[str] = set()
        self.newly_edited: set[str] = set()
        self.told: dict[Fit, dict[str, str]] = {}
        self.timer = QTimer()
        self.timer.setSingleShot(True)
        self.timer.setInterval(QUIET_MILLISECONDS)
        self.timer.timeout.connect(self.review)
        self.project.layersAdded.connect(self.watch)
        self.project.layersWillBeRemoved.connect(self.forget)
        self.project.cleared.connect(self.clear)
        self.watch(list(self.project.mapLayers().values()))

    def close(self) -> None:
        self.project.layersAdded.disconnect(self.watch)
        self.project.layersWillBeRemoved.disconnect(self.forget)
        self.project.cleared.disconnect(self.clear)
        self.clear()

    @contained()
    def clear(self) -> None:
        self.forget(list(self.slots))
        self.messages.remove(UNSAVED)
        self.review()

    def watch(self, layers: list[Any]) -> None:
        for layer in layers:
            with contained():
                key = layer.id()
                changed = partial(self.changed, key)
                slots = [(layer.crsChanged, changed), (layer.dataSourceChanged, changed)]
                if isinstance(layer, QgsVectorLayer):
                    slots.append((layer.editingStarted, partial(self.editing_started, key)))
                for signal, slot in slots:
                    signal.connect(slot)
                self.slots[key] = slots
                self.changed(key)

    def forget(self, keys: list[str]) -> None:
        for key in keys:
            self.found.pop(key, None)
            with contained():
                for signal, slot in self.slots.pop(key, []):
                    if self.project.mapLayer(key) is not None:
                        signal.disconnect(slot)
        # The project also removes its layers as QGIS ends.
        if not sip.isdeleted(self.timer):
            self.timer.start()

    def changed(self, key: str) -> None:
        self.to_examine.add(key)
        self.timer.start()

    def editing_started(self, key: str) -> None:
        self.newly_edited.add(key)
        self.changed(key)

    def repeat(self) -> None:
        """Looks at every layer again, and brings back the messages that the user has closed."""
        self.to_examine.update(self.slots)
        self.told.clear()
        for fit in Fit:
            self.messages.remove(fit)
        self.review()

    def examine(self, layer: Any) -> Contradiction | None:
        if layer is None or not layer.isValid() or layer.providerType() not in PROVIDERS:
            return None
        if layer.dataProvider() is None or not layer.crs().isValid() or WEB_SERVICE.match(layer.source()):
            return None
        pair = self.systems.at_odds(layer.crs(), layer.dataProvider().crs())
        if pair is None:
            return None
        in_project, in_file = pair
        fit = Fit.BOTH
        for middle in middles_of(layer):
            fits_project, fits_file = fits(middle, in_project, in_file), fits(middle, in_file, in_project)
            if fits_project and not fits_file:
                return None
            fit = Fit.BOTH if fits_project else Fit.FILE if fits_file else Fit.NEITHER
            if fit is not Fit.NEITHER:
                break
        is_kept = fit is not Fit.FILE and layer.customProperty(KEPT) == fingerprint(*pair)
        return None if is_kept else Contradiction(in_project, in_file, fit)

    @contained()
    def review(self) -> None:
        self.timer.stop()
        keys, self.to_examine = self.to_examine, set()
        edited, self.newly_edited = self.newly_edited, set()
        for key in keys:
            self.found.pop(key, None)
            with contained():
                if contradiction := self.examine(self.project.mapLayer(key)):
                    self.found[key] = contradiction
        self.indicator.doubt(tr("The project and the file disagree on the CRS of {names}.",
                                names=self.layer_names(self.found)) if self.found else "")
        groups = {fit: {key: each for key, each in self.found.items() if each.fit is fit} for fit in Fit}
        # The last message is the one in view.
        for fit in sorted(Fit, key=lambda fit: not edited.isdisjoint(groups[fit])):
            self.tell(fit, groups[fit], edited.intersection(groups[fit]))

    def layer_names(self, keys: Iterable[str]) -> str:
        return a_few(sorted((self.project.mapLayer(key).name() for key in keys), key=str.casefold))

    def tell(self, fit: Fit, group: dict[str, Contradiction], edited: set[str]) -> None:
        before = self.told.get(fit, {})
        now = self.told[fit] = {key: fingerprint(each.in_project, each.in_file) for key, each in group.items()}
        if not group:
            self.messages.remove(fit)
            return
        # A message that the user has closed comes back only with news.
        if not (edited or now.items() - before.items() or (now != before and self.messages.is_shown(fit))):
            return
        facts = {"names": self.layer_names(group), "project": names_of(each.in_project for each in group.values()),
                 "file": names_of(each.in_file for each in group.values())}
        repair: Button = tr("Use the file's CRS"), partial(self.repair, fit)
        keep: Button = tr("Keep the project's"), partial(self.keep, fit)
        if fit is Fit.FILE:
            buttons = [repair]
            text = tr("Wrong CRS for {names}: the project says {project}, but the data is in {file}. "
                      "It is drawn in the wrong place, and edits would get wrong coordinates.", **facts)
        elif fit is Fit.BOTH:
            buttons = [repair, keep]
            text = tr("Check the CRS of {names}: the project says {project}, but the file says {file}. "
                      "The coordinates do not show which is right.", **facts)
        else:
            buttons = [keep]
            text = tr("Check the CRS of {names}: the project says {project}, but the file says {file}. "
                      "The coordinates fit neither.", **facts)
        if edited:
            text = tr("Settle the CRS before you edit {names}.", names=self.layer_names(edited)) + " " + text
        self.messages.show(fit, text, CRITICAL if edited else WARNING, *buttons)

    def layers_told(self, fit: Fit) -> list[tuple[Any, Contradiction]]:
        """Those of a message, less any that have changed since it was shown."""
        keys = list(self.told.pop(fit, {}))
        self.to_examine.update(keys)
        fresh = [(layer, self.examine(layer)) for layer in map(self.project.mapLayer, keys)]
        return [(layer, each) for layer, each in fresh if each and each.fit is fit]

    @contained()
    def repair(self, fit: Fit) -> None:
        unsaved = []
        for layer, contradiction in self.layers_told(fit):
            layer.setCrs(contradiction.in_file.crs)
            if isinstance(layer, QgsVectorLayer):
                if layer.readExtentFromXml():
                    layer.updateExtents(True)
                if layer.isModified():
                    unsaved.append(layer.id())
            layer.triggerRepaint()
            self.project.setDirty(True)
        for canvas in self.canvases():
            canvas.snappingUtils().clearAllLocators()  # they hold the vertices where they were drawn
            canvas.refresh()
        self.review()
        if unsaved:
            self.messages.show(UNSAVED, tr("The unsaved edits of {names} were made in the former CRS. Check them "
                                           "before you save.", names=self.layer_names(unsaved)), WARNING)

    @contained()
    def keep(self, fit: Fit) -> None:
        for layer, contradiction in self.layers_told(fit):
            layer.setCustomProperty(KEPT, fingerprint(contradiction.in_project, contradiction.in_file))
            self.project.setDirty(True)
        self.review()
