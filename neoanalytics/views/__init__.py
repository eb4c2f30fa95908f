"""Terminal text, JSON, CSV and HTML pages. All escaping for people's eyes happens here."""
