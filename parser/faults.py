"""Keeps a fault of confere's own from costing more than the passage or the check in which it arose."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from confere.parser.document import Gap, Place
from confere.parser.words import Words


@contextmanager
def contained(gaps: list[Gap], place: Place, what: str) -> Iterator[None]:
    """The fault is listed among what was not checked. With CONFERE_DEBUG set, it is raised."""
    try:
        yield
    except Exception as fault:
        if os.environ.get("CONFERE_DEBUG"):
            raise
        detail = f"{what}: {type(fault).__name__}"
        reason = Words(
            f"uma falha do confere interrompeu esta parte da conferência ({detail})",
            f"a fault in confere cut this part of the audit short ({detail})",
        )
        gaps.append(Gap(place, reason))
