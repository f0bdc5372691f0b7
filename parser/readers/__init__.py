"""Readers for everything but PDF, and the choice of a reader for a file."""

from confere.parser.readers.files import SUFFIXES, read, read_string

__all__ = ["SUFFIXES", "read", "read_string"]
