"""Audits Brazilian structural calculation reports."""
