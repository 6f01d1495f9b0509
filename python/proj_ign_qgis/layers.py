"""Gives a layer or a project that has an old French definition its true CRS. No file is changed."""
from __future__ import annotations

from typing import Any, NamedTuple

from qgis.core import Qgis, QgsCoordinateReferenceSystem, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer

from .definitions import Match, Table
from .language import tr
from .messages import INFO, Messages

# Saved in the project, so that an undo lasts.
KEPT = "proj_ign/keep_definition"
WKT2 = (Qgis.CrsWktVariant.Preferred if hasattr(Qgis, "CrsWktVariant") else
        QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED)


class Change(NamedTuple):
    owner: Any  # a layer, or the project
    name: str
    before: Any


def has_true_code(crs: Any) -> bool:
    # QGIS may give a code to a definition, and still use the shift that it states.
    return bool(crs.authid()) and not crs.authid().startswith("USER:") and not crs.toWkt(WKT2).startswith("BOUNDCRS")


class Layers:
    def __init__(self, table: Table, messages: Messages) -> None:
        self.table = table
        self.messages = messages
        self.project = QgsProject.instance()
        self.untold: dict[str, list[Change]] = {}
        self.project.layersAdded.connect(self.correct_layers)
        self.project.readProject.connect(self.correct_project)
        self.correct_layers(list(self.project.mapLayers().values()))
        self.correct_project()

    def close(self) -> None:
        self.project.layersAdded.disconnect(self.correct_layers)
        self.project.readProject.disconnect(self.correct_project)
        self.untold.clear()

    def match(self, crs: Any, layer: Any = None) -> Match | None:
        if not crs.isValid() or has_true_code(crs):
            return None
        wkt = crs.toWkt(WKT2)
        match = self.table.match(wkt)
        # The extent of a layer can be slow to get, so it comes last.
        if match is None or layer is None:
            return match
        extent = layer.extent()
        return match if extent.isNull() else self.table.match(wkt, (extent.center().x(), extent.center().y()))

    def correct_layers(self, layers: list[Any]) -> None:
        for layer in layers:
            if layer.isValid() and not layer.customProperty(KEPT):
                self.correct(layer, layer.name(), self.match(layer.crs(), layer))

    def correct_project(self, *_: object) -> None:
        if not self.project.readBoolEntry(*KEPT.split("/"))[0]:
            self.correct(self.project, tr("this project"), self.match(self.project.crs()))

    def correct(self, owner: Any, name: str, match: Match | None) -> None:
        true_crs = QgsCoordinateReferenceSystem(match.code if match else "")
        if match is None or not true_crs.isValid():
            return
        if not self.untold:
            QTimer.singleShot(0, self.tell)
        self.untold.setdefault(match.code, []).append(Change(owner, name, QgsCoordinateReferenceSystem(owner.crs())))
        owner.setCrs(true_crs)
        self.redraw(owner)

    def tell(self) -> None:
        """One message for each system, however many layers have come at once."""
        untold, self.untold = self.untold, {}
        for code, changes in untold.items():
            names = ", ".join(change.name for change in changes[:4]) + ("…" if len(changes) > 4 else "")
            text = tr("The old definition of {names} is replaced by {system} ({code}).",
                      system=QgsCoordinateReferenceSystem(code).description(), code=code, names=names)
            self.offer_undo(text, code, changes)

    def offer_undo(self, text: str, code: str, changes: list[Change]) -> None:
        self.messages.show(object(), text, INFO, (tr("Undo"), lambda: self.undo(code, changes)))

    def undo(self, code: str, changes: list[Change]) -> None:
        for owner, _, before in changes:
            if sip.isdeleted(owner) or owner.crs().authid() != code:
                continue
            owner.setCrs(before)
            if owner is self.project:
                owner.writeEntry(*KEPT.split("/"), 1)
            else:
                owner.setCustomProperty(KEPT, True)
            self.redraw(owner)

    def redraw(self, owner: Any) -> None:
        if owner is not self.project:
            owner.triggerRepaint()
