"""One flat table, with a row for each event and several columns that name things."""
