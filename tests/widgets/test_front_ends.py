"""Which form of a figure each front end is sent."""

from types import SimpleNamespace

import arealtools as at
from arealtools.widgets.kit import _figure

VIEW = "application/vnd.jupyter.widget-view+json"


def test_jupyterlab_gets_a_widget_view_only_for_a_layout(monkeypatch):
    figure = at.widgets.LaplaceExplorer()
    assert VIEW in figure._repr_mimebundle_()[0]
    lab = SimpleNamespace(parent_header={"metadata": {"deletedCells": []}})
    monkeypatch.setattr(_figure, "get_ipython", lambda: lab)
    assert VIEW not in figure._repr_mimebundle_()[0]
    figure.layout.width = "500px"
    assert VIEW in figure._repr_mimebundle_()[0]
