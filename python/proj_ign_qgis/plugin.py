"""What QGIS calls: it starts and stops the parts, and says whether IGN's answers are active."""
from __future__ import annotations

import sys
import threading
from typing import Any

from qgis.core import QgsMessageLog, QgsProject
from qgis.PyQt.QtCore import QTimer

from .contradictions import Contradictions
from .definitions import Table
from .language import explained, tr
from .layers import Layers
from .messages import CRITICAL, SUCCESS, WARNING, Indicator, Messages
from .operations import Operations
from .switch import Switch, end_idle_threads

POLL_MILLISECONDS = 250
POLLS_BEFORE_A_MESSAGE = 12  # QGIS runs short tasks of its own as it starts


def not_active(error: Exception) -> str:
    return tr("IGN's answers are NOT active. {cause}", cause=explained(error))


class Plugin:
    """No exception leaves it: QGIS would show a traceback, and no cure."""

    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.switch: Switch | None = None
        self.watchers: list[Layers | Operations | Contradictions] = []
        self.has_window = False

    def initProcessing(self) -> None:
        """qgis_process calls this, and not initGui()."""
        try:
            self.switch_on()
            end_idle_threads()
        except Exception as error:
            print("proj-ign:", not_active(error), file=sys.stderr)

    def initGui(self) -> None:
        self.has_window = True
        self.messages = Messages(self.iface)
        self.indicator = Indicator(self.iface, self.clicked)
        self.polls = 0
        self.timer = QTimer()
        self.timer.setInterval(POLL_MILLISECONDS)
        self.timer.timeout.connect(self.wait_for_tasks)
        QgsProject.instance().readProject.connect(self.check)
        self.start()

    def unload(self) -> None:
        if self.has_window:
            self.timer.stop()
            QgsProject.instance().readProject.disconnect(self.check)
            self.close_watchers()
            self.messages.clear()
            self.indicator.remove()
        if not self.switch_off() and self.has_window:
            text = tr("Restart QGIS: until then, some of it still gives IGN's answers.")
            self.messages.show("state", text, WARNING)

    def switch_on(self) -> Switch:
        if self.switch is None:
            switch = Switch(self.package_failed)
            switch.on()
            self.switch = switch
        return self.switch

    def close_watchers(self) -> None:
        while self.watchers:
            self.watchers.pop().close()

    def switch_off(self) -> bool:
        self.close_watchers()
        switch, self.switch = self.switch, None
        is_complete = switch is None or switch.off()
        if switch is not None and self.has_window:
            self.redraw()
        return is_complete

    def start(self) -> None:
        try:
            table = Table(self.switch_on().database)
            self.watchers.append(Layers(table, self.messages))
            self.watchers.append(Operations(table, self.messages))
            self.watchers.append(Contradictions(table, self.messages, self.indicator, self.iface.mapCanvases))
        except Exception as error:
            self.switch_off()
            self.report(CRITICAL, not_active(error))
            return
        self.polls = 0
        self.timer.start()
        self.wait_for_tasks()

    def wait_for_tasks(self) -> None:
        if end_idle_threads():
            self.timer.stop()
            self.check()
            self.redraw()
            return
        text = tr("Tasks that were already running keep the old answers. IGN's will be fully active when they end.")
        self.indicator.show(WARNING, text)
        self.polls += 1
        if self.polls == POLLS_BEFORE_A_MESSAGE:
            self.report(WARNING, text)

    def check(self, *_: object, aloud: bool = False) -> None:
        """Another plugin may have changed PROJ's search path since the last time."""
        if self.switch is None or self.timer.isActive():
            return
        try:
            self.switch.check()
        except Exception as error:
            self.switch_off()
            self.report(CRITICAL, not_active(error))
            return
        self.report(SUCCESS, tr("IGN's answers are active: the known points are right to the millimetre."), aloud)

    def clicked(self) -> None:
        if self.switch is None:
            self.start()
        for watcher in self.watchers:
            if isinstance(watcher, Contradictions):
                watcher.repeat()
        # A green message would hide the warning.
        self.check(aloud=not self.indicator.doubts)

    def report(self, level: Any, text: str, aloud: bool = True) -> None:
        self.indicator.show(level, text)
        if aloud:
            self.messages.show("state", text, level)
        else:
            self.messages.remove("state")

    def package_failed(self, name: str, error: Exception) -> None:
        text = tr("The Python package {name} does NOT give IGN's answers. {cause}", name=name, cause=explained(error))
        # A task may import a package, and only the main thread may touch the window.
        if self.has_window and threading.current_thread() is threading.main_thread():
            self.messages.show(name, text, WARNING)
        elif self.has_window:
            QgsMessageLog.logMessage(text, "proj-ign", WARNING)
        else:
            print("proj-ign:", text, file=sys.stderr)

    def redraw(self) -> None:
        # The layers and the canvases hold transformations that were made before.
        QgsProject.instance().transformContextChanged.emit()
        for canvas in self.iface.mapCanvases():
            canvas.redrawAllLayers()
