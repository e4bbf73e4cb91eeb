"""A study's medians and tests as DataFrames, and those as HTML and LaTeX."""

from typing import Any

import pandas as pd

from edo_lib.analysis.runs import INDICATORS, SETTING, VARIANTS
from edo_lib.analysis.significance import compare

HEADINGS = {
    "hv": "HV",
    "igd_plus": "IGD+",
    "hv_star": "HV*",
    "igd_plus_star": "IGD+*",
    "front_size": "front size",
}


def settings_of(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the settings of each experiment, indexed by its name, without idle columns.

    A variant such as ``repair`` or ``budget`` is kept only if it tells two experiments apart.

    Examples
    --------
    >>> from edo_lib.analysis.paper import paper_runs
    >>> list(settings_of(paper_runs().query("instance == 'G1'")))
    ['problem', 'instance', 'r', 'aggregate']
    """
    first = runs.drop_duplicates("experiment").set_index("experiment")
    alike = first.groupby(SETTING, dropna=False)
    idle = [name for name in ("complement", "max_size") if not first[name].any()]
    telling = [v for v in VARIANTS if v in first and alike[v].nunique(dropna=False).max() > 1]
    return first[SETTING + telling].drop(columns=idle)


def summary(runs: pd.DataFrame, tests: pd.DataFrame | None = None) -> pd.DataFrame:
    """Return the medians of each algorithm in each experiment.

    Parameters
    ----------
    runs : DataFrame
        A table of runs.
    tests : DataFrame, optional
        From `compare`. By default the paper's: at 99%, without correction.

    Returns
    -------
    DataFrame
        The settings, the algorithm, the number of runs and the medians. ``better_in`` lists the
        indicators in which the algorithm beats every other one of its experiment significantly.

    Examples
    --------
    >>> from edo_lib.analysis.paper import paper_runs
    >>> summary(paper_runs().query("instance == 'G1'"))["algorithm"].tolist()[:2]
    ['nsga2', 'spea2']
    """
    tests = compare(runs) if tests is None else tests
    cells = runs.groupby(["experiment", "algorithm"], sort=False)
    table = cells[[*INDICATORS, "evaluations", "seconds"]].median()
    table.insert(0, "runs", cells.size())
    wins = tests.groupby(["experiment", "better", "indicator"]).size().to_dict()
    rivals = runs.groupby("experiment")["algorithm"].nunique() - 1
    table["better_in"] = [
        " ".join(name for name in INDICATORS if wins.get((*cell, name)) == rivals[cell[0]])
        for cell in table.index
    ]
    return with_settings(table.reset_index(), runs)


def with_settings(table: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """Replace a table's column ``experiment`` by the settings that it stands for in `runs`."""
    settings = settings_of(runs).loc[table["experiment"]].set_index(table.index)
    return settings.join(table.drop(columns="experiment"))


def to_html(table: pd.DataFrame) -> str:
    """Return a table as HTML, with the values named in ``better_in`` in bold.

    Examples
    --------
    >>> "&lt;b&gt;" in to_html(pd.DataFrame({"instance": ["<b>"]}))
    True
    """
    # The two classes stop Jupyter from reading dollar signs as mathematics.
    return _styled(table, "html").to_html(table_attributes='class="tex2jax_ignore mathjax_ignore"')


def to_latex(table: pd.DataFrame) -> str:
    r"""Return a table as LaTeX, with the values named in ``better_in`` in bold.

    It needs the package booktabs, and above 40 rows longtable too.

    Examples
    --------
    >>> print(to_latex(pd.DataFrame({"instance": ["a_b"], "hv": [0.5]})).splitlines()[4])
    a\_b & 0.50000 \\
    """
    environment = "longtable" if len(table) > 40 else None
    text = _styled(table, "latex").to_latex(hrules=True, convert_css=True, environment=environment)
    # pandas leaves these three alone, and LaTeX's default font prints other signs for them.
    return text.translate(
        str.maketrans({"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"})
    )


def _styled(table: pd.DataFrame, language: str) -> Any:
    table = table.reset_index(drop=True).replace(r"[\x00-\x1f]", " ", regex=True)
    marks = table.pop("better_in").fillna("") if "better_in" in table else [""] * len(table)

    def bold(column: pd.Series) -> list[str]:
        names = [[HEADINGS[name] for name in mark.split()] for mark in marks]
        return ["font-weight: bold" * (column.name in better) for better in names]

    shown = table.rename(columns=_heading)
    styler = shown.style.hide().apply(bold).format_index(escape=language, axis="columns")
    shares = [name for name in shown if name.startswith(("HV", "IGD+"))]
    styler.format(_cell_text, na_rep="", escape=language)
    return styler.format("{:.5f}", subset=shares, na_rep="")


def _heading(name: Any) -> str:
    """Turn "hv_star" into "HV*", "hv_published" into "HV published" and "max_size" into words."""
    stem, published, rest = str(name).partition("_published")
    return (HEADINGS.get(stem, stem) + published + rest).replace("_", " ")


def _cell_text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return str(value)
