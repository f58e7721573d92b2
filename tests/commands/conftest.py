import json

import pytest

from commands.main import run
from tests.cases import BASE


@pytest.fixture
def doorstroom(capsys, tmp_path, monkeypatch):
    """Runs a verb on the base case with changes. Gives the JSON, the text, or the refusal's message."""
    monkeypatch.setenv("LC_ALL", "C")

    def call(verb, *options, status=0, scenario=None, **changes):
        if verb != "fit":
            path = tmp_path / "scenario.json"
            path.write_text(json.dumps(scenario or {"care_types": [{**BASE, **changes}]}))
            options = (path, *options)
        try:
            assert run([verb, *map(str, options)]) == status
        except SystemExit as stop:
            assert stop.code == status
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out) if "--json" in options else printed.out

    return call
