"""A study's folder across releases. The zip holds one as format 1 stored it: never renew it."""

import zipfile
from pathlib import Path

import pytest

import edo_lib as edo
from edo_lib.study import load_run, load_runs, run_study, store


def test_a_folder_of_format_1_opens(out):
    with zipfile.ZipFile(Path(__file__).with_name("study_format_1.zip")) as archive:
        archive.extractall(out)
    runs = load_runs(out)
    assert runs["seed"].tolist() == [117705443574333, 204987626333905]
    assert runs["hv"].tolist() == pytest.approx([31 / 60] * 2)
    result = load_run(out, runs["id"][1])
    assert result.front.tolist() == [[3.5, 3], [6, 2], [6.5, 0]]
    assert result.graph.labels == ("Mill", "Quay", "Chapel", "Forge")
    assert edo.MaxCut(result.graph).evaluate(result.sets[1]) == (6, 2)


def test_a_folder_of_a_later_format_is_left_alone(write_study, out):
    later = {store.INDEX: '{"format": 2}', "runs.csv": "theirs"}
    out.mkdir()
    for name, text in later.items():
        (out / name).write_text(text)
    with pytest.raises(edo.InputError, match="format 2"):
        run_study(write_study(), out, workers=1, notebooks=False)
    assert {path.name: path.read_text() for path in out.glob("[!.]*")} == later


def test_running_again_mends_a_damaged_index(write_study, out):
    first = run_study(write_study(), out, workers=1, notebooks=False)
    (out / store.INDEX).write_text("{")
    again = run_study(write_study(), out, workers=1, notebooks=False)
    assert again["seconds"].equals(first["seconds"])
