"""No value is lost on its way out of a data frame."""

import json
import pickle
import sqlite3

import pandas
import pytest
from sage.all import QQ, RR, RealField

from sage_quantum_magnusian import magnus_amplitude, magnusian

# The paper's values for 2->1, 2->1 thrice, and 2->1 with one cut or two.
COEFFICIENTS = ["-1/2", "-1/2", "-1/48", "-1/4"]


@pytest.fixture
def frame():
    return magnusian(2, range(3)).to_pandas()


@pytest.mark.parametrize("orient", ["columns", "index", "records", "split", "table", "values"])
def test_json_in_every_orientation(frame, orient):
    text = json.dumps(json.loads(frame.to_json(orient=orient)))
    assert "{}" not in text and all(f'"{x}"' in text for x in [*COEFFICIENTS, "-1/8", "6"])


@pytest.mark.parametrize(
    ("derived", "value"),
    [
        (lambda F: F.coefficient, "-1/48"),
        (lambda F: F[F.cuts == 0][["omega"]].T, "-1/8"),
        (lambda F: F.coefficient.cumsum().to_frame(), "-61/48"),
        (lambda F: F[["omega", "coefficient"]].sum(), "-61/48"),
        (lambda F: F.groupby("cuts").coefficient.sum(), "-25/48"),
        (lambda F: F.groupby("cuts")[["coefficient"]].sum().reset_index(), "-25/48"),
        (lambda F: F.groupby("loops").coefficient.agg(list), "-1/48"),
        (lambda F: F.groupby(["omega", "cuts"]).size(), "-1/8"),
        (lambda F: F.pivot_table("coefficient", "loops", "cuts", aggfunc="sum"), "-1/48"),
        (lambda F: F.omega.value_counts(), "-1/8"),
        (lambda F: F.coefficient.agg(["sum"]), "-61/48"),
        (lambda F: F.describe(include="all"), "-1/2"),
        (lambda F: F.omega.astype("category"), "-1/8"),
        (lambda F: F.assign(x=F.omega / 7), "-1/56"),
        (lambda F: F.apply(lambda row: row.omega * row.symmetry_factor, axis=1), "-3/4"),
        (lambda F: F.iloc[2], "-1/48"),
        (lambda F: pandas.concat([F, F], ignore_index=True), "-1/48"),
        (lambda F: F.merge(F, on="graph").melt(), "-1/48"),
        (lambda F: pickle.loads(pickle.dumps(F)), "-1/48"),
    ],
)
def test_what_pandas_derives_from_a_frame(frame, derived, value):
    result = derived(frame)
    text = json.dumps(json.loads(result.to_json(orient="split")))
    assert f'"{value}"' in text and "{}" not in text and value in result.to_csv()


def test_polynomials_floats_and_diagrams():
    assert json.loads(magnusian(2, 1, basis="DU").to_pandas().omega.to_json(orient="values")) == [
        "-1/2*beta",
        "-1/2*gamma",
    ]
    for ring in (RR, RealField(200)):
        F = magnusian(2, 1, basis="directed", beta=ring(1) / 3).to_pandas()
        assert ring(json.loads(F.to_json())["omega"]["0"]) == F.omega[0]
        assert ring(F.omega.to_csv(index=False).split()[1]) == F.omega[0]
    (row, _) = json.loads(magnus_amplitude(0, 2).to_pandas().to_json(orient="records"))
    assert [row[x] for x in ("factor", "weight", "coefficient", "loops")] == [
        "1/12",
        "1/8",
        "1/48",
        2,
    ]


def test_a_database_gets_texts_and_the_frame_keeps_its_values(frame):
    connection = sqlite3.connect(":memory:")
    frame.set_index("omega").to_sql("terms", connection)
    rows = connection.execute("select omega, coefficient, cuts from terms").fetchall()
    connection.close()
    assert rows[2] == ("-1/8", "-1/48", 0) and frame.to_csv()
    assert frame.coefficient.sum() == QQ((-61, 48)) and frame.coefficient.sum().parent() is QQ


def test_a_users_own_handler_wins(frame):
    assert json.loads(frame.omega.to_json(default_handler=float))["2"] == -0.125
