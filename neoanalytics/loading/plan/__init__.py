"""Deciding what each table is, from its names, its values and the other tables."""
