"""Python's data as a message for the worker, which reads it in src/python/messages.ts.

A message is a list of byte strings. The first is JSON, and each of the others holds the numbers
of one array. In the JSON, an object stands for something that JSON lacks: a dict with its order
of keys, a set, a file's text, one of those arrays, or a number that is not finite.
"""

import json
import math
import os
import struct
import sys
from array import array as PackedList
from collections.abc import Hashable, Mapping, Sequence, Set
from dataclasses import dataclass, is_dataclass
from decimal import Decimal
from enum import Enum
from numbers import Integral, Rational
from typing import Any, cast

from ._errors import InputError
from ._fractions import integer_text

LARGEST_EXACT_DOUBLE = 2**53
DEEPEST = 64
HALF_ROUNDINGS = {"float16": 2**-11, "bfloat16": 2**-8}

Chunks = Sequence[bytes | memoryview]


@dataclass
class Encoded:
    """A list that is plain JSON already, and need not be looked through."""

    items: list[Any]


@dataclass
class Text:
    """The contents of a file. A plain text would be taken for a path."""

    contents: str


def is_sparse(value: object) -> bool:
    """Whether this is one of SciPy's sparse matrices or arrays."""
    return hasattr(value, "tocsr")


def is_pandas(value: object) -> bool:
    """Whether this is a Series or a DataFrame."""
    return hasattr(value, "iloc")


def refuse_other_labels(value: Any, name: str) -> None:
    """xarray, Polars and Arrow have labels too, which NumPy would drop."""
    if is_pandas(value) or not hasattr(value, "__array__"):
        return
    indexes = getattr(value, "indexes", {}).values()
    columns = list(getattr(value, "column_names", getattr(value, "columns", [])))
    has_coordinates = any(list(index) != list(range(len(index))) for index in indexes)
    if has_coordinates or columns != [f"column_{k}" for k in range(len(columns))]:
        raise InputError(
            f"{name} is a {type(value).__name__} with labels, and only pandas' labels are read. "
            "Convert it with to_pandas() to have them matched, or with to_numpy() to drop them."
        )


def keyed_by_index(table: Any, name: str) -> dict[Any, Any]:
    """A series or a frame as a dict. Its index names the states, in an order of its own."""
    if not table.index.is_unique:
        raise InputError(f"the index of {name} names a state twice. Keep one row for each.")
    if table.ndim == 2 and not table.columns.is_unique:
        raise InputError(f"{name} has two columns of one name. Keep one of them.")
    return dict(table.to_dict() if table.ndim == 1 else table.to_dict("index"))


def label_text(key: object) -> str:
    """A dict's key as text. The state 7 may be an int, NumPy's integer, an IntEnum or 7.0."""
    if isinstance(key, str):
        return key
    if isinstance(key, tuple):
        items = (f"'{item}'" if isinstance(item, str) else label_text(item) for item in key)
        return f"({', '.join(items)})"
    is_whole = isinstance(key, Integral) or (isinstance(key, float) and key.is_integer())
    return str(int(cast(int, key)) if is_whole and not isinstance(key, bool) else key)


