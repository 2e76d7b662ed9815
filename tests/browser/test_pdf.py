import subprocess
import sys

from pypdf import PdfReader

from tools.execute import ROOT

SCRIPT = """import sys, pathlib, tools.pdf
site, target = map(pathlib.Path, sys.argv[1:])
pages = ["book/welcome", "book/10-what-rho-implies", "figures/figure-21-5"]
tools.pdf.write_pdf(site, pages, target)"""


def test_pdf_has_solutions_math_and_stills(browser, site, tmp_path):
    # Playwright allows one instance a process, and the other tests hold it.
    subprocess.run([sys.executable, "-c", SCRIPT, site, tmp_path / "b.pdf"], cwd=ROOT, check=True)
    pdf = PdfReader(tmp_path / "b.pdf")
    text = " ".join(" ".join(page.extract_text() for page in pdf.pages).split())
    assert "10. What rho implies" in [item.title for item in pdf.outline if hasattr(item, "page")]
    assert "Call the hub" in text and "(10.5)" in text and "\\rho" not in text
    # The county map's curves take seconds.
    assert "9,346 correlations" in text and "Computing the curves" not in text
    assert any(page.images for page in pdf.pages if "107 correlations" in page.extract_text())
    assert pdf.outline and b"file://" not in (tmp_path / "b.pdf").read_bytes()
