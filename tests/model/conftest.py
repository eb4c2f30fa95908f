import pytest

from tests.model.shop import shop


@pytest.fixture(scope="session")
def held():
    """The shop in memory."""
    return shop().graph()


@pytest.fixture
def stored(_hold, cypher, connected):
    """`na.connect` to a database that holds the shop, in which no node has an `id`."""
    _hold("shop", lambda: shop().store(cypher))
    return connected
