"""Chapter 21 on other maps, and the command that writes it for them."""

import ast
import re
import warnings

import esda
import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest
from libpysal.graph import Graph

import arealtools as at
from arealtools._cli import main
from tools.decimals import printed
from tools.execute import BOOK, read, run

CHAPTER = read(BOOK / "21-a-whole-study.ipynb")


def code(notebook):
    return [cell.source for cell in notebook.cells if cell.cell_type == "code"]


def settings(notebook):
    lines = ast.parse(code(notebook)[0]).body[1:]
    return {line.targets[0].id: ast.literal_eval(line.value) for line in lines}


def execute(sources, monkeypatch, **names):
    monkeypatch.setattr(plt, "show", lambda: plt.close("all"))
    with warnings.catch_warnings(), plt.rc_context(), pd.option_context("float_format", None):
        for source in sources:
            exec(source, names)
    return names


@pytest.fixture
def study(tmp_path, capsys, monkeypatch):
    """Run the command on the Columbus files. Gives its notebook, or None, and its messages."""
    monkeypatch.chdir(tmp_path)
    city = at.datasets.columbus()
    city[["NEIG", "geometry"]].to_file("map.geojson")
    city.set_geometry(city.centroid)[["geometry"]].to_file("points.geojson")
    table = city[["CRIME", "CP"]].assign(word="high", endless=np.inf, other=city.index + 100)
    table.to_csv("table.csv")
    table.head(5).to_csv("few.csv")
    pd.concat([table, table]).to_csv("twice.csv")

    def command(*options, map="map.geojson"):
        usual = ["--table", "table.csv", "--id", "POLYID", "--value", "CRIME", "-o", "out.ipynb"]
        failed = main(["study", map, *usual, *options])
        return None if failed else read(tmp_path / "out.ipynb"), capsys.readouterr().err

    return command


def test_the_files_are_as_published():
    sizes = {file.name: file.stat().st_size for file in at.datasets.us_counties().iterdir()}
    assert sizes == {"counties-10m.json": 842_143, "unemployment.tsv": 34_739}
    assert "## us_counties" in at.datasets.credits()


def test_the_chapter_runs_on_a_projected_map_with_faults(ny, tmp_path, monkeypatch):
    tracts = ny[["AREANAME", "geometry"]].assign(Z="not the table's Z")
    shapeless, moved, renamed, *absent = tracts.index[[0, 280, 50, 100, 101, 200]]
    tracts.loc[shapeless, "geometry"] = None
    tracts.loc[[moved], "geometry"] = tracts.loc[[moved]].translate(90_000)
    tracts.to_file(tmp_path / "tracts.gpkg")
    table = ny["Z"].drop(absent).rename({renamed: "old"}).rename_axis("tract")
    table.to_csv(tmp_path / "table.csv")
    first = {"MAP": tmp_path / "tracts.gpkg", "TABLE": tmp_path / "table.csv", "ID": "AREAKEY"}
    first |= {"LABEL": "AREANAME", "TABLE_ID": "tract", "VALUE": "Z", "RECODE": {"old": renamed}}
    got = execute(code(CHAPTER)[1:], monkeypatch, at=at, MAP_OPTIONS={}, TABLE_OPTIONS={}, **first)

    assert got["y"].dropna().to_dict() == pytest.approx(
        ny["Z"].drop([shapeless, *absent]).to_dict()
    )
    assert got["queen"].islands == [moved] and not got["w"].islands
    a, fit, y = got["w"].original.matrix.toarray(), got["fit"], got["y"].to_numpy()
    d, m = np.diag(a.sum(axis=1)), np.isnan(y)
    inverse = np.linalg.inv(d - fit.rho * a)
    sigma = inverse if got["best"] == "CAR" else inverse @ d @ inverse
    mean = fit.params["Intercept"]
    expected = mean + sigma[m][:, ~m] @ np.linalg.solve(sigma[~m][:, ~m], y[~m] - mean)
    assert got["predicted"]["predicted"][absent].to_numpy() == pytest.approx(expected)


