"""Ranking communities from worst to best."""
