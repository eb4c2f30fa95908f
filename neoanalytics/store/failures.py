"""The driver's exceptions as ours, each with its cause and remedy."""

from neo4j import exceptions

from neoanalytics.errors import StoreError

_READ_ONLY = ("ReadOnly", "Forbidden", "AccessMode", "NotALeader")


class TransactionTooLargeError(StoreError):
    """The server ran out of transaction memory. Retrying helps only with less work."""


def is_out_of_memory(error: Exception) -> bool:
    code = getattr(error, "code", None) or ""
    return any(mark in code for mark in ("OutOfMemory", "MemoryLimit"))


def translate(error: Exception, where: str, *, local: bool) -> StoreError:
    """The error to show when the server at `where` raised `error`."""
    code = getattr(error, "code", None) or ""
    said = getattr(error, "message", None) or str(error)
    if is_out_of_memory(error):
        return TransactionTooLargeError(
            f"Neo4j at {where} ran out of transaction memory. Try again when it is less busy, "
            "or raise its db.memory.transaction.max and dbms.memory.transaction.total.max."
        )
    if "AuthenticationRateLimit" in code:
        return StoreError(
            f"Neo4j at {where} has locked this user after failed logins. "
            "Wait a few seconds, and check NEO4J_PASSWORD."
        )
    if "CredentialsExpired" in code:
        return StoreError(
            f"Neo4j at {where} wants this user's first password changed. "
            "Change it in Neo4j Browser, then set NEO4J_PASSWORD to the new one."
        )
    if isinstance(error, exceptions.AuthError):
        remedy = (
            "Put the current password in the file that `neoanalytics db status` names."
            if local
            else "Check --user (or NEO4J_USERNAME) and NEO4J_PASSWORD."
        )
        return StoreError(f"Neo4j at {where} rejected the user name or password. {remedy}")
    if "DatabaseNotFound" in code:
        return StoreError(
            f"Neo4j at {where} has no database of that name. Check --database or NEO4J_DATABASE."
        )
    if any(mark in code for mark in _READ_ONLY) or "read-only" in said or "read only" in said:
        return StoreError(
            f"The database at {where} is read-only for this user ({said.rstrip('.')}). "
            "Analyses work without --write; to write, use a database and a user that allow it."
        )
    if isinstance(error, exceptions.Neo4jError):
        return StoreError(f"Neo4j at {where} refused a query: {said} ({code})")
    remedy = (
        "Run the command again, which restarts it; `neoanalytics db status` shows its state."
        if local
        else "Check that it is running, and that --uri (or NEO4J_URI) names its Bolt port."
    )
    return StoreError(f"Neo4j at {where} cannot be reached, or stopped answering. {remedy}")
