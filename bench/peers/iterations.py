"""The same iterations in NumPy: iterations.py METHOD STEPS PARAMETER FILE. It prints the best time and the residual."""
import json
import sys
import time

import numpy as np
import scipy.linalg as la
import scipy.sparse as sp

method, steps, parameter, path = sys.argv[1], int(sys.argv[2]), float(sys.argv[3]), sys.argv[4]
problem = json.load(open(path))
M = {name: np.array(value, float) for name, value in problem["matrices"].items() if isinstance(value, list)}
norm = np.linalg.norm


def gradient(A, B, C):
    symmetric = problem.get("unknowns", {}).get("X", {}).get("structure") == "symmetric"
    X, R, At, Bt = np.zeros_like(C), C, A.T, B.T
    for _ in range(steps):
        G = At @ R + R @ Bt
        X += parameter / 2 * (G + G.T) if symmetric else parameter * G
        R = C - A @ X - X @ B
        residual = norm(R)
    return residual / norm(C)


def bicgstab(A, B, C):
    X, R, P, rho = np.zeros_like(C), C.copy(), C.copy(), np.vdot(C, C)
    for _ in range(steps):
        V = A @ P + P @ B
        alpha = rho / np.vdot(C, V)
        S = R - alpha * V
        T = A @ S + S @ B
        omega = np.vdot(T, S) / np.vdot(T, T)
        X += alpha * P + omega * S
        R = S - omega * T
        previous, rho = rho, np.vdot(C, R)
        P = R + rho / previous * alpha / omega * (P - omega * V)
        norm(R)
    return norm(C - A @ X - X @ B) / norm(C)


def inner_solvers(A, B):
    (a, U), (b, V) = la.eigh((A + A.T) / 2), la.eigh((B + B.T) / 2)
    (c, P), (d, Q) = la.eigh((A - A.T) / 2j), la.eigh((B - B.T) / 2j)
    first, second = a[:, None] + b + 2 * parameter, 1j * (c[:, None] + d) + 2 * parameter
    Ph, Qh = P.conj().T.copy(), Q.conj().T.copy()
    # NumPy does not hand a strided view, as `.real` is, to BLAS.
    return (lambda R: U @ (U.T @ R @ V / first) @ V.T), (lambda R: (P @ (Ph @ R @ Q / second) @ Qh).real.copy())


def hss(A, B, C):
    (hermitian, skew), X, R = inner_solvers(A, B), np.zeros_like(C), C
    for _ in range(steps):
        X += 4 * parameter * skew(hermitian(R))
        R = C - A @ X - X @ B
        residual = norm(R)
    return residual / norm(C)


def mrhss(A, B, C):
    (hermitian, skew), X, R = inner_solvers(A, B), np.zeros_like(C), C.copy()
    D = hermitian(R)
    for _ in range(steps):
        W = A @ D + D @ B
        beta = np.vdot(W, R) / np.vdot(W, W)
        X += beta * D
        R -= beta * W
        E, V = skew(R), hermitian(R)
        W = A @ E + E @ B
        U = hermitian(W)
        gamma = np.vdot(U, V) / np.vdot(U, U)
        X += gamma * E
        R -= gamma * W
        D = V - gamma * U
        norm(R)
    return norm(C - A @ X - X @ B) / norm(C)


def mcg():
    """Yan and Ma's three equations in three bisymmetric unknowns; equation i transposes unknown i."""
    terms = [[(M[f"{left}{i}"], M[f"{right}{i}"]) for left, right in ("AB", "CD", "EF")] for i in (1, 2, 3)]
    G = np.array([M[f"G{i}"] for i in (1, 2, 3)])

    def apply(X):
        return np.array([sum(a @ (X[u].T if u == i else X[u]) @ b for u, (a, b) in enumerate(terms[i])) for i in range(3)])

    def adjoint(R):
        S = np.array([sum(terms[i][u][0].T @ R[i] @ terms[i][u][1].T for i in range(3)) for u in range(3)])
        S = S + S.transpose(0, 2, 1)
        return (S + S[:, ::-1, ::-1]) / 4

    X, R = np.zeros_like(G), G.copy()
    P, rho = adjoint(R), np.vdot(R, R)
    for _ in range(steps):
        alpha = rho / np.vdot(P, P)
        X += alpha * P
        R -= alpha * apply(P)
        previous, rho = rho, np.vdot(R, R)
        P = adjoint(R) + rho / previous * P
    return norm(G - apply(X)) / norm(G)


if method == "mcg":
    variants = [mcg] * 20
else:
    iterate = {"gi-opt": gradient, "bicgstab": bicgstab, "hss": hss, "mrhss": mrhss}[method]
    storages = [np.asarray, sp.csr_matrix] if iterate in (gradient, bicgstab) and len(M["A"]) > 50 else [np.asarray]
    variants = [lambda store=store: iterate(store(M["A"]), store(M["B"]), M["C"]) for store in storages]

runs = []
for run in variants * 3:
    start = time.perf_counter()
    residual = run()
    runs.append((time.perf_counter() - start, residual))
print(json.dumps(dict(zip(("seconds", "residual"), min(runs)))))