def test_a_written_notebook_runs_with_hostile_names_and_nothing_missing(study, tmp_path):
    key, value, label = "i'd\"); 1/0 #", "$\\frac$ `y` {x} \\1 <b>é", "name's"
    city = at.datasets.columbus().rename_axis(key)
    city[["geometry"]].assign(**{label: "<i>$\\x$"}).to_file(path := "a'b\"\\1 {c}.geojson")
    city["CRIME"].rename(value).to_csv("table.csv")
    notebook, _ = study("--id", key, "--value", value, "--label", label, map=path)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or "alt" in cell.metadata for cell in notebook.cells)
    given = settings(notebook)
    assert (given["MAP"], given["ID"], given["VALUE"]) == (str(tmp_path / path), key, value)

    ran = run(notebook, "study").cells
    assert not [
        out for cell in ran for out in cell.get("outputs", []) if out.get("name") == "stderr"
    ]
    shown = "\n".join(map(printed, ran))
    moran = esda.Moran(city["CRIME"], Graph.build_contiguity(city, rook=False), permutations=0).I
    assert f"Moran's I: {moran:.2f}" in shown and "49 observed, 0 predicted" in shown
    assert "<Interactive figure" in shown and "same as arealtools: True" in shown


def test_it_has_the_chapters_code_and_none_of_its_conclusions(study):
    notebook, _ = study()
    assert len(code(notebook)) > 15 and set(code(notebook)[1:]) < set(code(CHAPTER))
    assert settings(notebook)["RECODE"] == {}
    text = nbformat.writes(notebook)
    assert text.count("**For your study.**") == text.count("*Your answer:*") == 9
    assert not re.findall(r"(?i)\bcount(?:y|ies)|unemploy|alaska|exercise|21\.\d|\.ipynb", text)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--id", "code"], "no column 'code'.*'NEIG'"),
        (["--id", "NEIG"], "no column 'NEIG'.*--table-id"),
        (["--table-id", "other"], "--id 'POLYID', --table-id 'POLYID' would match 49"),
        (["--value", "crime rate"], "no column 'crime rate'.*'CRIME'"),
        (["--value", "word"], "'word'.*--value"),
        (["--value", "endless"], "'endless'.*--value"),
        (["--value", "CP"], "2 distinct values"),
        (["--label", "name"], "--label names 'name'"),
        (["--table", "few.csv"], "in 5 areas"),
        (["--table", "twice.csv"], "49 keys repeated"),
        (["--table", "absent.csv"], "absent.csv"),
        (["--table-option", "color=red"], "'color'"),
        (["--map-option", "crs=Mars"], "crs='Mars' is unknown.*--map-option"),
        (["-o", "out.py"], "should end in .ipynb"),
    ],
)
def test_bad_input_is_explained_and_nothing_is_written(study, tmp_path, options, message):
    notebook, said = study(*options)
    assert notebook is None and re.search(message, said, re.S)
    assert not list(tmp_path.glob("out.*"))


def test_points_are_refused(study):
    assert "49 areas with no polygon" in study(map="points.geojson")[1]


def test_options_reach_the_readers(study):
    notebook, _ = study("--table-option", "missing=[-999]", "--table-option", "decimal=.")
    assert settings(notebook)["TABLE_OPTIONS"] == {"missing": [-999], "decimal": "."}


def test_a_sheet_may_be_named_by_a_year(study):
    pd.read_csv("table.csv").iloc[:, :2].to_excel("book.xlsx", sheet_name="2020", index=False)
    notebook, _ = study("--table", "book.xlsx", "--table-option", "sheet=2020")
    assert settings(notebook)["TABLE_OPTIONS"] == {"sheet": "2020"}


def test_part_of_eurostats_joint_key_can_be_the_id(study, tmp_path):
    rows = [f"PC,{k}\t{k}.5 b" for k in range(1, 50)]
    (tmp_path / "eu.tsv").write_text("\n".join(["unit,geo\\time\t2016", *rows]))
    notebook, said = study("--table", "eu.tsv", "--table-id", "geo", "--value", "2016")
    assert notebook and "incomplete" not in said


def test_work_is_never_replaced(study, tmp_path):
    (tmp_path / "out.ipynb").write_text("my work")
    assert "would be replaced" in study()[1] and (tmp_path / "out.ipynb").read_text() == "my work"
