"""The box that takes a reader's map, worked as a reader would."""

import json

import pytest
import shapely
from playwright.sync_api import expect

import arealtools as at
from arealtools.datasets._loaders import DATA
from tools.chromium import settle

CAROLINA = DATA / "nc_sids" / "nc_sids.geojson"
DROP = """(node, text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "dropped.geojson"));
    node.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@pytest.fixture
def page(show):
    return show(at.widgets.MapDrop(), width=375).page


def explorer(page, drive):
    root = page.locator('.areal-host:has(input[type=file]) [aria-busy="false"]')
    root.wait_for()
    return drive(page, root)


def agrees(figure, w, rho):
    figure.slide("rho", rho)
    r = at.correlation_curves(w.row_standardize(), "car", [rho], islands="keep").to_numpy()
    shown = [figure.number("least"), figure.number("most")]
    return shown == pytest.approx([r.min(), r.max()], abs=6e-4)


def test_a_chosen_file_gets_pythons_pairs_and_correlations(page, drive):
    requests = []
    page.on("request", requests.append)
    with page.expect_file_chooser() as opened:
        page.keyboard.press("Tab")
        # Playwright starts catching the dialog a moment later, and this gives it that moment.
        settle(page)
        expect(page.locator("input[type=file]")).to_be_focused()
        page.keyboard.press("Enter")
    opened.value.set_files(CAROLINA)
    for rule in ["queen", "rook"]:
        w = at.weights.contiguity(at.read_areas(CAROLINA), rule)
        page.get_by_label("Neighbors", exact=True).select_option(rule)
        page.get_by_text(f"are {rule} neighbors if").wait_for()
        assert f"100 areas, {len(w.pairs)} pairs" in page.get_by_role("status").first.inner_text()
        assert agrees(explorer(page, drive), w, 0.95)
    assert page.get_by_label("Names").input_value() == "NAME"
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert not requests


def test_a_dropped_file_keeps_names_as_text_and_reports_its_faults(page, drive):
    hostile = "</script><img src=x onerror=alert(1)>"
    wests = [(hostile, 0), ("Lee", 1), ("Lee", 2), ("__proto__", 5), ("Ghost", None)]
    features = [
        {
            "type": "Feature",
            "properties": {"name": name, "<b>code": f"0{k}"},
            "geometry": None if x is None else shapely.box(x, 0, x + 1, 1).__geo_interface__,
        }
        for k, (name, x) in enumerate(wests)
    ]
    text = "\ufeff" + json.dumps({"type": "FeatureCollection", "features": features})
    page.get_by_text("Nothing leaves your browser").evaluate(DROP, text)
    menu = explorer(page, drive).root.get_by_label("Area", exact=True)
    assert {hostile, "Lee (01)", "Lee (02)"} < set(menu.locator("option").all_inner_texts())
    report = page.get_by_role("status").first.inner_text()
    assert "2 components (the largest has 3 areas) and 1 island: __proto__." in report
    assert "Left out 1 area with no polygon: Ghost." in report
    page.get_by_label("Names").select_option("<b>code")
    page.get_by_text("1 island: 03.").wait_for()
    assert page.locator("img").count() == 0


def test_a_refusal_clears_the_last_map_and_another_layer_can_be_chosen(page, drive, tmp_path):
    page.locator("input[type=file]").set_input_files(CAROLINA)
    explorer(page, drive)
    towns = [{"type": "Point", "coordinates": [k, k]} for k in range(3)]
    halves = [{"type": "Polygon", "arcs": [arcs]} for arcs in ([0, 1], [2, ~0])]
    topology = {
        "type": "Topology",
        "transform": {"scale": [1000, 1000], "translate": [5e5, 0]},
        "arcs": [[[1, 0], [0, 1]], [[1, 1], [-1, 0], [1, -1]], [[1, 0], [1, 0], [-1, 1]]],
        "objects": {
            name: {"type": "GeometryCollection", "geometries": members}
            for name, members in [("towns", towns), ("halves", halves)]
        },
    }
    (tmp_path / "map.topojson").write_text(json.dumps(topology))
    page.locator("input[type=file]").set_input_files(tmp_path / "map.topojson")
    page.get_by_role("alert").get_by_text("no polygons").wait_for()
    assert page.locator("canvas").count() == 0
    page.get_by_label("Layer").select_option("halves")
    assert explorer(page, drive).number("most") == 0.8
    assert page.get_by_label("Coordinates").input_value() == "up"


def test_the_built_page_takes_the_county_map(visit, site, drive, outside, tmp_path):
    counties = at.read_areas(outside / "real" / "cb_2018_us_county_20m.zip")
    counties.to_file(tmp_path / "counties.geojson")
    page = visit((site / "book" / "your-own-data.html").as_uri())
    page.locator("input[type=file]").set_input_files(tmp_path / "counties.geojson")
    figure, w = explorer(page, drive), at.weights.contiguity(counties)
    settle(page)
    assert figure.root.get_by_text(f"The {len(w.pairs):,} correlations").is_visible()
    assert agrees(figure, w, -0.5) and agrees(figure, w, 0.99)
