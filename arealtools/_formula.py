"""From a formula and a table to columns of numbers, refusing what would be misread."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ._messages import listing, tally, warn
from .weights._internal import as_floats, as_values

_ARGUMENT = r"(?<=\()\s*(\w+)\s*[,)]"  # required_variables alone overlooks the x in center(x).


def check_table(data: Any) -> None:
    """Refuse data in which a formula cannot look up columns."""
    if not isinstance(data, pd.DataFrame):
        convert = ", such as data.to_pandas()" * hasattr(data, "to_pandas")
        raise ValueError(
            f"Expected a table but got {type(data).__name__}. Pass a pandas DataFrame or a "
            f"GeoDataFrame with a row per area{convert}."
        )


def evaluate(
    formula: str, data: pd.DataFrame, missing: str | None = None, spec: Any = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The columns on the left and on the right of ~, with a row for every row of the data.

    `missing` is the option of `at.fit`. The left omits the rows that it marginalizes, and is
    indexed by position. `spec`, the `model_spec` of an earlier right, fixes its levels and centers.
    """
    from formulaic import Formula
    from formulaic.errors import FormulaicError
    from formulaic.parser.algos.tokenize import tokenize

    from ._materializer import Materializer

    if not isinstance(formula, str) or formula.count("~") != 1:
        raise ValueError(f'{formula!r} is not a formula. Write one like "y ~ x1 + x2".')
    try:
        table = pd.DataFrame(data).loc[:, [str(name) in formula for name in data.columns]]
        bare = {token.token for token in tokenize(formula.partition("~")[2])}
        table = table.apply(lambda c: _plain(c, c.name in bare)) if table.size else table
        _check_arithmetic(formula)
        parsed: Any = Formula(formula)
        if isinstance(getattr(parsed, "rhs", ()), tuple) or isinstance(parsed.lhs, tuple):
            raise ValueError(f'{formula!r} is not of the form "y ~ x1 + x2". Rewrite it so.')
        words = {*parsed.required_variables, *re.findall(_ARGUMENT, formula)}
        used = table.loc[:, table.columns.isin(words)]
        seen = _observed(used, formula.partition("~")[2], missing)
        _check_values(used[seen], formula)
        table = table.reset_index(drop=True)
        # A log of 0 is reported afterward, with the areas where it happened.
        with np.errstate(all="ignore"):
            left: Any = Materializer(table[seen]).get_model_matrix(parsed.lhs, na_action="ignore")
            rhs = parsed.rhs if spec is None else spec
            right: Any = Materializer(table).get_model_matrix(rhs, na_action="ignore")
    except (FormulaicError, SyntaxError, TypeError) as error:
        raise ValueError(
            f"Cannot evaluate {formula!r}: {str(error).splitlines()[0]} Use the columns "
            f"{listing(data.columns, 12)}; put a name with spaces in `backticks`."
        ) from None
    _check_nesting(formula, right)
    return left.set_axis(np.flatnonzero(seen)), right


def _observed(used: pd.DataFrame, right: str, missing: str | None) -> Any:
    """Which rows have a response, if the others can be marginalized."""
    from formulaic import Formula

    if missing is None:
        return np.ones(len(used), bool)
    words = {*Formula(right).required_variables, *re.findall(_ARGUMENT, right)}
    covariates = used.loc[:, used.columns.isin(words)].isna()
    for name, gaps in covariates.items():
        if gaps.any():
            raise ValueError(
                f"The covariate {name!r} is missing in {tally(used.index[gaps])}. The model gives "
                "covariates no distribution, so they cannot be marginalized. Fill those values, "
                "drop the term, or drop the areas from the data and, with w.subset(ids), from the "
                "weights."
            )
    gaps = used.isna().any(axis=1)
    if len(gaps) and gaps.all():
        raise ValueError("The response is missing in every area. Check how the data were joined.")
    if gaps.any() and missing == "raise":
        raise ValueError(
            f"{listing(used.columns[used.isna().any()])} is missing in {tally(used.index[gaps])}. "
            'To keep them in the map as unknowns, pass missing="marginalize" to the fit.'
        )
    return ~gaps.to_numpy()


def _plain(column: pd.Series, term: bool) -> pd.Series:
    """The column as bool, int64, float64, objects, or categories that all occur.

    Categories that are numbers stay categories only if the column is a `term` by itself.
    """
    if str(column.dtype).startswith("dictionary"):  # Arrow's categories
        column = column.astype(object).astype("category")
    if isinstance(column.dtype, pd.CategoricalDtype):
        levels = column.cat.categories
        # Levels in an order of the user's own choose the baseline in C(...).
        if term or levels.dtype.kind not in "biuf" or not levels.is_monotonic_increasing:
            return column.cat.remove_unused_categories()
    kind = pd.api.types.infer_dtype(column if column.dtype.kind != "O" else column.astype(object))
    if kind not in ("boolean", "integer", "floating", "mixed-integer-float", "decimal"):
        return column.astype(object) if kind == "string" else column
    numbers = pd.Series(as_floats(column), column.index)
    if kind in ("boolean", "integer") and (abs(numbers) < 2.0**63).all():  # NaN fails this too.
        return column.astype(bool if kind == "boolean" else np.int64)
    return numbers


