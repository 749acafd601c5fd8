#!/bin/sh
# Writes this fixture again, with NumPy.
cd "$(dirname "$0")" || exit
/usr/bin/python3 - <<'END'
import numpy as np

a = np.array([[1, -2, 3], [4, 5, 6]])
np.savez_compressed(
    "numpy.npz", double=a / 2, single=np.float32(a / 2), big=(a / 2).astype(">f8"), columns=np.asfortranarray(a / 2),
    mixed=a + 1j, mixed_single=np.complex64(a + 1j), signed=np.int16(a), unsigned=np.uint8([200]), scalar=0.25, empty=[], text="no")
END
