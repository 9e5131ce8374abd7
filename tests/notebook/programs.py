"""Finds the programs under test. CTest names their folder in OFFSIDE_BUILD."""

import os
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
OFFSIDE = str(Path(os.environ.get("OFFSIDE_BUILD", ROOT / "build")).resolve() / "offside")


def run_offside(*arguments: str, text: str = "", **options: Any) -> Any:
    return subprocess.run([OFFSIDE, "--color=never", *arguments], input=text, text=True,
                          capture_output=True, timeout=300, **options)
