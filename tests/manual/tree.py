"""This checkout, and copies of it."""

import os
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
#: What a make that runs the tests would pass on to a make that they run.
INHERITED = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "ARGS", "PREFIX", "DESTDIR", "CARGO_TARGET_DIR")
#: The pages take the built-in STS for granted, and this would replace it.
ASSESS = "NIST_STS_ASSESS"


def copy_to(folder: Path) -> Path:
    """Copies what a clone would hold, with any changes that are not yet committed."""
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=ROOT, text=True).split("\0")[:-1]:
        if os.path.lexists(ROOT / name):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, folder / name, follow_symlinks=False)
    return folder


def environment(**settings: str | Path) -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items() if name not in (*INHERITED, ASSESS)}
    return kept | {name: str(value) for name, value in settings.items()}
