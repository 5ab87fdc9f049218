"""Every command in the pages works as typed."""

from pathlib import Path

import pages
import pytest
import session
from tree import ROOT

PAGES = [
    "README.md",
    "CONTRIBUTING.md",
    *sorted(f"docs/{page.name}" for page in ROOT.glob("docs/*.md")),
]

WRONG = [
    ("    rsarng-chekc smallcrush", "unknown command rsarng-chekc"),
    ("    frobnicate || true", "unknown command frobnicate"),
    ("```\nPASS: 53 results\n```", "unknown command PASS:"),
    ("    rsarng stream --sede 1 | head -c 4", "status 2"),
    ("    rsarng stream --load-state absent --count 1", "status 1"),
    ("    rsarng-check smallcrush --command false --out empty", "status 3"),
    ("    make no-such-target", "No rule to make"),
    ("    cargo install --path paper-tests", "cargo refuses"),
    ("    pip install ./bindings/absent", "there is no"),
    ("Try `rsarng stream\n--lanes 0`.", "status 2"),
    ("Try `rsarng streem`.", "has no streem"),
    ("Try `rsarng-check report DIR --htlm FILE`.", "has no option --htlm"),
    ("    exit", "the shell ended"),
]


@pytest.mark.parametrize("name", PAGES)
def test_the_commands_work(name: str, tmp_path: Path) -> None:
    outcome = session.run(name, (ROOT / name).read_text(), tmp_path)
    for line in sorted(set(outcome.skips)):
        print(f"\n{line}")
    if outcome.faults:
        pytest.fail("\n\n".join(outcome.faults), pytrace=False)


@pytest.mark.parametrize(("page", "cause"), WRONG, ids=[cause for _, cause in WRONG])
def test_a_wrong_command_fails(page: str, cause: str, tmp_path: Path) -> None:
    [fault] = session.run("page", page, tmp_path).faults
    assert cause in fault


def test_commands_are_told_from_output_and_prose() -> None:
    page = (
        "A `make nist`, `rsarng`, `x y` and\n    more prose.\n\n"
        "    one \\\n      two\n    for k in 1; do\n      three\n    done\n\n"
        "```text\nformula\n```\n```console\n$ four\noutput\n```\n```sh\nfive\n```\n"
    )
    found = [(command.line, command.text) for command in pages.commands(page)]
    assert found == [
        (4, "one \\\ntwo"),
        (6, "for k in 1; do\nthree\ndone"),
        (14, "four"),
        (18, "five"),
        (1, "make nist"),
    ]


@pytest.mark.parametrize("name", PAGES)
def test_the_links_lead_somewhere(name: str) -> None:
    assert pages.broken_links(ROOT / name) == []
