from __future__ import annotations


class ActivationError(RuntimeError):
    """IGN's answers are not active. The message gives the cause and the cure."""

    def __init__(self, sentence: str, **arguments: object) -> None:
        super().__init__(sentence.format(**arguments) if arguments else sentence)
        # Kept apart, so that the QGIS plugin can translate the sentence.
        self.sentence = sentence
        self.arguments = arguments
