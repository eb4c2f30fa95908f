"""`--save-model` and `--model`."""

import tomllib

import pytest

import neoanalytics as na
from tests.model.shop import REGULAR
from tests.support.hostile import hostile_graph


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "model.toml").write_text(text, encoding=encoding)
        return tmp_path / "model.toml"

    return write


def without_options(result):
    answer = result.to_dict()
    findings = [finding | {"command": None} for finding in answer["findings"]]
    return answer | {"parameters": None, "findings": findings}


@pytest.mark.parametrize("graph", ["shop", "hostile"])
def test_a_saved_model_changes_nothing(held, graph, tmp_path):
    graph, path = held if graph == "shop" else hostile_graph(), tmp_path / "model.toml"
    schema = graph.schema(save_model=path)
    assert tomllib.loads(path.read_text("utf-8"))["subjects"] == schema.model["subjects"]
    assert without_options(graph.schema(model=path)) == without_options(schema)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_each_setting_overrules_its_inference(held, file, encoding):
    path = file(
        """
        symmetric = ["SOLD"]
        subjects = ["Order"]
        [labels.Customer]
        caption = ["contactName"]
        links = ["PURCHASED,SOLD:Employee"]
        described_by = ["PURCHASED,ORDERS:Product"]
        properties = { country = "text", zip = "number" }
        [labels.Shelf]
        role = "bookkeeping"
        """,
        encoding,
    )
    assert held.schema(model=path).model["subjects"] == ["Order"]
    assert held.abstract("c00", model=path).name == "Ana Reed"
    assert "SOLD" in held.profile("o10000", model=path).to_frame()["sequence"].tolist()
    assert "Shelf" not in held.centrality(model=path).by_label
    projected = held.project(about="Customer", model=path)
    assert "by sharing employees" in projected.notes[1]
    assert {"zip", "Product=Ware 0"} <= set(projected.attributes.names)
    assert not any(name.startswith("country") for name in projected.attributes.names)
    assert held.abstract("c00").name == REGULAR


def test_the_variable_names_the_file_and_an_edit_counts_at_once(stored, cli, file):
    path = file('labels.Customer.caption = ["contactName"]')
    arguments = ("profile", "--ego", "Customer:KZBUY", "--format", "json")
    for local in ((), ("--local",)):
        found = cli(*arguments, *local, env={"NEOANALYTICS_MODEL": str(path)}).json()
        assert (found["name"], found["parameters"]["model"]) == ("Ana Reed", str(path))
    with pytest.raises(na.InputError, match="cannot be read"):
        stored.project(model=file('labels.Order.properties.serial = "date"'))
    numbers = stored.project(model=file('labels.Order.properties.placed = "category"')).attributes
    assert any(name.startswith("placed=") for name in numbers.names)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            'symetric = ["SOLD"]',
            "symetric: There is no setting 'symetric'. Did you mean 'symmetric'",
        ),
        ('symmetric = ["SOLT"]', "symmetric: There is no type 'SOLT'. Did you mean 'SOLD'"),
        ("symmetric = 3", "symmetric: This should be a list"),
        ("labels = 3", "labels: This should be a table"),
        ("[labels.Custmer]", "labels.Custmer: .* Did you mean 'Customer'"),
        ('labels.Customer.captoin = ["zip"]', "labels.Customer.captoin: .* 'caption'"),
        ('labels.Customer.caption = ["compnyName"]', "Customer.caption: .* 'companyName'"),
        ('labels.Customer.key = ["zip"]', "Customer.key: This should be one property"),
        ('labels.Customer.role = "mark"', "Customer.role: .* 'marker'"),
        ('labels.Customer.properties.zipp = "text"', "properties.zipp: .* 'zip'"),
        ('labels.Customer.properties.zip = "numbr"', "properties.zip: .* 'number'"),
        ('labels.Customer.properties.country = "date"', "properties.country: .*day-first date"),
        ('labels.Customer.links = ["PURCHASED,ORDER:Product"]', "Customer.links: .* 'ORDERS'"),
        ('labels.Customer.links = ["PURCHASED"]', "Customer.links: .*STEPS:Label"),
        ('labels.Customer.described_by = ["PURCHASED:Order.plced"]', "described_by: .* 'placed'"),
        ("symmetric = [", "is not TOML"),
    ],
)
def test_a_mistake_is_named_by_its_key_with_the_nearest_valid_value(held, file, text, message):
    with pytest.raises(na.InputError, match=f"model.toml.*{message}"):
        held.centrality(model=file(text))


def test_a_missing_file_says_how_to_make_one(held, tmp_path):
    with pytest.raises(na.InputError, match="--save-model"):
        held.centrality(model=tmp_path / "nothing.toml")
