"""Assembles on a saved mesh with scikit-fem: assemble.py STEM 2|3, for P2 triangles or P1 tetrahedra."""
import sys

import numpy as np
from skfem import Basis, BilinearForm, ElementTetP1, ElementTriP2, MeshTet, MeshTri
from skfem.helpers import dot, grad
from skfem.models.poisson import laplace, unit_load

from common import load, report, timed

dimension = int(sys.argv[2])
Mesh, element, degree = (MeshTri, ElementTriP2(), 2) if dimension == 2 else (MeshTet, ElementTetP1(), 1)
points = load("coordinates", "f8").reshape(-1, dimension).T.copy()
mesh = Mesh(points, load("cells", "i4").reshape(-1, dimension + 1).T.copy())


@BilinearForm
def written(u, v, w):
    return w.conductivity * dot(grad(u), grad(v)) + (w.x[0] * grad(u)[0] + u) * v


def poisson(basis):
    return laplace.assemble(basis), unit_load.assemble(basis)


def first(given):
    basis = Basis(given, element, intorder=degree)  # the lowest order that is exact, which is below the default
    return basis, poisson(basis)


def transport(basis):
    x = basis.global_coordinates().value
    return written.assemble(basis, conductivity=1 + x[0] * x[1]), unit_load.assemble(basis)


def probe(basis, system):
    """v'(A u - b) for two interpolated functions, which does not depend on how the nodes are numbered."""
    x, y = basis.doflocs[:2]
    return float(np.cos(x + 2 * y) @ (system[0] @ np.sin(3 * x + y) - system[1]))


first_seconds, (basis, system) = timed(lambda: first(mesh))
again_seconds, _ = timed(lambda: poisson(basis), 3)
other = Mesh(mesh.p.copy(), mesh.t.copy())
warm_seconds, _ = timed(lambda: first(other))
richer = Basis(mesh, element, intorder=2 * degree)  # the default
default_seconds, _ = timed(lambda: poisson(richer), 3)
written_seconds, written_system = timed(lambda: transport(richer), 3)
report(
    first=first_seconds,
    warm=warm_seconds,
    again=again_seconds,
    againByDefault=default_seconds,
    written=written_seconds,
    probe=probe(basis, system),
    writtenProbe=probe(richer, written_system),
)
