"""The widgets and helpers of lessons 0 to 3 and 8, as functions."""

import datetime

import naive
import networkx as nx
import numpy as np
import pytest

import edo_lib as edo
from edo_lib.display.lessons import bound, operators, problems, repair, tour, trials, variation
from edo_lib.display.lessons.workbench import workbench


def redraws(widget, name, value):
    before = widget.picture.value
    widget.controls[name].value = value
    return widget.picture.value != before and "edo-" not in widget.message.value


def upload(form, name, content):
    file = {"name": name, "type": "", "size": len(content), "content": memoryview(content)}
    form.controls["upload"].value = [file | {"last_modified": datetime.datetime(2024, 1, 1)}]


@pytest.fixture
def form(tmp_path):
    form = workbench(edo.load_graph("florentine"), tmp_path)
    form.controls["seconds"].value = 0.05
    return form


@pytest.mark.parametrize(("graph", "r"), [("florentine", 10), ("florentine", 64), ("G1", 2)])
def test_the_front_slider_shows_the_picked_set(graph, r):
    result = edo.solve(edo.MaxCut(graph), r, aggregate="avg", evaluations=400, seed=1)
    quality, diversity = result.front[0]
    assert f"diversity {diversity:,.0f}" in tour.plot_point(result, quality).axes[1].get_title()
    assert redraws(tour.front_slider(result), "quality", quality)


def test_the_switchboard_follows_each_control():
    path = nx.path_graph(3)
    both = [edo.MaxCut(path), edo.VertexCover(path)]
    board = problems.switchboard(both, np.eye(3, dtype=bool)[:2])
    assert redraws(board, "aggregate", "avg")
    assert redraws(board, "1, 2", True)
    assert redraws(board, "problem", both[1])


def test_the_drawn_set_attains_the_bound():
    for n, b, r in np.ndindex(8, 8, 8):
        if b <= n > 0 and r > 1:
            rows = bound._dealt(n, b, r)
            assert naive.diversity(rows) == edo.diversity_bound(n, b, r)
            assert rows.sum(axis=1).max() <= b


def test_the_bound_sliders_explain_a_bad_choice():
    sliders = bound.bound_sliders(8, 3, 6)
    sliders.controls["n"].value = 1
    assert "b = 3 of only n = 1" in sliders.message.value
    assert redraws(sliders, "b", 0)


def test_without_variation_no_child_is_new():
    problem, parents = edo.MaxCut("karate"), np.random.default_rng(1).random((2, 3, 34)) < 0.5
    figure = variation.plot_children(problem, *parents, crossover_rate=0, flips=0)
    assert figure.axes[0].get_title().startswith("0 of")
    assert redraws(variation.rate_sliders(problem, *parents), "shuffle", False)


def test_the_wrappers_check_shapes():
    problem, wrong = edo.VertexCover("karate"), np.zeros((2, 33), bool)
    with pytest.raises(edo.InputError, match="shape"):
        operators.compiled_repair(problem, wrong)
    with pytest.raises(edo.InputError, match="shape"):
        operators.compiled_crossover(wrong, wrong[:1], 2)


@pytest.mark.parametrize("seed", range(5))
def test_the_shown_steps_are_algorithm_1(seed):
    graph, start = naive.random_graph(9, 0.4, seed), np.arange(9) < 2
    steps = repair._steps(edo.VertexCover(graph), start, seed)
    order = [step.vertex for step in steps[1:]]
    assert (steps[9].solution == naive.repair(graph, start, order[:9], [])).all()
    assert (steps[-1].solution == naive.repair(graph, start, order[:9], order[9:])).all()


def test_the_repair_stepper_reaches_the_last_step():
    stepper = repair.repair_stepper(edo.VertexCover(nx.cycle_graph(5)), np.zeros(5, bool))
    assert redraws(stepper, "step", stepper.controls["step"].max)


def test_trials_count_runs_without_a_feasible_set():
    good = edo.solve(edo.VertexCover("karate"), evaluations=20, seed=1)
    with pytest.warns(edo.SearchWarning):
        bad = edo.solve(edo.VertexCover("karate", repair=False), evaluations=20, seed=1)
    runs = {"mixed": [good, bad], "failed": [bad]}
    _, mixed, failed = (line.split() for line in trials.medians(runs).splitlines())
    assert mixed[1:] == [f"{value:g}" for value in (*good.front.max(axis=0), 1)]
    assert failed[-1] == "0"
    assert trials.plot_trials(runs, "title")._repr_png_()


def test_the_workbench_saves_the_picked_set_and_never_over_a_file(form, tmp_path):
    form.controls["max_size"].value = 3
    form.button.click()
    picker, saver = form.more.children
    picker.controls["quality"].index = 0
    saver.button.click()
    saved = (tmp_path / "my-set.csv").read_bytes()
    edo.load_result(tmp_path / "my-set.npz").pick(0).to_csv(tmp_path / "expected.csv")
    assert saved == (tmp_path / "expected.csv").read_bytes()
    for name, complaint in {"my-set.csv": "exists", "a/b": "file name", "": "file name"}.items():
        saver.controls["name"].value = name
        saver.button.click()
        assert complaint in saver.message.value
    assert len(list(tmp_path.iterdir())) == 3
    assert (tmp_path / "my-set.csv").read_bytes() == saved


@pytest.mark.parametrize("problem", ["max_cut", "max_coverage", "vertex_cover"])
def test_the_workbench_solves_an_upload_and_passes_on_its_warning(form, problem):
    upload(form, "R&D.csv", b"from,to\n$a^$,b\nb,c\nc,c\n")
    form.controls["problem"].value = problem
    form.button.click()
    assert "R&amp;D.csv: 3 vertices, 2 edges" in form.message.value
    assert "loop" in form.message.value
    assert form.more.children[0].picture.value


def test_the_workbench_explains_bad_input(form):
    form.controls["r"].value = 1
    form.button.click()
    assert "r must be a whole number from 2" in form.message.value
    upload(form, "broken.col", b"p edge 2 1\ne 1 <b>\n")
    form.button.click()
    assert ">broken.col" in form.message.value
    assert "<b>" not in form.message.value
    assert form.more.children == ()
