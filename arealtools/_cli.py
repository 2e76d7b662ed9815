"""The `arealtools` command."""

import argparse
import ast
import re
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import arealtools as at

from ._messages import counted, tally
from ._notebooks import write_notebooks
from .exercises._homework._commands import add_commands
from .exercises._homework._files import write_new


def _say(message: object, options: argparse.Namespace) -> None:
    """Print a fault, with the library's keyword arguments spelled as the command's options."""
    text = str(message).replace(" on=", " id=").replace(" table_on=", " --table-id ")
    keywords = {"id", "label", "layer", "encoding", "crs", "tolerance", "sheet"}
    for name in keywords.intersection(vars(options)):
        text = re.sub(rf"(?<!\S){name}=", f"--{name} ", text)
    print("arealtools:", re.sub(r"(--\w+) (?=[ .,]|$)", r"\1", text), file=sys.stderr)


def _explore(options: argparse.Namespace) -> None:
    if options.output.suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"The output is a web page, so {options.output} should end in .html.")
    if not options.output.parent.is_dir():
        raise ValueError(f"There is no folder {options.output.parent}. Create it first.")
    reading = {name: getattr(options, name) for name in ["id", "layer", "encoding", "crs"]}
    # The reader's own warning of these areas gives a remedy in Python.
    warnings.filterwarnings("ignore", ".* with no shape: ")
    areas = at.read_areas(options.map, **reading)
    if (empty := areas.geometry.isna()).any():
        _say(f"warning: Left out {tally(areas.index[empty], 'area', 'with no shape')}.", options)
        areas = areas[~empty]
    w = at.weights.contiguity(areas, options.rule, options.tolerance).row_standardize()
    label = None if options.label == areas.index.name else options.label
    explorer = at.widgets.CorrelationExplorer(w, areas, label=label, insets=not options.no_insets)
    explorer.save_html(options.output)
    print(f"{w}\nWrote {options.output}. Open it in a browser.")


def _notebooks(options: argparse.Namespace) -> None:
    written, kept = write_notebooks(options.folder, options.student)
    print(f"Wrote {counted(len(written), 'notebook')} to {options.folder}.")
    if kept:
        solutions = " They may hold solutions." if options.student else ""
        print(
            f"Kept {tally(kept, 'existing file', 'with other contents')}."
            f"{solutions} For fresh copies, move those aside or name an empty folder."
        )
    print(f'Open them with: jupyter lab "{options.folder}"')


def _study(options: argparse.Namespace) -> None:
    from ._study import check_study, study_notebook

    if options.output.suffix != ".ipynb":
        raise ValueError(f"The output is a notebook, so {options.output} should end in .ipynb.")
    given = {name.upper(): getattr(options, name) for name in ["id", "label", "value"]}
    given |= {"MAP": str(options.map.absolute()), "TABLE": str(options.table.absolute())}
    given |= {"TABLE_ID": options.table_id or options.id, "RECODE": {}}
    given["MAP_OPTIONS"] = {"layer": options.layer} | dict(options.map_option)
    given["TABLE_OPTIONS"] = dict(options.table_option)
    # The notebook deals with both of these.
    warnings.filterwarnings("ignore", ".* with no shape: |The map has columns of the same names")
    check_study(given)
    write_new({options.output: study_notebook(given)})
    print(f'Wrote the study. Open it with: jupyter lab "{options.output}"')


def _keyword(text: str) -> tuple[str, object]:
    """NAME=VALUE, where the value is text unless it is a Python literal such as [3, 4]."""
    name, _, value = text.partition("=")
    with suppress(ValueError, SyntaxError):
        # A sheet may be called 2020.
        return name, value if name == "sheet" else ast.literal_eval(value)
    return name, value


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="arealtools", description="Tools for areal data.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    about = "write a page that shows the correlations CAR and SAR models imply on your map"
    explore = commands.add_parser("explore", help=about, description=about)
    explore.add_argument("map", type=Path, help="a Shapefile, GeoPackage, GeoJSON or TopoJSON")
    explore.add_argument("--id", metavar="COLUMN", help="the column that identifies the areas")
    explore.add_argument("--label", metavar="COLUMN", help="names to show in place of the ids")
    explore.add_argument("--layer", metavar="NAME", help="which map, if the file holds several")
    explore.add_argument("--encoding", help="of the file's text, such as cp1252")
    explore.add_argument("--crs", help="what the coordinates are, such as EPSG:4326")
    explore.add_argument("--no-insets", action="store_true", help="leave far-off areas in place")
    explore.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.html")
    explore.add_argument("--rule", choices=["queen", "rook"], default="queen")
    explore.add_argument(
        "--tolerance", type=float, default=0.0, help="widest gap to bridge, in the map's units"
    )
    explore.set_defaults(run=_explore)

    about = "write the book's notebooks to a folder, never replacing a file"
    notebooks = commands.add_parser("notebooks", help=about, description=about)
    notebooks.add_argument("folder", type=Path, metavar="DIR")
    notebooks.add_argument("--student", action="store_true", help="leave out the solutions")
    notebooks.set_defaults(run=_notebooks)

    about = "write a notebook that takes your map and table through the steps of chapter 21"
    study = commands.add_parser("study", help=about, description=about)
    add = study.add_argument
    add("map", type=Path, help="a Shapefile, GeoPackage, GeoJSON or TopoJSON")
    add("--table", type=Path, required=True, metavar="FILE", help="with a row for each area")
    add("--id", required=True, metavar="COLUMN", help="the column that identifies the areas")
    add("--value", required=True, metavar="COLUMN", help="the table's column to study")
    add("--table-id", metavar="COLUMN", help="the table's name for --id, if it differs")
    add("--label", metavar="COLUMN", help="the map's column of names")
    add("--layer", metavar="NAME", help="which map, if the file holds several")
    several: Any = {"type": _keyword, "action": "append", "default": [], "metavar": "NAME=VALUE"}
    add("--map-option", **several, help="an option of at.read_areas, such as crs=EPSG:4326")
    add("--table-option", **several, help="an option of at.read_table, such as header=3")
    add("-o", "--output", type=Path, required=True, metavar="OUT.ipynb")
    study.set_defaults(run=_study)

    add_commands(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, reporting bad input as a message and not a traceback."""
    options = _parser().parse_args(arguments)
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}", options)
        try:
            options.run(options)
        except (ValueError, OSError) as error:
            _say(error, options)
            return 1
    return 0
