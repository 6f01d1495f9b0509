"""Points out an operation that is saved in the project, and that QGIS takes ahead of IGN's."""
from __future__ import annotations

import math
from typing import Any

from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCoordinateTransformContext,
                       QgsCsException, QgsProject)

from .definitions import Table
from .language import tr
from .messages import WARNING, Messages
from .proj_ign.bundle import MILLIMETRE

METRES_PER_DEGREE = 111_000


def moved(point: Any, source: Any, target: Any, context: Any) -> Any:
    transform = QgsCoordinateTransform(source, target, context)
    if not transform.isValid():  # it would give the point back
        raise QgsCsException("no operation")
    transform.disableFallbackOperationHandler(True)
    return transform.transform(point)


class Operations:
    def __init__(self, table: Table, messages: Messages) -> None:
        self.table = table
        self.messages = messages
        self.project = QgsProject.instance()
        self.told: dict[tuple[str, str], str] = {}
        self.project.transformContextChanged.connect(self.review)
        self.review()

    def close(self) -> None:
        self.project.transformContextChanged.disconnect(self.review)

    def gap(self, pair: tuple[str, str]) -> float:
        """Metres between the saved operation's answer and IGN's, in the middle of the French system."""
        middle = self.table.middles.get(pair[0]) or self.table.middles.get(pair[1])
        if middle is None:
            return 0
        source, target, world = map(QgsCoordinateReferenceSystem, (*pair, "EPSG:4326"))
        no_choice = QgsCoordinateTransformContext()
        try:
            point = QgsCoordinateTransform(world, source, no_choice).transform(*middle)
            saved, right = (moved(point, source, target, each) for each in (self.project.transformContext(), no_choice))
        except QgsCsException:
            return math.inf
        return float(saved.distance(right)) * (METRES_PER_DEGREE if target.isGeographic() else 1)

    def review(self) -> None:
        saved = dict(self.project.transformContext().coordinateOperations())
        for pair in self.told:
            if saved.get(pair) != self.told[pair]:
                self.messages.remove(pair)
        new = [pair for pair in saved if saved[pair] != self.told.get(pair)]
        self.told = saved
        for pair in new:
            self.point_out(pair)

    def point_out(self, pair: tuple[str, str]) -> None:
        gap = self.gap(pair)
        if gap <= MILLIMETRE:
            return
        source, target = pair
        text = (tr("This project's operation from {source} to {target} overrides IGN's.",
                   source=source, target=target) if math.isinf(gap) else
                tr("This project's operation from {source} to {target} overrides IGN's, and differs by about {gap} m.",
                   source=source, target=target, gap=f"{gap:.3f}"))
        self.messages.show(pair, text, WARNING, (tr("Use IGN's"), lambda: self.remove(pair)))

    def remove(self, pair: tuple[str, str]) -> None:
        context = self.project.transformContext()
        context.removeCoordinateOperation(*map(QgsCoordinateReferenceSystem, pair))
        self.project.setTransformContext(context)
        self.project.setDirty(True)
