"""Findings → terminal, JSON, CSV, XLSX, HTML and annotated PDF."""
