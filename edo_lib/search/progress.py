"""The progress bar of a run."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from edo_lib.compiled import clock
from edo_lib.errors import check_flag

Progress = bool | Callable[[float], object] | None
LONG_RUN_SECONDS = 1.0
FORMAT = "{desc}: {percentage:3.0f}%|{bar}| {remaining} left"


@contextmanager
def reporter(progress: Progress, title: str) -> Iterator[Callable[[float], object]]:
    """Yield a function that takes the share done, and shows it as `progress` asks."""
    if callable(progress):
        yield progress
        return
    if progress is None:
        wanted = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        appears = clock() + LONG_RUN_SECONDS
    else:
        wanted, appears = check_flag("progress", progress), clock()
    bar = None

    def report(share: float) -> None:
        nonlocal bar
        if bar is not None:
            bar.update(int(1000 * share) - bar.n)
        elif wanted and clock() >= appears:
            from tqdm.auto import tqdm

            done = int(1000 * share)
            bar = tqdm(desc=title, total=1000, initial=done, bar_format=FORMAT, leave=False)

    try:
        yield report
    finally:
        if bar is not None:
            bar.update(bar.total - bar.n)  # else a notebook keeps the bar, in red
            bar.close()
