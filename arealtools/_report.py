"""How result objects print, as plain text and in a notebook."""

import html
from typing import Any

import pandas as pd


def _show(value: Any) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value)


def rounded(table: pd.DataFrame) -> pd.DataFrame:
    """The table to three decimals, but with two significant digits left in a small number.

    >>> rounded(pd.DataFrame({"estimate": [1.23456, 0.0000207]}))["estimate"].tolist()
    [1.235, 2.1e-05]
    """
    return table.map(lambda x: float(f"{x:.2g}") if 0 < abs(x) < 0.01 else round(x, 3))


class Report:
    """Base of result classes. Use it with @dataclass(frozen=True, repr=False, eq=False)."""

    def _report(self) -> tuple[str, dict[str, Any], pd.DataFrame | None]:
        """A title, labeled facts, and a table if there is one."""
        raise NotImplementedError

    def __repr__(self) -> str:
        title, facts, table = self._report()
        width = max(map(len, facts), default=0)
        lines = [title, *(f"  {name:<{width}}  {_show(value)}" for name, value in facts.items())]
        return "\n".join(lines + ([] if table is None else [table.to_string(float_format=_show)]))

    def _repr_html_(self) -> str:
        title, facts, table = self._report()
        left = 'style="text-align: left"'
        rows = "".join(
            f"<tr><th {left}>{html.escape(name)}</th><td {left}>{html.escape(_show(v))}</td></tr>"
            for name, v in facts.items()
        )
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><b>{html.escape(title)}</b>'
            f'<table class="dataframe"><tbody>{rows}</tbody></table>'
            f"{'' if table is None else table.to_html(float_format=_show, border=0)}</div>"
        )
