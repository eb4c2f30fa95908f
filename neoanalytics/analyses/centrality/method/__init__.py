"""Centralities: three from signature profiles, and three type-blind ones to compare them with."""
