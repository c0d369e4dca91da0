"""Times OpenBLAS's zgemm and SciPy's svds, and prints them with the two QDK times that it is given."""
import json
import statistics
import sys
import timeit

import numpy as np
from scipy.linalg.blas import zgemm
from scipy.sparse.linalg import svds
from threadpoolctl import threadpool_info


def seconds(work, repeat):
    work()
    return statistics.median(timeit.repeat(work, number=1, repeat=repeat))


def leading_values(n=4096):
    index = np.arange(n)
    return svds(np.exp(-8 * ((index[:, None] - 0.9 * index) / n) ** 2), k=6)


random = np.random.default_rng(0)
a, b, c = (np.asfortranarray(random.random((512, 512)) + 1j * random.random((512, 512))) for _ in range(3))
print(json.dumps({
    "random": float(sys.argv[1]),
    "exponential": float(sys.argv[2]),
    "zgemm": seconds(lambda: zgemm(1, a, b, c=c, overwrite_c=True), 101),
    "svds": seconds(leading_values, 7),
    "kernel": next(library["architecture"] for library in threadpool_info() if library["internal_api"] == "openblas"),
}))
