"""Text for the reviewer, which always exists in both languages, and the error that carries it."""

from typing import Literal, NamedTuple

Language = Literal["pt", "en"]


class Words(NamedTuple):
    pt: str
    en: str

    def say(self, language: Language) -> str:
        return self.pt if language == "pt" else self.en


class ConfereError(Exception):
    """A file, rule pack, setting or call that cannot be handled. `words` names the cause in one line."""

    def __init__(self, words: Words) -> None:
        super().__init__(words)
        self.words = words

    def __str__(self) -> str:
        return self.words.en
