import logging
import socket
from types import SimpleNamespace

import pytest

from commands import serve
from dashboard.access import Access, access_of
from display.words import words_in

AUTH = dict.fromkeys(
    ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url"), "x"
)
WHOLE = {"auth": AUTH, "access": {"allowed": ["Kliniek.example", "@zorg.example", "planner@vvt.example"]}}


@pytest.mark.parametrize(
    ("claims", "admitted"),
    [
        ({"email": "A@kliniek.example"}, True),
        ({"email": "a@zorg.example", "email_verified": True}, True),
        ({"email": "planner@vvt.example"}, True),
        ({"email": "other@vvt.example"}, False),
        ({"email": "a@zorg.example", "email_verified": False}, False),
        ({"email": "a@zorg.example", "email_verified": "false"}, False),
        ({"email": "a@thuiszorg.example"}, False),
        ({"email": "a@zorg.example.org"}, False),
        ({"email": "a@b@zorg.example"}, False),
        ({"email": "a@\u212aliniek.example"}, False),
        ({"name": "a@zorg.example"}, False),
    ],
)
def test_who_is_admitted(claims, admitted):
    assert access_of(WHOLE).admits(claims) == admitted


@pytest.mark.parametrize(
    "secrets",
    [
        {"auth": AUTH},
        {"access": WHOLE["access"]},
        {**WHOLE, "auth": {**AUTH, "client_secret": " "}},
        {**WHOLE, "access": {"allowed": []}},
        {**WHOLE, "access": {"allowed": "zorg.example"}},
        {"authentication": AUTH},
        {"Auth": {}},
    ],
)
def test_half_a_set_up_admits_nobody(secrets):
    access = access_of(secrets)
    assert access.required and access.missing
    assert not access.admits({"email": "a@zorg.example"})


def test_sign_in_is_off_without_a_trace_of_it_unless_a_file_was_named():
    assert not access_of({"database": {"password": "x"}}).required
    assert access_of({}, demanded=True).missing


@pytest.mark.parametrize(
    ("host", "access", "warned"),
    [("0.0.0.0", Access(), True), ("localhost", Access(), False), ("0.0.0.0", access_of(WHOLE), False)],
)
def test_listening_beyond_localhost_without_sign_in_logs_a_warning(host, access, warned, monkeypatch, caplog):
    monkeypatch.setattr(serve, "current_access", lambda: access)
    with caplog.at_level(logging.WARNING):
        serve._warn_about_access(host, words_in("en"))
    assert ("without sign-in" in caplog.text) == warned


def test_the_warning_comes_even_where_localhost_has_no_address(monkeypatch, caplog):
    look_up = socket.getaddrinfo
    monkeypatch.setattr(socket, "getaddrinfo", lambda *where: look_up(*where, flags=socket.AI_NUMERICHOST))
    monkeypatch.setattr(serve, "current_access", Access)
    monkeypatch.setattr(serve, "_prepare_kernel", lambda: None)
    monkeypatch.setattr(serve, "time", SimpleNamespace(sleep=lambda _: pytest.fail("server not found")))
    with socket.create_server(("127.0.0.1", 0)) as server, caplog.at_level(logging.WARNING):
        serve._announce("0.0.0.0", server.getsockname()[1], False, words_in("en"))
    assert "without sign-in" in caplog.text
