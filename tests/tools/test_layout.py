"""The sources are used one way, in the order of docs/architecture.md."""
import graphlib
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ROOT / "src"


def includes():
    """Pairs of a source file and one that it includes, both from src/."""
    for path in SOURCES.rglob("*.[ch]"):
        for name in re.findall(r'^#include "([^"]+)"', path.read_text(), re.MULTILINE):
            if (SOURCES / name).exists():
                yield path.relative_to(SOURCES), Path(name)


def test_a_folder_uses_only_those_above_it():
    order = re.findall(r"^\| `src/(\w+)`", (ROOT / "docs/architecture.md").read_text(),
                       re.MULTILINE)
    assert sorted(order) == sorted(path.name for path in SOURCES.iterdir())
    upward = [(str(user), str(used)) for user, used in includes()
              if order.index(used.parts[0]) > order.index(user.parts[0])]
    assert not upward


def test_no_subfolder_and_its_parent_use_each_other():
    uses = {}
    for user, used in includes():
        if user.parent != used.parent:
            uses.setdefault(user.parent, set()).add(used.parent)
    graphlib.TopologicalSorter(uses).prepare()  # raises CycleError, which names the folders


def test_no_files_call_each_other_in_a_circle():
    """By the functions that each C file defines and names."""
    texts = {path: re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.DOTALL)
             for path in SOURCES.rglob("*.c")}
    home = {name: path for path, text in texts.items()
            for name in re.findall(r"^(?!static)\w[^;{}=(]*?\b(sp_\w+)\([^;{]*\)\n\{", text,
                                   re.MULTILINE)}
    assert len(home) > 300
    calls = {path: {home[name] for name in re.findall(r"sp_\w+", text) if name in home} - {path}
             for path, text in texts.items()}
    graphlib.TopologicalSorter(calls).prepare()  # raises CycleError, which names the files


def test_the_program_needs_nothing_from_the_tests():
    for path in SOURCES.rglob("*.[ch]"):
        assert not re.search(r'#include "(tests|support)/', path.read_text()), path
