"""Fact base + rules → findings."""
