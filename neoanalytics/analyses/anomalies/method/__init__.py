"""Ranking communities from worst to best, each said once."""
