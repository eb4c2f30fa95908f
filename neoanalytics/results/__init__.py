"""What each command returns: frozen records that name their nodes and explain themselves."""
