"""The chapters' dependency graph, drawn from what each chapter's opening says it needs."""

import networkx as nx

from . import contents
from .execute import read
from .lectures.opening import opening

# Each chapter's short name, column and row.
PLACES = {
    1: ("Areal data", 1, 0), 2: ("Weights", 1, 1), 3: ("Other weights", 0, 2),
    4: ("Moran, Geary", 1, 2), 5: ("Smoothing", 0, 4), 6: ("Brook", 2, 2),
    7: ("CAR", 2, 3), 8: ("Discrete", 2, 4), 9: ("SAR", 1, 4),
    10: ("Rho", 2, 8), 11: ("Walks", 2, 9), 12: ("Space-time", 2, 10),
    13: ("Likelihood", 2, 5), 14: ("Leukemia", 1, 10), 15: ("Econometrics", 1.5, 11),
    16: ("Counts", 0.5, 11), 17: ("Disease maps", 0, 12), 18: ("Surfaces", 1, 12),
    19: ("Hot spots", 0.5, 5), 20: ("Missing areas", 1, 7), 21: ("Whole study", 0.5, 9),
}  # fmt: skip


def _graph() -> nx.DiGraph:
    needs = {int(path.name[:2]): opening(read(path)).chapters for path in contents.chapters()}
    edges = [(earlier, chapter) for chapter in needs for earlier in needs[chapter]]
    return nx.transitive_reduction(nx.DiGraph(edges))


def dependencies() -> str:
    """Inline SVG, so that it takes the theme's text color."""
    xy = {k: (68 + 146 * column, 16 + 58 * row) for k, (_, column, row) in PLACES.items()}
    edges = sorted(_graph().edges)
    arrows = "".join(
        f'<path d="M{xy[a][0]} {xy[a][1] + 14}L{0.85 * xy[b][0] + 0.15 * xy[a][0]:.0f} '
        f'{xy[b][1] - 16}" stroke="currentColor" marker-end="url(#arrow)"/>'
        for a, b in edges
    )
    boxes = "".join(
        f'<rect x="{x - 66}" y="{y - 14}" width="132" height="28" rx="6" fill="#0067a3"/>'
        f'<text x="{x}" y="{y + 5}" fill="white">{k} {PLACES[k][0]}</text>'
        for k, (x, y) in xy.items()
    )
    label = "Chapter dependencies: " + ", ".join(f"{a} before {b}" for a, b in edges)
    return (
        f'<div><svg viewBox="0 0 428 730" role="img" aria-label="{label}" font-size="13" '
        'text-anchor="middle" style="display: block; max-width: 480px; margin: 0 auto 1rem">'
        '<marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="8" markerHeight="8" '
        f'orient="auto"><path d="M0 0L8 4L0 8z" fill="currentColor"/></marker>{arrows}{boxes}'
        "</svg></div>"
    )
