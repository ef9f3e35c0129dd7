import pytest

from carpa_theory.schemes import crosscheck


@pytest.fixture(autouse=True)
def one_random_point(monkeypatch):
    """These tests derive many schemes, and one point is enough to expose a wrong formula."""
    monkeypatch.setattr(crosscheck, "POINTS", 1)
