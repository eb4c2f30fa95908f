"""`anomalies`."""
