"""The two kinds of widget in the course: one that redraws, and one with a Run button.

Each wraps a plain function, which can be called and tested without a browser. That function gets
the controls' values by name. It returns a figure, a text, another widget, or a tuple of them.
"""

import html
import warnings
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from edo_lib.display.style import VERMILION, Figure
from edo_lib.errors import InputError


def as_html(text: str, style: str = "") -> str:
    """Return a paragraph in which neither a browser nor MathJax reads anything but text."""
    style = f"white-space: pre-wrap; line-height: 1.5; margin: 4px 0; {style}"
    return f'<p class="tex2jax_ignore mathjax_ignore" style="{style}">{html.escape(text)}</p>'


class Panel(widgets.VBox):
    """Controls, and below them a `message`, a `picture` and a box for `more` widgets."""

    def __init__(self, controls: dict[str, Any], *buttons: Any) -> None:
        for name, control in controls.items():
            control.description = control.description or name
            if control.style.has_trait("description_width"):
                control.style.description_width = "initial"
            if control.has_trait("continuous_update"):
                control.continuous_update = False  # or a dragged slider would queue redraws
        self.controls = controls
        self.message, self.more = widgets.HTML(), widgets.VBox()
        self.picture = widgets.Image(layout={"display": "none", "align_self": "flex-start"})
        row = widgets.Box([*controls.values(), *buttons], layout={"flex_flow": "row wrap"})
        super().__init__([row, self.message, self.picture, self.more])

    def show(self, function: Callable[..., Any], **extra: Any) -> None:
        """Call `function` with the controls' values, and show its answer or its complaint."""
        values = {name: control.value for name, control in self.controls.items()}
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", UserWarning)
                answer = function(**values, **extra)
                self._fill(answer if isinstance(answer, tuple) else (answer,), caught)
        except (InputError, OSError) as error:
            self._complain(str(error), "edo-refusal")
        except Exception as error:
            self._complain(f"{type(error).__name__}: {error}", "edo-failure")
            raise

    def _fill(self, parts: tuple[Any, ...], caught: list[warnings.WarningMessage]) -> None:
        pictures = [part._repr_png_() for part in parts if isinstance(part, Figure)]
        self.picture.layout.display = None if pictures else "none"
        if pictures:
            self.picture.value = pictures[0]
        texts = [part for part in parts if isinstance(part, str)]
        notes = [str(note.message) for note in caught if issubclass(note.category, UserWarning)]
        self.message.value = "".join(map(as_html, dict.fromkeys(texts + notes)))
        self.more.children = [part for part in parts if isinstance(part, widgets.Widget)]

    def _complain(self, text: str, kind: str) -> None:
        self._fill((), [])  # the last picture would not match the controls
        bar = f"border-left: 4px solid {VERMILION}; padding-left: 8px"
        self.message.value = f'<div class="{kind}">{as_html(text, bar)}</div>'


class Explorer(Panel):
    """Show ``draw(**values)`` now, and again whenever a control is released.

    Examples
    --------
    >>> explorer = Explorer(lambda n: f"{n * n} squares", n=widgets.IntSlider(2, 1, 9))
    >>> explorer.controls["n"].value = 3
    >>> "9 squares" in explorer.message.value
    True
    """

    def __init__(self, draw: Callable[..., Any], /, **controls: Any) -> None:
        super().__init__(controls)
        for control in controls.values():
            control.observe(lambda _: self.show(draw), "value")
        self.show(draw)


class Runner(Panel):
    """Show ``work(**values, progress=report)`` when the `button` is pressed, and only then.

    `report` takes the share done, from 0 to 1, so it can be passed on to `solve`.

    Examples
    --------
    >>> runner = Runner(lambda n, progress: f"{n * n} squares", n=widgets.IntSlider(2, 1, 9))
    >>> runner.button.click()
    >>> "4 squares" in runner.message.value
    True
    """

    def __init__(self, work: Callable[..., Any], label: str = "Run", /, **controls: Any) -> None:
        self.button = widgets.Button(description=label, button_style="primary")
        self.bar = widgets.FloatProgress(0, max=1, layout={"visibility": "hidden"})
        super().__init__(controls, widgets.HBox([self.button, self.bar]))
        self.button.on_click(lambda _: self._run(work))

    def _run(self, work: Callable[..., Any]) -> None:
        self.button.disabled, self.bar.value, self.bar.layout.visibility = True, 0, "visible"
        self.message.value = as_html("Working…")
        try:
            self.show(work, progress=lambda share: self.bar.set_trait("value", share))
        except KeyboardInterrupt:
            self._complain("Interrupted.", "edo-refusal")
        finally:
            self.button.disabled, self.bar.layout.visibility = False, "hidden"
