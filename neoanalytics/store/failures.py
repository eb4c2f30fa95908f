"""The driver's exceptions as ours, each with its cause and remedy."""

import shutil
import socket
import ssl
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from neo4j import exceptions

from neoanalytics.errors import StoreError
from neoanalytics.store import rights
from neoanalytics.store.login import is_aura
from neoanalytics.store.version import too_old

FAILURES = (exceptions.Neo4jError, exceptions.DriverError, ConnectionError, TimeoutError)
"""All that the driver raises when a server fails or refuses."""

_READ_ONLY = ("ReadOnly", "AccessMode")
_AWAY = ("DatabaseUnavailable", "NotALeader", "LeaseExpired", ".Cluster.", ".Routing.", "Bookmark")
_FULL_DISK = ("No space left", "not enough space", "Disk quota", "OutOfDiskSpace")
_HALTED = ("critical error", "needs to be restarted", "TransactionLogError")
_UNWRITTEN = ("Could not append transaction", "Could not apply the transaction")


class TransactionTooLargeError(StoreError):
    """A transaction ran out of memory or time. Retrying helps only with less work."""


class UnknownOutcomeError(StoreError):
    """The server was lost during a commit. Only work that may be done twice can be repeated."""


def is_out_of_memory(error: Exception) -> bool:
    return _has(_code(error), "OutOfMemory", "MemoryLimit")


def is_outage(error: Exception) -> bool:
    """Whether the server, the database or a cluster's leader is away."""
    if isinstance(error, exceptions.Neo4jError):
        return error.is_retryable() and _has(_code(error), *_AWAY)
    lost = (
        exceptions.ServiceUnavailable,
        exceptions.SessionExpired,
        exceptions.ConnectionAcquisitionTimeoutError,
    )
    return isinstance(error, (*lost, OSError))


def may_pass(error: Exception, *, routed: bool) -> bool:
    """Whether the same transaction may succeed later, as after an outage or a deadlock."""
    if isinstance(error, exceptions.NotALeader):
        return routed
    if isinstance(error, exceptions.Neo4jError):
        lasting = is_out_of_memory(error) or _has(_code(error), "TimedOut", *_READ_ONLY)
        return error.is_retryable() and not lasting
    return is_outage(error)


def lacks_writer(error: Exception) -> bool:
    """Whether routing offered no server for writes, as in an election or a read-only database."""
    return any(isinstance(cause, exceptions.WriteServiceUnavailable) for cause in _causes(error))


def read_only(where: str, said: str) -> StoreError:
    return StoreError(
        f"The database at {where} is read-only ({said.rstrip('.')}). "
        "Analyses work without --write; to write, use a database that allows it."
    )


def unknown_outcome(where: str) -> UnknownOutcomeError:
    return UnknownOutcomeError(
        f"Neo4j at {where} stopped answering during a write, so whether it kept that write is "
        "unknown. Run the command again once it is back."
    )


def translate(
    error: Exception, where: str, home: Path | None = None, env_file: str | Path | None = None
) -> StoreError:
    """The error to show when the server at `where` raised `error`.

    `home` is its folder if it is the local database, and `env_file` the file that held the login.
    """
    local = home is not None
    if not isinstance(error, exceptions.Neo4jError):
        if isinstance(error, exceptions.UnsupportedServerProduct):
            return too_old(where, "older than 4.4")
        return StoreError(f"Neo4j at {where} {_unreachable(error, where, local)}")
    code, said = _code(error), error.message or str(error)
    if is_out_of_memory(error):
        return TransactionTooLargeError(
            f"Neo4j at {where} ran out of transaction memory. Try again when it is less busy, "
            "or raise its db.memory.transaction.max and dbms.memory.transaction.total.max."
        )
    if "TransactionTimedOut" in code:
        return TransactionTooLargeError(
            f"Neo4j at {where} ended a transaction that passed its time limit. Try again when it "
            "is less busy, or raise its db.transaction.timeout."
        )
    if login := _login_failure(error, local, env_file):
        return StoreError(f"Neo4j at {where} {login}")
    if "DatabaseNotFound" in code:
        return StoreError(
            f"Neo4j at {where} has no database of that name. Check --database or NEO4J_DATABASE."
        )
    if "NotALeader" in code:
        return StoreError(
            f"Neo4j at {where} is not its cluster's leader, so it takes no writes. "
            "Give a URI that starts with neo4j in place of bolt, which finds the leader."
        )
    if code.endswith(".Forbidden"):
        return StoreError(rights.refusal(where, said))
    if not code.startswith("Neo.ClientError.Statement") and _has(
        code + said, *_FULL_DISK, *_HALTED, *_UNWRITTEN
    ):
        return StoreError(f"Neo4j at {where} {_halted(code + said, home)}")
    if _has(code, *_READ_ONLY) or _has(said, "read-only", "read only"):
        return read_only(where, said)
    if "DatabaseUnavailable" in code:
        remedy = (
            "Run `neoanalytics db stop`, then the command again."
            if local
            else "SHOW DATABASES gives its status and the reason; try again once it is online."
        )
        return StoreError(f"The database at {where} is stopped, or still starting. {remedy}")
    return StoreError(f"Neo4j at {where} refused a query: {said} ({code})")


