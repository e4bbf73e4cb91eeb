"""The stored lessons have the course's form, and run with their solutions as they are stored."""

import ast
import re
from urllib.parse import urlparse

import nbformat
import pytest
from lessons.refresh import (
    LESSONS,
    METADATA,
    ROOT,
    WIDGET,
    execute,
    faults,
    read,
    solutions,
    tags,
)

# Users keep copies of the lessons, so these are the modules that later releases must keep.
STABLE = r"edo_lib(\.display\.(style|lessons(\.\w+)?)|\.analysis(\.\w+)?|\.study)?"

each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def cells(notebook, kind):
    return [cell for cell in notebook.cells if cell.cell_type == kind]


def has(cell, mime):
    return any(mime in output.get("data", {}) for output in cell.outputs)


def printed(cell):
    return "".join(output.text for output in cell.outputs if output.output_type == "stream")


def test_there_are_nine_lessons():
    assert [int(path.name[:2]) for path in LESSONS] == list(range(9))


@each_lesson
def test_is_stored_with_clean_outputs(path):
    notebook = read(path)
    nbformat.validate(notebook)
    code = cells(notebook, "code")
    assert faults(notebook) == []
    assert notebook.metadata == METADATA
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert all(set(cell.metadata) <= {"tags"} for cell in notebook.cells)
    assert not any(has(cell, WIDGET) for cell in code)


@each_lesson
def test_has_one_cell_of_literal_parameters(path):
    [cell] = [cell for cell in read(path).cells if "parameters" in tags(cell)]
    lines = ast.parse(cell.source).body
    assert lines
    for line in lines:
        assert isinstance(line, ast.Assign)
        ast.literal_eval(line.value)


@each_lesson
def test_has_a_static_figure_beside_each_widget(path):
    code = cells(read(path), "code")
    places = [k for k, cell in enumerate(code) if "widget" in tags(cell)]
    assert places
    for k in places:
        assert any(has(cell, "image/png") for cell in code[max(0, k - 1) : k + 2])


@each_lesson
def test_has_two_or_three_solutions_that_check_themselves(path):
    found = solutions(read(path))
    assert len(found) in (2, 3)
    assert all("assert " in solution for solution in found)


@each_lesson
def test_links_lead_to_its_neighbours_and_to_files_that_are_copied_with_it(path):
    text = "\n".join(cell.source for cell in cells(read(path), "markdown"))
    links = [urlparse(link) for link in re.findall(r"\]\(([^)\s]+)\)", text)]
    local = {link.path for link in links if link.path and not link.scheme}
    k = LESSONS.index(path)
    assert local >= {other.name for other in LESSONS[max(0, k - 1) : k + 2] if other != path}
    assert [name for name in local if ".." in name or not (path.parent / name).exists()] == []


@each_lesson
def test_imports_only_stable_modules(path):
    notebook = read(path)
    code = "\n".join([cell.source for cell in cells(notebook, "code")] + solutions(notebook))
    modules = re.findall(r"^\s*(?:from|import) (edo_lib[\w.]*)", code, re.MULTILINE)
    assert modules
    assert [module for module in modules if not re.fullmatch(STABLE, module)] == []


@each_lesson
def test_runs_offline_with_its_solutions_and_prints_what_is_stored(path, tmp_path):
    stored, notebook = read(path), read(path)
    notebook.cells += [nbformat.v4.new_code_cell(code) for code in solutions(notebook)]
    before = set((ROOT / "notebooks").rglob("*"))
    fresh = cells(execute(notebook, tmp_path, EDO_QUIET="1"), "code")

    assert [out.text for cell in fresh for out in cell.outputs if out.get("name") == "stderr"] == []
    assert {file.name for file in tmp_path.iterdir()} <= {"out"}
    assert set((ROOT / "notebooks").rglob("*")) == before
    for old, new in zip(cells(stored, "code"), fresh, strict=False):
        assert has(new, WIDGET) or "widget" not in tags(new)
        if "varies" not in tags(old):
            assert printed(new) == printed(old), "run `make notebooks`, and check the prose"
