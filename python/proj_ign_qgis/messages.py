"""What the plugin shows: its items in the message bar, and its indicator in the status bar."""
from __future__ import annotations

import html
import math
from typing import Any, Callable, Tuple

from qgis.core import Qgis
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QPushButton, QTextBrowser, QToolButton

from .language import tr

SUCCESS, INFO, WARNING, CRITICAL = (getattr(Qgis.MessageLevel, name)
                                    for name in ("Success", "Info", "Warning", "Critical"))
COLOURS = {SUCCESS: "#1a7f37", WARNING: "#9a6700", CRITICAL: "#cf222e"}
LINE_LENGTH = 110  # characters that a laptop's message bar has room for, beside a button
Button = Tuple[str, Callable[[], None]]  # its label, and what it does


class Messages:
    def __init__(self, iface: Any) -> None:
        self.bar = iface.messageBar()
        self.items: dict[object, Any] = {}

    def show(self, topic: object, text: str, level: Any, *buttons: Button) -> None:
        """Replaces the last message on this topic. All but a success stay until they are closed."""
        self.remove(topic)
        item = self.items[topic] = self.bar.createMessage("proj-ign", html.escape(text, quote=False))
        for button in buttons:
            self.add_button(topic, item, *button)
        # The bar is one line high, and would cut the second in half.
        browser = item.findChild(QTextBrowser)
        if browser is not None and len(text) > LINE_LENGTH:
            height = min(math.ceil(len(text) / LINE_LENGTH), 3) + 0.75
            browser.setStyleSheet(f"{browser.styleSheet()} "
                                  f"QTextEdit {{ min-height: {height}em; max-height: {height}em; }}")
        self.bar.pushWidget(item, level, 8 if level == SUCCESS else 0)

    def add_button(self, topic: object, item: Any, label: str, action: Callable[[], None]) -> None:
        def clicked() -> None:
            self.remove(topic)
            action()

        widget = QPushButton(label, item)
        widget.clicked.connect(lambda: clicked())
        item.layout().addWidget(widget)

    def is_shown(self, topic: object) -> bool:
        item = self.items.get(topic)
        # The bar deletes an item that the user closes.
        return item is not None and not sip.isdeleted(item) and item in self.bar.items()

    def remove(self, topic: object) -> None:
        if self.is_shown(topic):
            self.bar.popWidget(self.items[topic])
        self.items.pop(topic, None)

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
        self.state = WARNING, ""
        self.doubts = ""

    def show(self, level: Any, text: str) -> None:
        self.state = level, text
        label = {SUCCESS: tr("IGN: active"), WARNING: tr("IGN: waiting")}.get(level, tr("IGN: NOT active"))
        if level == SUCCESS and self.doubts:
            level, label, text = WARNING, tr("IGN: check the layers"), self.doubts
        self.button.setText(label)
        self.button.setToolTip(f"<p>{html.escape(text)}</p><p>{tr('Click to check again.')}</p>")
        self.button.setStyleSheet(f"QToolButton {{ color: white; background: {COLOURS[level]}; font-weight: bold; "
                                  "border: none; border-radius: 3px; padding: 2px 6px; }")

    def doubt(self, text: str) -> None:
        """Keeps it from being green, until the text is empty."""
        if text != self.doubts:
            self.doubts = text
            self.show(*self.state)

    def remove(self) -> None:
        self.bar.removeWidget(self.button)
        self.button.setParent(None)
        self.button.deleteLater()
