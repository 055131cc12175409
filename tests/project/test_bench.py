"""The benchmarks page is written by its parts."""

import pytest

from bench.harness import page, runner
from bench.harness.charts import Bars, Lines
from bench.harness.measuring import BenchError
from bench.harness.runner import Part
from bench.harness.table import Table

PAGE = """Before.

<!-- bench race short -->
| peer | 9 |
<!-- end -->

Between.

<!-- bench race long -->
<!-- end -->

After.
"""


@pytest.fixture
def bench(tmp_path, monkeypatch):
    """Run the command on parts of the module `race`; return its status and the page."""
    (path := tmp_path / "page.md").write_text(PAGE)
    monkeypatch.setattr(runner, "MANUAL", tmp_path)
    monkeypatch.setattr(runner, "RESULTS", tmp_path / "results")

    def run(*arguments, **parts):
        listed = [Part("race", name, "speed", part) for name, part in parts.items()]
        monkeypatch.setattr(runner, "all_parts", lambda: listed)
        return runner.main(arguments), path.read_text()

    return run


def ours(**options):
    return Table(["Who", "s"], [("us", 0.5), ("them", 1234.5)], **options)


def test_update_rewrites_its_own_table_and_nothing_else(bench):
    block = (
        "`python -m bench race short`\n\n"
        "| Who  | s     |\n| ---- | ----- |\n| us   | 0.500 |\n| them | 1,234 |\n\n"
    )
    for _ in range(2):
        done = bench("race", "short", "--update", short=ours, long=ours)
        assert done == (0, PAGE.replace("| peer | 9 |\n", block))


def test_without_update_the_table_is_saved_elsewhere(bench, tmp_path):
    assert bench("speed", short=ours) == (0, PAGE)
    assert "1,234" in (tmp_path / "results" / "race-short.md").read_text()


def test_a_run_without_its_peer_keeps_the_table_and_says_so(bench, capsys):
    assert bench("speed", "--update", short=lambda: ours(absent=["peer"])) == (1, PAGE)
    printed = capsys.readouterr()
    assert "0.500" in printed.out and "install peer" in printed.err


def test_a_failed_part_keeps_its_table_and_the_next_one_runs(bench):
    status, text = bench("speed", "--update", short=lambda: 1 / 0, long=ours)
    assert status == 1 and "| peer | 9 |" in text and "bench race long`" in text


def test_an_interrupted_run_keeps_what_it_finished(bench, tmp_path):
    def interrupted():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        bench("speed", "--update", short=ours, long=interrupted)
    assert "1,234" in (tmp_path / "page.md").read_text()


@pytest.mark.parametrize("words", [(), ("race", "short", "lng"), ("speed", "short"), ("rce",)])
def test_a_wrong_name_runs_nothing(bench, words):
    assert bench(*words, "--update", short=ours) == (2, PAGE)


@pytest.mark.parametrize("text", ["", PAGE + PAGE, PAGE.replace("<!-- end -->\n", "", 1)])
def test_missing_or_doubled_markers_are_refused(tmp_path, text):
    (path := tmp_path / "page.md").write_text(text)
    with pytest.raises(BenchError, match="race short"):
        page.update(path, "race short", ours())
    assert path.read_text() == text


@pytest.mark.parametrize("chart", [Bars(["Who"], ["s"], "seconds"), Lines("s", ["s"], "seconds")])
def test_a_figure_is_drawn_with_its_table(bench, tmp_path, chart):
    pytest.importorskip("matplotlib")
    _, text = bench("speed", "--update", short=lambda: ours(chart=chart))
    assert "![seconds](figures/race-short.svg)" in text
    figures = [tmp_path / folder / "figures" / "race-short.svg" for folder in (".", "results")]
    assert ">seconds<" in figures[0].read_text() == figures[1].read_text()


def test_the_page_has_a_place_for_each_part_and_no_other():
    texts = (path.read_text(encoding="utf-8") for path in runner.MANUAL.rglob("*.md"))
    places = [title for text in texts for title, _ in page.BLOCK.findall(text)]
    assert sorted(places) == sorted({part.title for part in runner.all_parts()})
