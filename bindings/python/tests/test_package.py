"""The ways to install. `make test-bindings` has installed from the folder for the other tests."""

import importlib.metadata
import shutil
import sys
from pathlib import Path

import rsarng
from support import ROOT, code_blocks, run

PIP = [sys.executable, "-m", "pip"]


def assert_the_example_runs(tmp_path: Path, **variables: object) -> None:
    example = shutil.copy(ROOT / "bindings/python/examples/hello.py", tmp_path)
    output = run(sys.executable, example, cwd=tmp_path, **variables).stdout
    assert output == "first word: 1538135046\nmean: 0.5\nvariance: 0.083\n"


def assert_it_installs(source: object, tmp_path: Path) -> None:
    site = tmp_path / "site"
    run(*PIP, "install", "--no-deps", "--target", site, source, cwd=tmp_path)
    assert (site / "rsarng/py.typed").exists()
    for name in ("LICENSE-APACHE", "LICENSE-MIT"):
        (licence,) = site.glob(f"rsarng-*.dist-info/licenses/{name}")
        assert licence.read_text() == (ROOT / name).read_text()
    where = run(sys.executable, "-c", "import rsarng; print(rsarng.__file__)", PYTHONPATH=site)
    assert where.stdout.startswith(str(site))
    assert_the_example_runs(tmp_path, PYTHONPATH=site)


def test_from_the_folder(tmp_path: Path) -> None:
    assert "site-packages" in rsarng.__file__
    assert_the_example_runs(tmp_path)


def test_the_version_is_the_packages() -> None:
    assert rsarng.__version__ == importlib.metadata.version("rsarng")


def test_the_programs_of_the_manual(tmp_path: Path) -> None:
    code = "".join(code_blocks("python.md", "python"))
    assert run(sys.executable, "-c", code, cwd=tmp_path).stderr == ""


def test_from_a_wheel(tmp_path: Path) -> None:
    run(*PIP, "wheel", "--no-deps", ROOT / "bindings/python", cwd=tmp_path)
    (wheel,) = tmp_path.glob("rsarng-*-abi3-*.whl")
    assert_it_installs(wheel, tmp_path)


def test_from_a_git_url(tmp_path: Path) -> None:
    # A repository of the tracked files as they are now, committed or not.
    repository = tmp_path / "repository"
    for name in run("git", "ls-files", "-z", cwd=ROOT).stdout.split("\0"):
        if (ROOT / name).is_file():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, repository / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for command in ("init", "add .", "commit --message copy"):
        run(*git, *command.split(), cwd=repository)
    assert_it_installs(f"git+{repository.as_uri()}#subdirectory=bindings/python", tmp_path)


def test_the_stub_matches_the_compiled_module(tmp_path: Path) -> None:
    done = run(sys.executable, "-m", "mypy.stubtest", "rsarng._core", cwd=tmp_path)
    assert "Success" in done.stdout
