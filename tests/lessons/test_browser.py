"""Lessons 0 to 3 and 8 in real JupyterLab: a control changes the output once, with no error."""

import csv

import pytest
from lessons.lab import KERNEL, without_handshake

import edo_lib as edo


def test_start_here(open_lesson):
    lesson = open_lesson("00_start_here")
    front = lesson.widget("quality")
    with lesson.redraws(front):
        lesson.slide(front, "quality", 0.95)


def test_problems(open_lesson):
    lesson = open_lesson("01_problems")
    board = lesson.widget("solution 1")
    with lesson.redraws(board):
        board.get_by_role("button", name="g", exact=True).first.click()
    with lesson.redraws(board):
        board.get_by_label("problem").select_option(label="vertex cover")


def test_diversity_bound(open_lesson):
    lesson = open_lesson("02_diversity_bound")
    bound = lesson.widget("")
    with lesson.redraws(bound):
        lesson.slide(bound, "r", 0.9)
    lesson.slide(bound, "b", 0.9)
    bound.get_by_text("cannot choose").wait_for()
    lesson.settle()
    assert not bound.locator("img").is_visible()
    with lesson.redraws(bound):
        lesson.slide(bound, "b", 0.1)


def test_operators_and_repair(open_lesson):
    lesson = open_lesson("03_operators_and_repair")
    rates = lesson.widget("crossover rate")
    with lesson.redraws(rates):
        rates.get_by_label("shuffle").click()
    with lesson.redraws(rates):
        lesson.slide(rates, "flips", 0.9)
    repair = lesson.widget("step")
    with lesson.redraws(repair):
        lesson.slide(repair, "step", 0.4)


def test_your_own_problem(open_lesson, tmp_path):
    names = ["<b>Mill</b>", "$x^$", "=Dock", *(f"stop {k}" for k in range(9))]
    ring = tmp_path / "ring road.csv"
    ring.write_text("from,to\n" + "".join(f"{names[k - 1]},{names[k]}\n" for k in range(12)))
    lesson = open_lesson("08_your_own_problem")
    form = lesson.widget("Upload a graph")

    with lesson.page.expect_file_chooser() as chooser:
        form.get_by_role("button", name="Upload a graph").click()
    chooser.value.set_files(ring)
    form.get_by_role("button", name="Upload a graph (1)").wait_for()
    form.get_by_label("problem").select_option(label="max cut")
    lesson.settle()
    with lesson.redraws(form):
        form.get_by_role("button", name="Solve").click()
    assert "ring road.csv: 12 vertices, 12 edges" in form.inner_text()
    with lesson.redraws(form):
        lesson.slide(form, "quality", 1)
    form.get_by_role("button", name="Save").click()
    form.get_by_text("Saved the set of quality 12").wait_for()
    lesson.settle()

    saved = lesson.folder / "out" / "town"
    with (saved / "my-set.csv").open(encoding="utf-8-sig") as file:
        header, *rows = csv.reader(file)
    assert len(header) == 5
    assert {row[0].lstrip("'") for row in rows} == set(names)
    assert edo.load_result(saved / "my-set.npz").pick().quality == 12

    form.get_by_label("problem").select_option(label="vertex cover")
    lesson.settle()
    with lesson.redraws(form):  # a slider with a single stop
        form.get_by_role("button", name="Solve").click()
    assert "Sets on the front: 1." in form.inner_text()


def test_only_the_handshake_is_excused():
    handshake = [
        "No such comm: a1\n",
        "No such comm target registered: jupyter.widget.control\nNo such comm: a1\n",
    ]
    faults = ["No such comm: b2", "No such comm target registered: other", "ValueError: r"]
    assert without_handshake(handshake + faults, channels=["b2"]) == faults


def test_a_late_error_in_a_callback_is_noticed(open_lesson):
    lesson = open_lesson("02_diversity_bound")
    sabotage = """
import gc, time, ipywidgets
for slider in [o for o in gc.get_objects() if type(o) is ipywidgets.IntSlider]:
    slider.observe(lambda _: (time.sleep(1), 1 / 0), "value")
"""
    lesson.page.evaluate(f"code => {KERNEL}.requestExecute({{code}}).done", sabotage)
    bound = lesson.widget("")
    with pytest.raises(AssertionError, match="ZeroDivisionError"), lesson.redraws(bound):
        lesson.slide(bound, "r", 0.9)
