from types import SimpleNamespace

from pages.components import sessions


def test_one_session_that_cannot_be_cleared_does_not_keep_the_others(monkeypatch, caplog):
    def close(context):
        if context == "broken":
            raise RuntimeError(context)

    visits = {name: sessions._Visit(name, {"sources": "a private table"}, -1e9) for name in ("broken", "whole")}
    kept = [visit.kept for visit in visits.values()]
    monkeypatch.setattr(sessions, "_visits", visits)
    monkeypatch.setattr(sessions.patches, "close_session", close)
    sessions._tend_all(SimpleNamespace(is_active_session=lambda _: False), 60)
    assert (visits, kept) == ({}, [{}, {}])
    assert "could not be cleared" in caplog.text
