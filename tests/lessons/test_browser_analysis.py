"""Lessons 4 to 7 in real JupyterLab: a control changes the output once, with no error."""


def test_nsga2_and_spea2(open_lesson):
    lesson = open_lesson("04_nsga2_and_spea2")
    runner = lesson.widget("budget")
    with lesson.redraws(runner):
        runner.get_by_role("button", name="Run").click()
    with lesson.redraws(runner):
        lesson.slide(runner, "moment", 0.6)
    runner.get_by_label("problem").select_option(label="max coverage")
    runner.get_by_label("budget").select_option(label="1% of the paper's")
    lesson.settle()
    with lesson.redraws(runner):
        runner.get_by_role("button", name="Run").click()


def test_indicators(open_lesson):
    lesson = open_lesson("05_indicators")
    areas = lesson.widget("your quality")
    with lesson.redraws(areas):
        lesson.slide(areas, "your quality", 0.85)
    with lesson.redraws(areas):
        lesson.slide(areas, "reference diversity", 0.2)
    lesson.slide(areas, "reference quality", 1)
    areas.get_by_text("No point lies beyond").wait_for()
    lesson.settle()
    assert not areas.locator("img").is_visible()


def test_reproducing_the_paper(open_lesson):
    lesson = open_lesson("06_reproducing_the_paper")
    browser = lesson.widget("aggregate")
    with lesson.redraws(browser):
        browser.get_by_label("graph").select_option(label="Table 2: frb30-15-1, B = 10")
    with lesson.redraws(browser):
        browser.get_by_label("aggregate").select_option(label="avg")

    table = lesson.page.locator(".jp-OutputArea details", has_text="the whole of Table 1")
    table.locator("summary").click()
    assert table.get_by_text("0.46656", exact=True).first.is_visible()


def test_beyond_the_paper(open_lesson):
    lesson = open_lesson("07_beyond_the_paper")
    weighting = lesson.widget("weighting")
    with lesson.redraws(weighting):
        lesson.slide(weighting, "weighting", 1)
    race = lesson.widget("seconds")
    with lesson.redraws(race):
        race.get_by_role("button", name="Run").click()
    assert "in 0.3 s" in race.inner_text()
