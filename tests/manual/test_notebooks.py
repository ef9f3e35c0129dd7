from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).parents[2] / "proofs_notebooks").glob("*.ipynb"))


def shown(notebook):
    """What a reader sees, cell by cell: printed text, mathematics, and whether there is a picture."""
    cells = [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]
    return [
        (
            "".join(output.text for output in outputs if output.get("name") == "stdout"),
            [
                output.data.get("text/latex", "image/png" in output.data)
                for output in outputs
                if "data" in output
            ],
        )
        for outputs in cells
    ]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_its_saved_outputs_are_current(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    saved = shown(notebook)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    # What Hypothesis draws varies with its version, so of check_step's report only the first line must stay.
    current, saved = (
        [(text.split("\n\n")[0], rest) for text, rest in cells] for cells in (shown(notebook), saved)
    )
    assert current == saved, f"run: jupyter execute --inplace {path.name}"
