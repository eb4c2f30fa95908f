"""Roles (Li and Lin, section 4.2), their test against chance, and their traits."""
