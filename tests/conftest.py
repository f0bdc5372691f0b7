import pytest


@pytest.fixture(autouse=True)
def _faults_are_raised(monkeypatch):
    """Outside the tests, a fault of confere's own is contained and listed."""
    monkeypatch.setenv("CONFERE_DEBUG", "1")