class Message:
    """Gathers the arrays of one message, while its other data is turned into JSON."""

    def __init__(self, doubles: bool = False) -> None:
        """`doubles` is whether a float means its exact value, and not the decimal it prints as."""
        self._doubles = doubles
        self.coarsest_rounding = 0.0
        """That of the narrowest half-precision array so far, or 0."""
        self._arrays: list[memoryview] = []
        # A program that has not imported NumPy holds no arrays, and need not wait for the import.
        self._numpy: Any = sys.modules.get("numpy")

    def chunks(self, body: object) -> Chunks:
        """The bytes to send: the number of parts, the size of each, and then the parts."""
        text = json.dumps(body, check_circular=False).encode()
        sizes = [len(text), *map(len, self._arrays)]
        head = struct.pack(f"<{len(sizes) + 1}d", len(sizes), *sizes)
        return [head + text, *self._arrays]

    def data(self, value: Any, name: str, depth: int = 0) -> object:
        """The value as JSON. `name` is what the caller calls it, for an error."""
        if value is None or isinstance(value, (str, bool)):
            return value
        if isinstance(value, float):
            return value if math.isfinite(value) else {"float": json.dumps(value)}
        if isinstance(value, int):
            return value if abs(value) < LARGEST_EXACT_DOUBLE else integer_text(value)
        if depth > DEEPEST:
            raise InputError(f"{name} is nested over {DEEPEST} deep. Check if it contains itself.")
        if isinstance(value, (list, tuple)):
            return self._list(value, name, depth)
        if isinstance(value, Mapping):
            return self._dict(value, name, depth)
        if isinstance(value, Encoded):
            return value.items
        if isinstance(value, Text):
            return {"text": value.contents}
        if isinstance(value, PackedList) and value.typecode in "id" and value:
            kind = f"{'i' if value.typecode == 'i' else 'f'}{value.itemsize}"
            return self._add(memoryview(value).cast("B"), name, kind, sys.byteorder, [len(value)])
        if isinstance(value, Set):
            return {"set": [self.data(item, name, depth + 1) for item in value]}
        if self._numpy and isinstance(value, self._numpy.ndarray):
            return self._array(value, name, depth)
        return self.data(self._plainer(value, name), name, depth + 1)

    def _list(self, items: Sequence[object], name: str, depth: int) -> object:
        # As an array they keep their type, so a failure can be put down to float32's precision.
        if self._numpy and items and all(type(item) is self._numpy.float32 for item in items):
            return self._array(self._numpy.array(items), name, depth)
        return [self.data(item, name, depth + 1) for item in items]

    def _dict(self, items: Mapping[object, object], name: str, depth: int) -> object:
        entries: dict[str, object] = {}
        for key, item in items.items():
            label = label_text(key)
            if label in entries:
                raise InputError(f"{name} has the key {label} twice, in two types. Keep one.")
            # Most entries are floats, which cannot fail, and naming an entry's place is slow.
            place = name if type(item) is float else f"{name}[{key!r}]"
            entries[label] = self.data(item, place, depth + 1)
        zero_by_default = getattr(items, "default_factory", None) in (float, int)
        return {"dict": list(entries.items()), "zeroByDefault": zero_by_default}

    def _array(self, array: Any, name: str, depth: int) -> object:
        # tolist() gives None for a masked entry, where the bytes hold a number that is not meant.
        is_masked = hasattr(array, "mask") and array.mask.any()
        if is_masked or array.dtype.kind in "OUT" or array.size == 0:
            return self.data(array.tolist(), name, depth + 1)
        if self._is_half(array.dtype):
            array = array.astype(float)
        # numpy.linalg.eig gives every eigenvector as complex numbers if any is complex.
        if array.dtype.kind == "c" and not array.imag.any():
            array = array.real
        if array.ndim == 0:
            return self.data(self._plainer(array[()], name), name, depth + 1)
        if array.dtype.kind not in "biufS":
            raise InputError(f"{name} is an array of {array.dtype}. Give one of real numbers.")
        raw = self._numpy.ascontiguousarray(array).reshape(-1).view("u1").data
        order = "big" if array.dtype.str[0] == ">" else "little"
        return self._add(raw, name, array.dtype.str[1:], order, array.shape)

    def _add(self, raw: memoryview, name: str, kind: str, order: str, shape: object) -> object:
        self._arrays.append(raw)
        layout = {"type": kind, "bigEndian": order == "big", "shape": shape}
        return {"name": name, "array": len(self._arrays), **layout}

    def _is_half(self, dtype: object) -> bool:
        """Such a float means its exact value. It prints with too few digits: 0.15625 as 0.1562."""
        rounding = HALF_ROUNDINGS.get(str(dtype).removeprefix("torch."), 0)
        self.coarsest_rounding = max(self.coarsest_rounding, rounding)
        return rounding > 0

    def _plainer(self, value: Any, name: str) -> object:
        """The same data in a more common type."""
        if isinstance(value, Integral):
            return int(value)
        if isinstance(value, Rational):
            return f"{integer_text(int(value.numerator))}/{integer_text(int(value.denominator))}"
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if isinstance(value, Decimal):
            return str(value)
        if self._numpy and isinstance(value, self._numpy.floating):
            # Like the same number in an array, float32(0.1) is read as one tenth.
            return float(value) if self._is_half(value.dtype) or self._doubles else str(value)
        if self._numpy and isinstance(value, self._numpy.generic):
            return value.item()
        if is_sparse(value):
            return value.toarray()
        if is_pandas(value):
            return keyed_by_index(value, name)
        if hasattr(value, "detach"):
            # NumPy cannot take a PyTorch tensor that is bfloat16, on a GPU or in a gradient.
            tensor = value.detach().cpu()
            return (tensor.double() if self._is_half(tensor.dtype) else tensor).numpy()
        if isinstance(value, Enum) or (is_dataclass(value) and isinstance(value, Hashable)):
            return label_text(value)
        if self._numpy and hasattr(value, "__array__"):
            refuse_other_labels(value, name)
            return self._numpy.asarray(value)
        if isinstance(value, Sequence) and not isinstance(value, bytes | bytearray):
            return list(value)
        raise InputError(
            f"{name} holds an object of the class {type(value).__name__}. "
            "Give numbers, names, lists, dicts or arrays."
        )
