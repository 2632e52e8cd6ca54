"""Python's values as a campaign file and --set spell them."""

import json
import numbers
import os
import re
from decimal import Decimal
from pathlib import Path
from typing import Any, Iterable, List, Mapping, Optional, Sequence, Tuple, Union

from .common import BadInput

Overrides = Union[Mapping[str, Any], Sequence[str]]
Place = Tuple[str, ...]  # the keys that lead to a value
STARTS_OF_YAML = ("[", "{", '"', "'")  # after --set; any other value is taken as typed


def plain(value: Any) -> Any:
    """The values of NumPy and pandas, paths, fractions and any iterable as built-in types."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, (os.PathLike, bytes)):
        return os.fsdecode(value)
    if isinstance(value, (numbers.Real, Decimal)) and not isinstance(value, int):
        return float(value)
    if isinstance(value, (set, frozenset)):  # whose order would differ between starts
        return sorted(map(plain, value), key=lambda item: (type(item) is str, item))
    if isinstance(value, Iterable) and not isinstance(value, (str, Mapping)):
        return [plain(item) for item in value]
    return value


def names_a_file(key: str) -> bool:
    return key.lower().endswith("_file")


def _table_path(text: str, folder: Optional[Path]) -> str:
    """The engine looks in the campaign file's folder. A dictionary's is the working folder, which
    also serves a table that is only there."""
    if text.strip().lower() in ("", "auto") or folder and (
            (folder / text).exists() or not os.path.exists(text)):
        return text
    return str(Path(text.strip()).absolute())


def _yaml(value: Any, place: Place, folder: Optional[Path]) -> str:
    """In YAML's one-line style. Numbers keep every digit, and text is quoted."""
    value = plain(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(_entry(*item, place, folder) for item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(_yaml(item, place, folder) for item in value) + "]"
    if isinstance(value, str):
        return json.dumps(_table_path(value, folder) if names_a_file(place[-1]) else value,
                          ensure_ascii=False)
    if value is None:  # which is what a YAML reader makes of an empty section or variant
        return "" if [key.lower() for key in place[:-1]] in ([], ["variants"]) else "auto"
    if isinstance(value, (bool, int, float)):
        return json.dumps(value)
    raise BadInput(f"{place[-1]} has a value of type {type(value).__name__}; give a number, text, "
                   "a list or a dictionary")


def _entry(key: Any, value: Any, place: Place, folder: Optional[Path]) -> str:
    key = str(key)
    name = key if re.fullmatch(r"[A-Za-z]\w*", key) else json.dumps(key, ensure_ascii=False)
    return f"{name}: {_yaml(value, (*place, key), folder)}"


def campaign_text(campaign: Mapping[str, Any]) -> str:
    return "".join(_entry(*section, (), None) + "\n" for section in campaign.items()) or "{}\n"


def _override(key: str, value: Any, folder: Optional[Path]) -> str:
    is_yaml = isinstance(value, str) and value.lstrip().startswith(STARTS_OF_YAML)
    if is_yaml and key.lower() != "name" and not names_a_file(key):
        return f"{key}={value}"
    is_parameter = "." not in key and not isinstance(value, Mapping)
    place = ("parameters", key) if is_parameter else tuple(key.split(".", 1))
    return f"{key}={_yaml(value, place, folder)}"


def override_texts(overrides: Overrides, folder: Optional[Path]) -> List[str]:
    """KEY=VALUE for each. `folder` is that of the campaign file, if there is one."""
    if isinstance(overrides, Mapping):
        return [_override(str(key), value, folder) for key, value in overrides.items()]
    return [overrides] if isinstance(overrides, str) else list(overrides)
