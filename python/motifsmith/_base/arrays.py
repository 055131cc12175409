"""The kinds of array that pass between modules."""

from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike as ArrayLike
    from numpy.typing import NDArray as NDArray
else:  # numpy.typing is slow to import
    ArrayLike = Any
    NDArray = np.ndarray[Any, np.dtype[TypeVar("Scalar")]]

Codes = NDArray[np.uint8]  # bases A=0 C=1 G=2 T=3 unknown=4, or IUPAC letters as sets of them
Words = NDArray[np.uint64]  # two bits a base, the first base highest
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Scores = NDArray[np.float32]  # log odds, as kernels give them
Flags = NDArray[np.bool_]

Array = TypeVar("Array", bound=NDArray[Any])


def frozen(array: Array) -> Array:
    """Return a view that cannot be made writeable, of an array that the caller then lets go."""
    return np.asarray(array.data.toreadonly())  # type: ignore[return-value]


def frozen_copy(array: Array) -> Array:
    """Kernels trust what was checked once, so it must not change. Frozen ones are not copied."""
    owner: object = array
    while isinstance(owner, np.ndarray):
        owner = owner.base
    is_frozen = isinstance(owner, memoryview) and owner.readonly and array.flags.c_contiguous
    return array if is_frozen else frozen(array.copy())


def as_floats(values: Any, max_rows: int) -> Floats:
    """Return a user's numbers as a new array, or an empty one if they are anything else."""
    try:
        if len(values) <= max_rows and np.asarray(values).dtype.kind != "c":
            return np.array(values, float)
    except (TypeError, ValueError, OverflowError):
        pass
    return np.empty(0)


def is_vector(value: object, dtype: type) -> bool:
    return type(value) is np.ndarray and value.ndim == 1 and value.dtype == dtype


def evenly_spaced(size: int, count: int) -> Integers:
    count = max(min(size, count), 1)
    return np.arange(count) * size // count


def scattered(size: int, count: int) -> Integers:
    """Steps of the golden ratio are even too, but never in phase with items of one length."""
    return (np.arange(count) * (5**0.5 - 1) / 2 % 1 * size).astype(np.int64)


# NumPy's own `unique` and `median` import its masked arrays, which takes 5% of a short run.


def distinct(values: Array) -> Array:
    """Return the values in order, each once."""
    ordered = np.sort(values)
    return ordered[np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)]]


def median(values: NDArray[Any]) -> float:
    middle = (len(values) - 1) // 2, len(values) // 2
    return float(np.partition(values, middle)[list(middle)].mean())
