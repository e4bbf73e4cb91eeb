"""The shared widgets, without a browser."""

import warnings

import ipywidgets as widgets
import pytest

from edo_lib import InputError
from edo_lib.display.style import new_figure
from edo_lib.display.widgets import Explorer, Runner


def line(slope):
    if slope == 0:
        raise InputError("<b>flat</b> & dull")
    figure, axes = new_figure(size=(1, 1))
    axes.plot([0, slope])
    return figure, f"slope <{slope}>"


def test_an_explorer_redraws_on_release_and_recovers_from_a_bad_choice():
    slope = widgets.IntSlider(1, 0, 3)
    explorer = Explorer(line, slope=slope)
    first = explorer.picture.value
    assert not slope.continuous_update
    assert "slope &lt;1&gt;" in explorer.message.value
    slope.value = 0
    assert "&lt;b&gt;flat&lt;/b&gt; &amp; dull" in explorer.message.value
    assert explorer.picture.layout.display == "none"
    slope.value = 2
    assert explorer.picture.layout.display is None
    assert explorer.picture.value != first
    assert "flat" not in explorer.message.value


def test_a_bug_is_shown_and_raised():
    n = widgets.IntSlider(1, 0, 3)
    explorer = Explorer(lambda n: str(1 / n), n=n)
    with pytest.raises(ZeroDivisionError):
        n.value = 0
    assert "ZeroDivisionError" in explorer.message.value


def test_a_runner_waits_for_its_button_and_shows_progress_and_warnings():
    seen, child = [], widgets.Label()

    def work(n, progress):
        progress(0.5)
        seen.append((n, runner.bar.value, runner.button.disabled))
        warnings.warn("take care", stacklevel=1)
        return child

    runner = Runner(work, n=widgets.IntSlider(1, 0, 3))
    runner.controls["n"].value = 2
    assert seen == []
    runner.button.click()
    assert seen == [(2, 0.5, True)]
    assert runner.more.children == (child,)
    assert "take care" in runner.message.value
    assert not runner.button.disabled


def test_an_interrupt_frees_the_button():
    def work(progress):
        raise KeyboardInterrupt

    runner = Runner(work)
    runner.button.click()
    assert "Interrupted" in runner.message.value
    assert not runner.button.disabled
