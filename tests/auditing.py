"""Audits a few lines of text, with the rules loaded once for all tests."""

import textwrap

from confere import Auditor

AUDITOR = Auditor()


def audit(text):
    return AUDITOR.audit_text(textwrap.dedent(text).strip("\n"))


def raised(text):
    """The errors and warnings."""
    return [finding for finding in audit(text).findings if finding.severity != "note"]


def statuses(text):
    return [calculation.status for calculation in audit(text).calculations]
