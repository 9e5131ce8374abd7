import glob
import shutil
import tempfile
from pathlib import Path

path = Path("/usr/share") / "doc" / "notes.tar.gz"
print(repr(path.parent), path.stem, path.suffixes, path.with_suffix(".xz").relative_to("/usr"))
with tempfile.TemporaryDirectory() as name:
    root = Path(name)
    (root / "a" / "b").mkdir(parents=True)
    (root / "a" / "b" / "one.txt").write_text("first")
    shutil.copytree(root / "a", root / "c")
    shutil.move(root / "c" / "b" / "one.txt", root / "two.txt")
    print(sorted(str(each.relative_to(root)) for each in root.rglob("*")))
    print(sorted(glob.glob("**/*.txt", root_dir=root, recursive=True)))
    print((root / "two.txt").read_text())
print(root.exists())