def _login_failure(error: Exception, local: bool, env_file: str | Path | None) -> str | None:
    password = f"NEO4J_PASSWORD in {env_file}" if env_file else "NEO4J_PASSWORD"
    if "AuthenticationRateLimit" in _code(error):
        return (
            f"has locked this user after failed logins. Wait a few seconds, and check {password}."
        )
    if "CredentialsExpired" in _code(error):
        return (
            "wants this user's first password changed. "
            f"Change it in Neo4j Browser, then set {password} to the new one."
        )
    if not isinstance(error, exceptions.AuthError):
        return None
    remedy = (
        "Put the current password in the file that `neoanalytics db status` names."
        if local
        else f"Check --user (or NEO4J_USERNAME) and {password}."
    )
    return f"rejected the user name or password. {remedy}"


def _halted(said: str, home: Path | None) -> str:
    """After a failed write to disk, Neo4j refuses all work until it is restarted."""
    cause = (
        "has run out of disk space."
        if _has(said, *_FULL_DISK)
        else "has halted after a write to disk failed, which usually means that the disk is full."
    )
    if home is None:
        return (
            f"{cause} Make room on the server, restart Neo4j and run the command again. "
            "Its debug.log has the details."
        )
    free = ""
    with suppress(OSError):
        free = f", which has {shutil.disk_usage(home).free / 1e6:,.0f} MB free"
    return (
        f"{cause} Make room on the disk of {home}{free}. Then run `neoanalytics db stop`, and the "
        "command again. What was committed is kept."
    )


def _unreachable(error: Exception, where: str, local: bool) -> str:
    causes = list(_causes(error))
    scheme, _, security = where.partition("://")[0].partition("+")
    scheme = scheme if "://" in where else "neo4j"
    for cause in causes:
        if isinstance(cause, ssl.SSLCertVerificationError):
            return (
                f"has a certificate that cannot be verified: {cause.verify_message.rstrip('.')}. "
                "Set SSL_CERT_FILE to the certificate of the authority that signed it for this "
                f"host name, or use {scheme}+ssc://, which encrypts but does not check the server."
            )
    if local:
        return (
            "cannot be reached, or stopped answering. Run the command again, which restarts it; "
            "`neoanalytics db status` shows its state."
        )
    if lacks_writer(error):
        return "has no leader that takes writes. Run the command again once the cluster has one."
    if any(isinstance(cause, exceptions.ReadServiceUnavailable) for cause in causes):
        return (
            "cannot be reached at the addresses that it advertises. Correct its "
            "server.bolt.advertised_address, or give a URI that starts with bolt in place of neo4j."
        )
    if is_aura(where):
        return (
            "cannot be reached, or stopped answering. Check in the Aura console that the instance "
            "is running and not paused, and that your network lets port 7687 out."
        )
    if any(isinstance(cause, socket.gaierror) for cause in causes):
        return "cannot be reached, as its host name is unknown. Check --uri (or NEO4J_URI)."
    advice = "Check that it is running, and that --uri (or NEO4J_URI) names its Bolt port."
    if not any(isinstance(cause, ConnectionRefusedError) for cause in causes):
        other = f"offers no TLS, use {scheme}" if security else f"requires TLS, use {scheme}+s"
        advice += f" If it {other}://."
    return f"cannot be reached, or stopped answering. {advice}"


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """`error` and all that led to it. Routing gathers each server's failure in a group."""
    if error is not None:
        yield error
        for cause in (*getattr(error, "exceptions", ()), error.__cause__):
            yield from _causes(cause)


def _code(error: Exception) -> str:
    return getattr(error, "code", None) or ""


def _has(text: str, *marks: str) -> bool:
    return any(mark in text for mark in marks)
