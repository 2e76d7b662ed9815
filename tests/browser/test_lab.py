"""Figures and exercises in a real JupyterLab, against a live kernel."""

import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

import arealtools as at
from arealtools.exercises._checking import find
from arealtools.exercises._markup import as_markdown
from tests.browser.lab import serve
from tools import prompts
from tools.notebooks import authored

CELLS = [
    """import ipywidgets, arealtools as at
states = at.datasets.sat1999()
w = at.weights.contiguity(states).row_standardize()
explorer = at.widgets.CorrelationExplorer(w, states, rho=0.3, pinned=[("Iowa", "Missouri")])
stock = ipywidgets.FloatText(description="stock")
ipywidgets.link((explorer, "rho"), (stock, "value"))
label = ipywidgets.Label()
explorer.observe(lambda _: setattr(label, "value", f"Python has {explorer.rho:.4f}"), "rho")
display(explorer, stock, label, ipywidgets.VBox([explorer]))"""
]
CAPTION = "**Figure 10.5.** [Set it](#figure-10.5?rho=0.935&area=New%20York)"
KEYED = [
    """import arealtools as at
states = at.datasets.sat1999()
w = at.weights.contiguity(states).row_standardize()
runs = globals().get("runs", 0) + 1
display(
    at.widgets.WalkExplorer(w, states, rho=0.5),
    at.widgets.PermutationExplorer(states["VERBAL"], w, states, permutations=9, rng=1),
    at.exercises.ask("10.1"),
    at.exercises.practice(at.exercises.families(7)[0], variants=3),
    f"run {runs}",
)""",
    "pass",
]
PLAIN = r"G* and G* of a_i_, [1](2) for $5 or $6, <b> &lt; `x` ~~y~~ \ |z|"
EXERCISE = [
    new_code_cell("import arealtools as at"),
    new_markdown_cell("### Exercise 7.3: A name\n\n*Core · proof*\n\nWhy?"),
    new_code_cell(
        'answer = ...\nat.exercises.check("7.3", answer)', metadata={"tags": ["starter"]}
    ),
    new_markdown_cell(as_markdown(PLAIN)),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def lab(browser, folder):
    exercise = prompts.with_prompts(authored(new_notebook(cells=EXERCISE)))
    nbformat.write(exercise, folder / "exercise.ipynb")
    for name, cells in {"live": CELLS, "keyed": KEYED, "saved": KEYED}.items():
        notebook = authored(new_notebook(cells=[new_code_cell(source) for source in cells]))
        if name == "live":
            notebook.cells.append(new_markdown_cell(CAPTION))
        nbformat.write(notebook, folder / f"{name}.ipynb")
    with serve(folder) as address:
        yield address


def run_first_cell(page):
    page.get_by_text("| Idle").wait_for()
    page.locator(".jp-Notebook .cm-content").first.click()
    page.keyboard.press("Shift+Enter")
    return page


def save(page):
    with page.expect_response(lambda r: r.request.method == "PUT" and "/contents/" in r.url):
        page.keyboard.press("ControlOrMeta+s")


def choose(page, menu, item):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(".lm-Menu").get_by_text(item, exact=True).click()


def test_two_way_with_python_and_stock_widgets(lab, visit, drive, us):
    page = run_first_cell(visit(lab("live"), height=1500))
    figure = drive(page)

    figure.slide("rho", 0.83)
    page.get_by_text("Python has 0.8300").wait_for()
    expect(page.get_by_label("stock")).to_have_value("0.83", timeout=60_000)

    page.get_by_label("stock").fill("-0.6543")
    page.get_by_label("stock").press("Enter")
    expected = at.CAR(us, -0.6543).correlation().loc["Iowa", "Missouri"]
    figure.root.get_by_text(f"{expected:.3f}".replace("-", "−")).first.wait_for()

    figure.root.get_by_label("Binary").check()
    share = 0.6543 / -at.rho_bounds(us)[0]
    page.get_by_text(f"Python has {share * at.rho_bounds(us.original)[0]:.4f}").wait_for()
    # In a stock container the figure is a widget's view, as it is in other front ends.
    boxed = drive(page, page.locator(".widget-vbox [data-areal-figure]"))
    expect(boxed.root.get_by_label("Binary")).to_be_checked()
    boxed.root.get_by_label("Row-standardized").check()
    expect(figure.root.get_by_label("Row-standardized")).to_be_checked()

    # The saved output has rho = 0.3, and finds the running kernel again.
    figure.slide("rho", 0.71)
    page.get_by_text("Python has 0.7100").wait_for()
    save(page)
    page.reload()
    expect(figure.root.locator('input[data-trait="rho"]')).to_have_value("0.71", timeout=90_000)
    figure.slide("rho", 0.25)
    page.get_by_text("Python has 0.2500").wait_for()

    page.get_by_role("link", name="Set it").click()
    page.get_by_text("Python has 0.9350").wait_for()
    expect(figure.root).to_contain_text("Correlation with New York")
    assert "#" not in page.url


def test_a_saved_notebook_reopens_without_its_kernel(lab, folder, visit, drive):
    page = run_first_cell(visit(lab("saved"), height=2400))
    page.get_by_text("'run 1'").wait_for()
    save(page)
    outputs = page.locator(".areal-host")

    def shut_down():
        choose(page, "Kernel", "Shut Down Kernel")
        page.get_by_role("button", name="No Kernel").first.wait_for()

    def reopen():
        before = outputs.first.element_handle()
        choose(page, "File", "Reload Notebook from Disk")
        # It asks first only if it takes the notebook to have changed.
        page.wait_for_function(
            """host => {
                document.querySelector(".jp-Dialog .jp-mod-accept")?.click();
                return !host.isConnected;
            }""",
            arg=before,
        )

    def works():
        expect(outputs.locator("[data-areal-figure]")).to_have_count(4, timeout=90_000)
        walks, box = drive(page, outputs.first), outputs.nth(2)
        walks.slide("length", 7)
        assert walks.text("length") == "7"
        box.get_by_role("textbox").fill("1/4")
        box.get_by_role("button", name="Check").click()
        expect(box.get_by_role("status")).to_have_text(at.exercises.check("10.1", 0.25).message)

    shut_down()
    # A new page starts a new kernel.
    page.reload()
    page.get_by_text("| Idle").wait_for()
    works()
    shut_down()
    reopen()
    works()

    # Jupyter trusts a notebook by its contents.
    path = folder / "saved.ipynb"
    path.write_text(path.read_text("utf-8").replace("run 1", "run 0"), "utf-8")
    reopen()
    advice = re.compile("has not run. In a notebook, run the cell or trust the notebook")
    expect(outputs).to_have_text([advice] * 4, timeout=90_000)


def test_controls_get_their_keys_and_shift_enter_runs_the_cell(lab, visit):
    page = run_first_cell(visit(lab("keyed"), height=2400))
    walks, shuffles, box = (page.locator("[data-areal-figure]").nth(k) for k in range(3))
    page.get_by_text("'run 1'").wait_for()
    keys = page.keyboard

    walks.locator('[data-trait="length"][type=range]').click()
    for key in ["Home", "ArrowRight", "ArrowUp", "ArrowUp", "ArrowLeft"]:
        keys.press(key)
    expect(walks.locator('[data-value="length"]')).to_have_text("2")
    walks.get_by_label("From").focus()
    keys.type("m")
    expect(walks.get_by_label("From")).to_have_value("Maine")
    keys.press("ArrowDown")
    expect(walks.get_by_label("From")).to_have_value("Maryland")
    walks.get_by_label("CAR", exact=True).click()
    keys.press("ArrowRight")
    expect(walks.get_by_label("SAR", exact=True)).to_be_checked()
    walks.locator("canvas").first.click(position={"x": 3, "y": 3})
    keys.type("++")
    keys.press("ArrowDown")
    expect(walks.locator("canvas").first).to_be_focused()
    expect(walks).to_have_attribute("data-zoom", "4.00")
    walks.get_by_label("Zoom out").focus()
    keys.press("Enter")
    expect(walks).to_have_attribute("data-zoom", "2.00")
    keys.type("00")  # In a cell, this asks to restart the kernel.
    expect(walks).to_have_attribute("data-zoom", "1.00")

    shuffles.get_by_role("checkbox").focus()
    keys.press("Space")
    expect(shuffles.get_by_role("checkbox")).to_be_checked()
    shuffles.get_by_label("Find by name").click()
    keys.type("mad")
    keys.press("Backspace")
    keys.press("ArrowDown")
    keys.press("Enter")
    expect(shuffles.get_by_label("Find by name")).to_have_value("Maryland")
    box.get_by_role("textbox").click()
    keys.type("1/4\n")
    expect(box.get_by_role("status")).to_have_text(at.exercises.check("10.1", 0.25).message)
    expect(box).to_contain_text("Only the code cell is")
    page.get_by_role("button", name="Another one").press("Enter")
    expect(page.locator("[data-family]")).to_contain_text("2 of 3")
    expect(page.locator(".jp-Notebook .jp-CodeCell")).to_have_count(2)

    for run, control in enumerate(
        [box.get_by_role("textbox"), walks.get_by_role("slider").last], 2
    ):
        control.click()
        keys.press("Shift+Enter")
        page.get_by_text(f"'run {run}'").wait_for()


def test_the_starter_and_the_proof_cell_survive_saving_a_restart_and_nbconvert(lab, folder, visit):
    page = visit(lab("exercise"), height=1500)
    page.get_by_text("| Idle").wait_for()
    keys, verdict = page.keyboard, at.exercises.check("7.3", "a").message
    expect(page.get_by_role("listitem").filter(has_text="(a)")).to_contain_text(
        find("7.3").options[0][0]
    )
    expect(page.locator(".jp-RenderedMarkdown").last).to_have_text(PLAIN)
    page.get_by_role("emphasis").filter(has_text="Double-click this cell").dblclick()
    page.locator(".cm-line", has_text="Double-click this cell").click()
    keys.press("ControlOrMeta+End")
    keys.insert_text(" By symmetry.")
    page.locator(".jp-CodeCell .cm-line", has_text="answer = ...").click()
    keys.press("Shift+Home")
    keys.insert_text('answer = "a"')
    page.get_by_role("button", name="Restart the kernel and run all cells").click()
    page.get_by_role("button", name="Confirm Kernel Restart").click()
    page.get_by_text(verdict).wait_for()
    save(page)

    page.reload()
    page.get_by_text(verdict).wait_for()
    exported, _ = HTMLExporter().from_filename(str(folder / "exercise.ipynb"))
    text = BeautifulSoup(exported, "html.parser").body.get_text()
    for kept in ['answer = "a"', verdict, "By symmetry.", find("7.3").options[0][0], PLAIN]:
        assert kept in text
