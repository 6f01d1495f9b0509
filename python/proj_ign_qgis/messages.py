"""What the plugin shows: its items in the message bar, and its indicator in the status bar."""
from __future__ import annotations

import html
from typing import Any, Callable

from qgis.core import Qgis
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QPushButton, QToolButton

from .language import tr

SUCCESS, INFO, WARNING, CRITICAL = (getattr(Qgis.MessageLevel, name)
                                    for name in ("Success", "Info", "Warning", "Critical"))
COLOURS = {SUCCESS: "#1a7f37", WARNING: "#9a6700", CRITICAL: "#cf222e"}


class Messages:
    def __init__(self, iface: Any) -> None:
        self.bar = iface.messageBar()
        self.items: dict[object, Any] = {}

    def show(self, topic: object, text: str, level: Any, button: str = "",
             action: Callable[[], None] = lambda: None) -> None:
        """Replaces the last message on this topic. All but a success stay until they are closed."""
        self.remove(topic)
        item = self.items[topic] = self.bar.createMessage("proj-ign", html.escape(text, quote=False))
        if button:
            def clicked() -> None:
                self.remove(topic)
                action()

            widget = QPushButton(button, item)
            widget.clicked.connect(lambda: clicked())
            item.layout().addWidget(widget)
        self.bar.pushWidget(item, level, 8 if level == SUCCESS else 0)

    def remove(self, topic: object) -> None:
        item = self.items.pop(topic, None)
        # The bar deletes an item that the user closes.
        if item is not None and not sip.isdeleted(item) and item in self.bar.items():
            self.bar.popWidget(item)

    def clear(self) -> None:
        for topic in list(self.items):
            self.remove(topic)


class Indicator:
    def __init__(self, iface: Any, clicked: Callable[[], None]) -> None:
        self.bar = iface.statusBarIface()
        self.button = QToolButton()
        self.button.setObjectName("proj_ign_indicator")
        self.button.clicked.connect(lambda: clicked())
        self.bar.addPermanentWidget(self.button, 0, type(self.bar).Anchor.AnchorRight)

    def show(self, level: Any, text: str) -> None:
        self.button.setText({SUCCESS: tr("IGN: active"), WARNING: tr("IGN: waiting")}.get(level, tr("IGN: NOT active")))
        self.button.setToolTip(f"<p>{html.escape(text)}</p><p>{tr('Click to check again.')}</p>")
        self.button.setStyleSheet(f"QToolButton {{ color: white; background: {COLOURS[level]}; font-weight: bold; "
                                  "border: none; border-radius: 3px; padding: 2px 6px; }")

    def remove(self) -> None:
        self.bar.removeWidget(self.button)
        self.button.setParent(None)
        self.button.deleteLater()
