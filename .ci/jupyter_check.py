"""Validates every notebook with Jupyter's own tools, and runs some with nbconvert to see that no output is lost.

Usage: jupyter_check.py [PREFIX ...]. With no prefix, all notebooks are run. Registers the Deno kernel.
"""
import subprocess
import sys
from pathlib import Path

import nbformat
from nbconvert.preprocessors import ExecutePreprocessor


def displays(notebook):
    """The media types of the tables, charts and texts under each cell."""
    return [[sorted(out.data) for out in cell.get("outputs", []) if "data" in out] for cell in notebook.cells]


subprocess.run(["deno", "jupyter", "--install", "--force"], check=True)
folder = Path(__file__).parent.parent / "notebooks"
for path in sorted(folder.glob("*.ipynb")):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    if not path.name.startswith(tuple(sys.argv[1:]) or ""):
        continue
    committed = displays(notebook)
    ExecutePreprocessor(timeout=600).preprocess(notebook, {"metadata": {"path": str(folder)}})
    if displays(notebook) != committed:
        sys.exit(f"{path.name}: nbconvert gave {displays(notebook)}, and the committed outputs are {committed}")
    print(f"{path.name}: nbconvert kept all {sum(map(len, committed))} outputs")
