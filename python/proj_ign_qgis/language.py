"""Messages in QGIS's language. Each is a whole English sentence with named arguments, and fr.json has its French."""
from __future__ import annotations

import json
from functools import lru_cache
from pathlib import Path

from qgis.core import QgsApplication

from .proj_ign import ActivationError


@lru_cache(maxsize=None)
def catalogue() -> dict[str, str]:
    # translation() also follows --lang, but is empty in qgis_process.
    application = QgsApplication.instance()
    language = application.translation() if hasattr(application, "translation") else ""
    if not (language or QgsApplication.locale()).startswith("fr"):
        return {}
    return dict(json.loads(Path(__file__).with_name("fr.json").read_bytes()))


def tr(sentence: str, **arguments: object) -> str:
    return catalogue().get(sentence, sentence).format(**arguments)


def explained(error: Exception) -> str:
    if isinstance(error, ActivationError):
        return tr(error.sentence, **error.arguments)
    return tr("An unexpected error occurred ({cause}). Restart QGIS.", cause=repr(error))