def _check_arithmetic(formula: str) -> None:
    """Outside I(...), operators combine terms: x**2 and x*x are x, and y - x ~ z is y ~ z."""
    from formulaic.parser.algos.tokenize import tokenize

    tokens = list(tokenize(formula))
    words = [token.token for token in tokens]
    for k, (before, sign, after) in enumerate(zip(words, words[1:], words[2:], strict=False)):
        if sign in ("**", "^") and (base := _lone_base(tokens[: k + 1])):
            raise ValueError(
                f"In a formula, {base}{sign}{after} is not a power. Write I({base}**{after})."
            )
        # In a:b * b:c the factors are the two interactions.
        if sign in ("*", ":") and before == after and ":" not in words[k - 1 : k + 4 : 4]:
            raise ValueError(
                f"In a formula, {before}{sign}{after} is not a square. Write I({before}**2)."
            )
    response = formula.partition("~")[0].strip()
    if any(token.token in ("-", "*", "/") for token in tokenize(response)):
        raise ValueError(f"In a formula, {response} is not arithmetic. Write I({response}).")
    terms = [word.replace(" ", "") for word in words]
    for k, sign in enumerate(words[:-1]):
        if tokens[k].kind is tokens[k].Kind.OPERATOR and sign.endswith("-"):
            after = next((j for j in range(k + 1, len(words)) if words[j] != "("), k)
            if _is_term(tokens[after]) and terms[after] not in terms[1:k]:
                raise ValueError(
                    f"In a formula, - removes a term, and {words[after]} is not in the model. "
                    f"To subtract it, write the difference inside I(...), as in I(a - b)."
                )
    # Inside I(...) the language is Python, whose x^2 flips a bit of a whole number.
    for code in (token.token for token in tokens if token.kind is token.Kind.PYTHON):
        if re.search(r"\^[\s(-]*[\d.]", re.sub(r"([`'\"]).*?\1", "", code)):
            raise ValueError(f"In {code}, ^ is not a power. Write {code.replace('^', '**')}.")


def _check_nesting(formula: str, columns: pd.DataFrame) -> None:
    """a/b is a + a:b, a slope of b within each level of a. If a is a quantity, it has no levels."""
    from formulaic.parser.algos.tokenize import tokenize

    words = [token.token for token in tokenize(formula)]
    named = {str(name).replace(" ", ""): column for name, column in columns.items()}
    for k in (k for k, word in enumerate(words) if word == "/"):
        a = next(word for word in words[k - 1 :: -1] if word != ")")
        if len(set(named.get(a.replace(" ", ""), []))) > 2:
            warn(
                f"In {formula!r}, / does not divide: a/b fits the terms a and a:b. For a ratio, "
                "write it inside I(...), as in I(a / b). For those terms, write a + a:b."
            )


def _is_term(token: Any) -> bool:
    return token.kind in (token.Kind.NAME, token.Kind.PYTHON)


def _lone_base(tokens: list[Any]) -> str:
    """The base that these tokens end with, or "" if it has terms to cross, as in (a + b)**2."""
    depth = np.cumsum([(token.token == ")") - (token.token == "(") for token in tokens[::-1]])
    base = tokens[-1 - np.argmin(depth != 0) :]
    words = [token.token for token in base]
    terms = sum(
        _is_term(token) and sign != "-" for sign, token in zip(["+", *words], base, strict=False)
    )
    return "" if terms > 1 else "".join(words)


def _check_values(used: pd.DataFrame, formula: str) -> None:
    """Look at the raw columns, before dummy coding hides a gap or centering spreads it."""
    if used.columns.has_duplicates:
        repeated = used.columns[used.columns.duplicated()].unique()
        raise ValueError(f"Several columns are named {listing(repeated)}. Rename or drop them.")
    for name, column in used.items():
        if column.hasnans:
            as_values(np.where(column.isna(), np.nan, 0), used.index, repr(name))
        categorical = f"C({name}" in formula.replace("`", "")
        if pd.api.types.is_string_dtype(column.dtype) and not categorical:
            numbers = pd.to_numeric(column, errors="coerce").notna()
            if numbers.mean() > 0.5:
                odd = f" (but not {listing(column[~numbers].unique())})" * (not numbers.all())
                raise ValueError(
                    f"{name!r} holds numbers stored as text{odd}, so each value would get its own "
                    f"coefficient. Convert it with pandas.to_numeric, or write C({name}) if the "
                    "values are categories."
                )
