"""Names for the kinds of array that pass between modules."""

import numpy as np
from numpy.typing import NDArray

Codes = NDArray[np.uint8]  # bases A=0 C=1 G=2 T=3 unknown=4, or IUPAC letters as sets of them
Words = NDArray[np.uint64]  # two bits a base, the first base highest
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
