"""A notebook's cells as Sphinx should read them: folds, boxes, captions and alt text."""

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_output

from arealtools import _cells as cells
from arealtools.exercises import ask

from .. import practice, prompts, results


def for_site(notebook: NotebookNode, chapter: int | None = None) -> NotebookNode:
    page, folded, calls = [], False, []
    for cell, fold in cells.with_folds(prompts.without_prompts(notebook)):
        if folded and cells.is_heading(cell):
            page.append(new_markdown_cell("</details>"))
        folded = fold is not None
        if cell.source in cells.FOLDS:
            cell.source = f'<details class="book-fold"><summary>{fold}</summary>'
        elif cells.is_caption(cell):
            cell.source = f'<div class="book-caption">\n\n{cell.source}\n\n</div>'
        elif head := results.heading(cell):
            cell.source = results.boxed(head["kind"], cell.source)
        elif number := prompts.boxed(cell):
            host, call = ask(number)._embed()
            calls.append(call)
            cell.outputs = [new_output("display_data", {"text/html": host})]
            cell.metadata["tags"] = ["remove-input"]
        elif "starter" in cells.tags(cell):
            cell.metadata["tags"] = ["remove-output"]
        if "alt" in cell.metadata:
            cell.metadata["mystnb"] = {"image": {"alt": cell.metadata["alt"]}}
        page.append(cell)
    page += [new_markdown_cell("</details>")] * folded
    ends = (k for k, cell in enumerate(page) if cell.source.startswith("## Further reading"))
    page.insert(next(ends, len(page)), new_markdown_cell(practice.section(chapter, calls)))
    notebook.cells = page
    return notebook
