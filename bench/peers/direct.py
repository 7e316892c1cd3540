"""The direct solvers' side of the benchmark: direct.py make|solve|check KIND SIZE RUNS FOLDER. It prints JSON."""
import json
import resource
import sys
import time

import numpy as np
import scipy.io
import scipy.linalg as la
import scipy.sparse as sp
from scipy.sparse.linalg import splu

command, kind, size, repeats, folder = sys.argv[1:]
ORDERINGS = ["COLAMD", "MMD_AT_PLUS_A"]


def make():
    random = np.random.default_rng(1)
    if kind == "sherman3":
        A, B = scipy.io.mmread(size).tocsc(), sp.diags([-1, 4, -2], [-1, 0, 1], (8, 8)).toarray()
        return {"A": A, "B": B, "C": A @ np.ones((A.shape[0], 8)) + np.ones((A.shape[0], 8)) @ B}
    n = int(size)
    if kind == "laplacian":
        T = (n + 1) ** 2 * sp.diags([-1, 2, -1], [-1, 0, 1], (n, n))
        B = [[4, 1, 0.5, -1, 2, 0.25], [-3, 5, 1, 0.5, -1, 1], [1, -0.5, 6, 2, 0.5, -2],
             [0.5, 1, -4, 7, 1, 0.5], [-1, 2, 0.5, -1, 8, 1], [2, -1, 1, 0.5, 3, 9]]
        return {"A": sp.kronsum(T, T, "csc"), "B": np.array(B), "C": random.random((n * n, 6))}
    A, B, C, D, E, F = random.standard_normal((6, n, n)) / np.sqrt(n)
    I = np.eye(n)
    return {
        "sylvester": lambda: {"A": A, "B": B, "C": C},
        "symmetric": lambda: {"A": A + A.T, "B": B + B.T, "C": C},
        "complex": lambda: {"A": A + 1j * D, "B": B + 1j * E, "C": C + 1j * F},
        "lyapunov": lambda: {"A": A - 1.5 * I, "C": C + C.T},
        "stein": lambda: {"A": 0.8 * A, "C": C + C.T},
        "generalized": lambda: {"A": A, "E": E, "C": C + C.T},
    }[kind]()


def left_side(X, A, C, B=None, E=None):
    if kind == "lyapunov":
        return A @ X + X @ A.T
    if kind == "stein":
        return X - A @ X @ A.T
    return A @ X @ E.T + E @ X @ A.T if kind == "generalized" else A @ X + X @ B


def shifted_solves(A, B, C, ordering):
    """One sparse LU for each real eigenvalue of B and each conjugate pair, through B's eigenvectors."""
    values, vectors = la.eig(B)
    Y = C @ vectors
    for j, value in enumerate(values):
        if value.imag < 0:
            Y[:, j] = Y[:, j - 1].conj()
            continue
        shift, column = (value, Y[:, j]) if value.imag else (value.real, Y[:, j].real.copy())
        Y[:, j] = splu(A + shift * sp.identity(A.shape[0], format="csc"), permc_spec=ordering).solve(column)
    return (Y @ la.inv(vectors)).real


def solvers(A, C, B=None, E=None):
    if sp.issparse(A):
        return [lambda ordering=ordering: shifted_solves(A, B, C, ordering) for ordering in ORDERINGS]
    if kind == "lyapunov":
        return [lambda: la.solve_continuous_lyapunov(A, C)]
    return [lambda: la.solve_discrete_lyapunov(A, C) if kind == "stein" else la.solve_sylvester(A, B, C)]


def residual(X, data):
    return la.norm(left_side(X, **data) - data["C"]) / la.norm(data["C"])


if command == "make":
    scipy.io.savemat(f"{folder}/data.mat", data := make())
    print(json.dumps(list(data)))
    sys.exit()

data = {name: value for name, value in scipy.io.loadmat(f"{folder}/data.mat").items() if name[0] != "_"}
if command == "check":
    print(json.dumps(residual(np.load(f"{folder}/X.npy"), data)))
    sys.exit()

runs = []
for solve in solvers(**data) * int(repeats):
    start = time.perf_counter()
    X = solve()
    runs.append((time.perf_counter() - start, residual(X, data)))
seconds, error = min(runs)
print(json.dumps({"seconds": seconds, "residual": error, "peakBytes": 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss}))
