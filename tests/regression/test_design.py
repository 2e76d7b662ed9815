import numpy as np
import pandas as pd
import pytest

from arealtools.regression._design import build_design


@pytest.fixture
def table():
    columns = {
        "y": [1.0, 3, 2, 6, 4, 9],
        "x": [0.0, 1, 2, 4, 3, 7],
        "kind": list("uvuvvu"),
        "house value": [5, 3, 8, 1, 2, 2],
    }
    return pd.DataFrame(columns, index=list("abcdef"))


def test_rows_and_case_weights_are_matched_by_label(table):
    weights = table["house value"].sort_values()
    design = build_design("y ~ x + kind", table.iloc[::-1], table.index, case_weights=weights)
    assert design.terms == ["Intercept", "x", "kind[T.v]"]
    assert design.y.tolist() == table["y"].tolist()
    assert design.x[:, 2].tolist() == [0, 1, 0, 1, 1, 0]
    assert design.case_weights.tolist() == [5, 3, 8, 1, 2, 2]


def test_bare_case_weights_need_one_order_of_the_areas(table):
    weights = [5, 3, 8, 1, 2, 2]
    design = build_design("y ~ x", table, table.index, case_weights=weights)
    assert design.case_weights.tolist() == weights
    with pytest.raises(ValueError, match="case_weights has no labels"):
        build_design("y ~ x", table.iloc[::-1], table.index, case_weights=weights[::-1])


def test_transforms_and_names_with_spaces(table):
    design = build_design("np.log(y) ~ `house value` + I(x**2) - 1", table)
    np.testing.assert_allclose(design.y, np.log(table["y"]))
    np.testing.assert_allclose(design.x, np.c_[table["house value"], table["x"] ** 2])


def test_crossed_terms_and_wrapped_arithmetic_are_accepted(table):
    design = build_design("I(y - x) ~ -1 + (x + `house value`)**2", table)
    x, value = table["x"], table["house value"]
    np.testing.assert_allclose(design.y, table["y"] - x)
    np.testing.assert_allclose(design.x, np.c_[x, value, x * value])


def test_case_weights_do_not_follow_later_changes_to_the_array(table):
    weights = np.full(6, 2.0)
    design = build_design("y ~ x", table, case_weights=weights)
    weights[0] = 50
    assert design.case_weights.tolist() == [2] * 6


@pytest.mark.parametrize("term", ["x", "center(x)", "kind", "C(kind)", "`house value`"])
def test_a_missing_value_is_traced_to_its_area(table, term):
    table.loc["b", ["x", "kind", "house value"]] = np.nan
    with pytest.raises(ValueError, match="missing or infinite in 1 area: 'b'"):
        build_design(f"y ~ {term}", table)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("y ~ np.log(x)", r"'np.log\(x\)' is missing or infinite in 1 area: 'a'"),
        ("y ~ x + I(2 * x + 1)", "is a linear combination of 'Intercept', 'x'"),
        ("y ~ I(0 * x)", "0 in every area"),
        ("y ~ x + x**2", r"Write I\(x\*\*2\)"),
        ("y ~ x + x^2", r"Write I\(x\*\*2\)"),
        ("y ~ x + (x - 3)**2", r"Write I\(\(x-3\)\*\*2\)"),
        ("y ~ (x - `house value`)**2", "is not a power"),
        ("y ~ x + x*x", r"Write I\(x\*\*2\)"),
        ("y ~ I(`house value`^2)", r"Write I\(`house value`\*\*2\)"),
        ("y - x ~ kind", r"Write I\(y - x\)"),
        ("np.log(y) - np.log(`house value`) ~ x", "is not arithmetic"),
        ("y ~ income", "income.*Use the columns 'y', 'x'"),
        ("y ~ x +* ", "Cannot evaluate"),
        ("y ~ x | kind", "not of the form"),
        ("x + kind", "not a formula"),
        ("~ x", "not of the form"),
        ("kind ~ x", "one numeric response"),
        ("y ~ 0", "at least an intercept"),
        ("y ~ C(x)", "6 coefficients for 6 areas"),
    ],
)
def test_bad_formulas_are_explained(table, formula, message):
    with pytest.raises(ValueError, match=message):
        build_design(formula, table)


def test_numbers_stored_as_text_do_not_become_dummies(table):
    table["code"] = ["1", "2", "1", "2", "n/a", "1"]
    with pytest.raises(ValueError, match="stored as text.*'n/a'"):
        build_design("y ~ code", table)
    assert len(build_design("y ~ C(code)", table).terms) == 3


def test_bad_case_weights_are_explained(table):
    with pytest.raises(ValueError, match="0 or less in 1 area: 'a'"):
        build_design("y ~ 1", table, case_weights="x")
    with pytest.raises(ValueError, match="'people', which the data lack"):
        build_design("y ~ 1", table, case_weights="people")


def test_shapes_are_not_a_covariate(states):
    with pytest.raises(ValueError, match="Cannot evaluate"):
        build_design("VERBAL ~ geometry", states)


@pytest.mark.parametrize("right", ["(a + b)**2 - 1", "(a + b - 1)**2 - 1", "(a + b + y - y)^2 - 1"])
def test_a_power_that_crosses_terms_is_not_refused(right):
    data = pd.DataFrame(np.random.default_rng(0).normal(size=(9, 3)), columns=["y", "a", "b"])
    assert build_design(f"y ~ {right}", data).terms == ["a", "b", "a:b"]
