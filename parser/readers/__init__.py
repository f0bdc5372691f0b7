"""Readers for everything but PDF, and the choice of a reader for a file."""
