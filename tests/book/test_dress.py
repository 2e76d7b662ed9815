"""What the site does to a page's HTML: folded code, marks, and a chapter's opening."""

import html

import pytest
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from tools.site import blocks, code, opening
from tools.site.markup import parse


def cell(source, printed=""):
    stream = f'<div class="output stream"><pre>{html.escape(printed)}\n</pre></div>'
    output = f'<div class="cell_output">{stream}</div>' if printed else ""
    colored = highlight(source, PythonLexer(), HtmlFormatter())
    made = parse(f'<div class="cell"><div class="cell_input">{colored}</div>{output}</div>').div
    code.dress(made)
    assert made.select_one(".cell_input pre").text == source + "\n", "a copy would lose lines"
    return made


def in_view(made):
    for hidden in made.select(".book-folded, .book-all-folded > .cell_input, details > * ~ *"):
        hidden.extract()
    return [tag.text.rstrip() for tag in made.select("pre, summary")]


def test_imports_and_plot_settings_fold():
    setup = "import numpy as np\n\nimport arealtools as at\n\nat.plot.use_style()"
    assert in_view(cell(setup)) == ["Imports"]
    made = cell(f"{setup}\n\nn = 3")
    assert made.select_one(".book-imports pre").text == setup
    assert in_view(made) == ["Imports", "n = 3"]


@pytest.mark.parametrize("source", ["from math import pi\n\nr = pi", "%time x = 1", "x = 1"])
def test_other_code_stays_in_view(source):
    assert in_view(cell(source)) == [source]


def test_a_true_check_becomes_a_mark_that_holds_it():
    check = 'same = (\n    x < 2\n)\nprint("same as arealtools:", same)'
    made = cell(f"x = 1\n{check}\nprint(x)", "same as arealtools: True\n1")
    assert made.select_one(".book-check pre").text == check
    assert made.select_one(".book-check samp").text == "same as arealtools: True"
    assert in_view(made) == ["x = 1\nprint(x)", "1", "Same as arealtools"]


@pytest.mark.parametrize(
    "verdict", ["False", "[ True False]", "True False", "Truer", "nan", "False (True)", ""]
)
def test_one_check_that_is_not_true_leaves_all_in_view(verdict):
    source = 'print("same as arealtools:", a)\nprint("same as arealtools:", b)'
    printed = f"same as arealtools: True\nsame as arealtools: {verdict}"
    assert in_view(cell(source, printed)) == [source, printed.rstrip()]


def test_a_check_that_printed_nothing_earns_no_mark():
    source = 'for x in []:\n    y = x\n    print("same as arealtools:", y)'
    assert in_view(cell(source)) == [source]


def test_checks_in_a_loop_leave_code_that_runs():
    check = '    print(f"{name}, same as arealtools: {agrees}")'
    printed = "CAR, same as arealtools: True\nSAR, same as arealtools: True"
    label, loop = "Same as arealtools: CAR, SAR", "for name in names:\n"
    work = f"{loop}    fit(name)"
    assert in_view(cell(f"{work}\n    agrees = 1\n{check}", printed)) == [work, label]
    assert in_view(cell(loop + check, printed)) == [loop + check, label]


def test_a_mark_names_its_peer_and_keeps_its_tolerance():
    made = cell('print("same as statsmodels:", ok, "(to 1%)")', "same as statsmodels: True (to 1%)")
    assert in_view(made) == ["Same as statsmodels (to 1%)"]


def test_printed_warnings_and_errors_are_boxed_as_text():
    made = cell("f()", "standard error: 2\nwarning: <b> is odd\nfine\nValueError: No.\n  Why.")
    boxed = [tag.text for tag in made.select(".book-warning")]
    assert boxed == ["warning: <b> is odd", "ValueError: No.\n  Why."]


def test_a_table_has_one_row_of_headings_unless_two_are_needed():
    def headings(corner):
        rows = f"<tr><th>{corner}</th><th>mean</th></tr><tr><th>rho</th><th></th></tr>"
        table = parse(f'<table class="dataframe"><thead>{rows}</thead></table>')
        blocks.dress(table)
        return [[th.text for th in row.select("th")] for row in table.select("tr")]

    assert headings("") == [["rho", "mean"]]
    assert headings("statistic") == [["statistic", "mean"], ["rho", ""]]


def test_only_a_number_in_a_table_gets_a_minus_sign():
    entries = "".join(f"<td>{text}</td>" for text in ["-1.10", "-2e-05", "1974-78", "-log p"])
    table = parse(f'<table class="dataframe"><tr>{entries}</tr></table>')
    blocks.dress(table)
    assert [td.text for td in table.select("td")] == ["−1.10", "−2e−05", "1974-78", "-log p"]


def test_reading_time_follows_the_stated_method():
    words = "word " * 299
    page = parse(
        f"""<p>{words}<span class="math">a + b</span></p><div class="math">x = y</div>
        <details><p>{words}</p><div class="math">z</div></details>
        <div class="cell"><div class="areal-host"></div></div>
        <div class="book-caption"></div><div class="book-caption"></div>
        <section id="exercises">{words}</section><section>{words}</section>"""
    )
    page.insert(0, cell("import a\nimport b\nx = 1\n\ny = 2", "printed words"))
    # 300 words, an equation, an interactive figure, a static one, and two lines of code.
    assert opening.reading_minutes(page) == pytest.approx(2 + 0.5 + 2 + 0.5 + 0.2)
