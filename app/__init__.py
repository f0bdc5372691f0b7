"""Audits Brazilian structural calculation reports. The names in `__all__` are the public API (docs/api.md)."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from confere.api import Auditor, audit
    from confere.checker.results import Calculation, Finding, Report
    from confere.parser.words import ConfereError

__all__ = ["Auditor", "Calculation", "ConfereError", "Finding", "Report", "audit"]

_HOMES = {
    "Auditor": "api",
    "audit": "api",
    "Calculation": "checker.results",
    "Finding": "checker.results",
    "Report": "checker.results",
    "ConfereError": "parser.words",
}


def __getattr__(name: str) -> object:
    """Loaded on first use, so that `confere --help` does not wait for the engine."""
    if name not in _HOMES:
        raise AttributeError(f"module 'confere' has no attribute {name!r}")
    return getattr(import_module(f"confere.{_HOMES[name]}"), name)
