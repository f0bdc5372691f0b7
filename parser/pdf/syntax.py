"""The tokens of PDF, as patterns over bytes. A zero byte is no space here: it is what damage most often leaves."""

SPACE = rb"(?:[ \t\r\n\f]++|%[^\r\n\0]*+)*+"
END = rb"(?![^\s()<>\[\]/%])"
# Careless producers print what their language prints for a float.
NUMBER = rb"(?:[-+.\d]++(?:[eE][-+]?\d++|#[A-Z]++\d*+|(?i:inf(?:inity)?|nan))?+|(?i:inf(?:inity)?|nan)|undefined)"
NAME = rb"/[^\0\s()<>\[\]/%]*+"
_DEEPEST_BRACKETS = 6


def _literal_string(depth: int) -> bytes:
    return rb"\((?:[^()\\]++|\\(?s:.)" + (b"|" + _literal_string(depth - 1) if depth else b"") + rb")*+\)"


STRING = rb"(?:<[0-9A-Fa-f\s]*+>|" + _literal_string(_DEEPEST_BRACKETS) + b")"
UNNAMED_TOKEN = b"(?:" + b"|".join([NUMBER, rb"<<|>>|[\[\]]|true|false|null", STRING]) + b")"
TOKEN = b"(?:" + NAME + b"|" + UNNAMED_TOKEN + b")"
"""Anything but an operator or a reference."""
