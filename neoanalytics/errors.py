"""The exception tree. Every message names the cause and the remedy."""


class NeoAnalyticsError(Exception):
    """A failure that the user can act on. The command line exits with `exit_code`."""

    exit_code = 1


class InputError(NeoAnalyticsError, ValueError):
    """An option, a name or a file is wrong. Nothing was changed."""

    exit_code = 2


class NodeLookupError(InputError):
    """A name matches no node, or several."""


class LimitError(InputError):
    """The request is past one of the limits in `neoanalytics.limits`."""


class StoreError(NeoAnalyticsError):
    """Neo4j could not be started or reached, or it refused the work."""


class GraphChangedError(StoreError):
    """Someone else changed the graph, or the run, while we were using it."""
