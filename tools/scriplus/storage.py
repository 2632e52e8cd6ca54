"""The layout and checksums of a results file, as docs/file-format.md describes them."""

import io
import mmap
import os
import zlib
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Dict, Iterator, Optional, Tuple

import h5py
import numpy as np
import numpy.typing as npt

from .common import Array, BadInput, Columns, Unreadable, row_count

FORMAT, NEWEST_VERSION = "scriplus results", 1
SIGNATURE = b"\x89HDF\r\n\x1a\n"
LATER_GROUPS = ("scri", "events", "estimates", "modes")  # which earlier releases did not write
# A pickle holds a file of up to this size, and so outlives it. A pool would copy a larger one for
# each task, so that is only named.
MOST_PICKLED_BYTES = 16_000_000


def _plain(value: Any) -> Any:
    value = np.asarray(value).item()
    return value.decode(errors="replace") if isinstance(value, bytes) else value


def _check_signature(path: str) -> None:
    """A file that is cut short within the signature, or has one byte of it wrong, is damaged."""
    try:
        with open(path, "rb") as file:
            start = file.read(len(SIGNATURE))
    except FileNotFoundError:
        raise BadInput(f"{path} does not exist") from None
    except OSError as error:
        raise Unreadable(f"cannot read {path}: {error.strerror}") from None
    if not start:
        raise BadInput(f"{path} is not a {FORMAT} file: it is empty")
    if sum(a != b for a, b in zip(start, SIGNATURE)) > (len(start) == len(SIGNATURE)):
        raise BadInput(f"{path} is not a {FORMAT} file")


def _open(path: str) -> h5py.File:
    _check_signature(path)
    try:
        try:
            return h5py.File(path, "r")
        except OSError:  # NFS and Lustre may have no locks, and the file never changes in place
            return h5py.File(path, "r", locking=False)
    except OSError as error:
        raise Unreadable(f"{path} is damaged: {error}") from None


def _stamp(file: h5py.File) -> Tuple[int, int, int]:
    """The engine never changes a results file in place, so this tells its versions apart."""
    status = os.fstat(file.id.get_vfd_handle())
    return status.st_ino, status.st_size, status.st_mtime_ns


class Storage:
    """One version of a results file, whatever has become of its path since."""

    def __init__(self, path: str, copy: Optional[str] = None) -> None:
        """A `copy` is read in place of the file, whose name the messages keep."""
        self.path, self.is_copy = path, copy is not None
        self.location = str(Path(path).absolute())
        self._opened: Optional[h5py.File] = _open(copy or path)
        self._content: Optional[bytes] = None
        self.stamp = _stamp(self._opened)
        self._frames: Dict[str, Any] = {}
        self._meanings: Dict[str, Dict[str, str]] = {}
        try:
            with self._reading("its attributes"):
                self.attributes = {name: _plain(value) for name, value in self._file.attrs.items()
                                   if np.size(value) == 1}
            if self.attributes.get("format") != FORMAT:
                raise BadInput(f"{path} is not a {FORMAT} file")
            if (version := self.attributes.get("format_version", 0)) > NEWEST_VERSION:
                raise BadInput(f"{path} has format version {version}; this release reads up to "
                               f"{NEWEST_VERSION}")
        except (BadInput, Unreadable):
            self.close()
            raise

    def __getstate__(self) -> Dict[str, Any]:
        content, size = self._content, self.stamp[1]
        if content is None and self._opened and (size <= MOST_PICKLED_BYTES or self.is_copy):
            with mmap.mmap(self._opened.id.get_vfd_handle(), 0, access=mmap.ACCESS_READ) as mapped:
                content = mapped[:]
        return {**vars(self), "_opened": None, "_content": content, "_frames": {}}

    @property
    def _file(self) -> h5py.File:
        """After a pickle it is opened on first use: an error in unpickling would hang a pool."""
        if self._opened is None and self._content is not None:
            self._opened = h5py.File(io.BytesIO(self._content), "r")
        elif self._opened is None:
            file = _open(self.location)
            if _stamp(file) != self.stamp:
                file.close()
                raise BadInput(f"{self.path} has changed since these results were read from it; "
                               "read it again with scriplus.open")
            self._opened = file
        return self._opened

    @property
    def is_closed(self) -> bool:
        return self._opened is not None and not self._opened

    def close(self) -> None:
        if self._opened is not None:
            self._opened.close()

    def has(self, name: str) -> bool:
        with self._reading(name):
            return name in self._file

    @contextmanager
    def _reading(self, what: str) -> Iterator[None]:
        if not self._file:
            raise ValueError(f"{self.path} has been closed; read inside the `with` block")
        try:
            yield
        except (OSError, LookupError, RuntimeError, ValueError) as error:
            raise Unreadable(f"{self.path} is damaged in {what}: {error}") from None

    @staticmethod
    def _verify(checksum: int, *arrays: npt.NDArray[Any]) -> None:
        found = 0
        for array in arrays:
            found = zlib.crc32(array.tobytes(), found)
        if found != checksum:
            raise ValueError("the checksum does not match")

    def dataset(self, name: str) -> npt.NDArray[Any]:
        with self._reading(name):
            dataset = self._file[name]
            values: npt.NDArray[Any] = dataset[:]
            self._verify(_plain(dataset.attrs["crc32"]), values)
        if values.dtype.kind == "S":
            return np.array([text.decode(errors="replace") for text in values], dtype=str)
        return values

    def table(self, name: str) -> Columns:
        with self._reading(name):
            if self._lacks(name):
                return {}
            columns = _plain(self._file[name].attrs["columns"])
        return {column: self.dataset(f"{name}/{column}") for column in columns.split(",") if column}

    def run_count(self) -> int:
        return row_count(self.table("runs"))

    def _lacks(self, group: str) -> bool:
        return group in LATER_GROUPS and group not in self._file

    def meanings(self, frame: str) -> Dict[str, str]:
        with self._reading(frame):
            if self._lacks(frame):
                return {}
            if frame not in self._meanings:
                group = self._file[frame]
                self._meanings[frame] = {name: _plain(group[name].attrs.get("meaning", name))
                                         for name in _plain(group.attrs["columns"]).split(",")}
        return dict(self._meanings[frame])

    def frame(self, name: str, row: int) -> Columns:
        with self._reading(f"the {name} of row {row}"):
            if self._lacks(name):
                return {}
            if name not in self._frames:  # opening a dataset costs more than reading a run from it
                group = self._file[name]
                self._frames[name] = (
                    {key: group[key] for key in _plain(group.attrs["columns"]).split(",")},
                    [group[key][:] for key in ("run_first", "run_count", "run_crc32")])
            datasets, index = self._frames[name]
            first, count, checksum = (int(column[row]) for column in index)
            columns = {key: dataset[first:first + count] for key, dataset in datasets.items()}
            self._verify(checksum, *columns.values())
        return columns

    def curve(self, first: int, count: int, checksum: int) -> Array:
        with self._reading("curve_values"):
            values: Array = self._file["curve_values"][first:first + count]
            self._verify(checksum, values)
        return values
