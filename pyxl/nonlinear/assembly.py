"""From the model's arrays to what the solver works on."""

import numpy as np
from scipy import sparse

from pyxl.calc import Array
from pyxl.nonlinear.elements import ElementStates, deform, start
from pyxl.nonlinear.laws import MEMORY
from pyxl.nonlinear.model import ELASTIC, PIN, PIN_STIFFNESS, FibreModel
from pyxl.structure.constraints import expansion
from pyxl.structure.frame import UZ, Diaphragm, Frame

# Each element's basic deformations, then the sway of its chord along axes 2 and 3.
ROWS = 8


def _to_nodes(model: FibreModel) -> sparse.csr_array:
    diaphragms = [
        Diaphragm(tuple(np.flatnonzero(model.floor == k).tolist()), (x, y))
        for k, (x, y) in enumerate(model.centres)
    ]
    supports = {
        int(node): tuple(np.flatnonzero(model.held[node]).tolist())
        for node in np.flatnonzero(model.held.any(axis=1))
    }
    return expansion(Frame(model.nodes, (), supports, diaphragms))[0]


def compatibility(model: FibreModel) -> tuple[sparse.csr_array, Array]:
    """Deformations from the free movements, the floors' first; and the gravity load on those."""
    count, length, (near, far) = len(model.ends), model.lengths[:, None], model.rigid.T
    local = np.zeros((count, ROWS, 12))
    local[:, 0, [0, 6]] = local[:, 5, [3, 9]] = local[:, 6, [1, 7]] = local[:, 7, [2, 8]] = (-1, 1)
    local[:, 6, 5], local[:, 6, 11], local[:, 7, 4], local[:, 7, 10] = -near, -far, near, far
    for row, turn, sway, sign in ((1, 5, 6, -1), (2, 11, 6, -1), (3, 4, 7, 1), (4, 10, 7, 1)):
        local[:, row] = np.eye(12)[turn] + sign * local[:, sway] / length
    values = (local.reshape(count, -1, 3) @ model.axes).reshape(count, ROWS, 12)
    freedoms = (6 * model.ends[:, :, None] + np.arange(6)).reshape(count, 1, 12)
    rows, columns = np.broadcast_arrays(np.arange(count * ROWS).reshape(count, ROWS, 1), freedoms)
    whole = sparse.csr_array(
        (values.ravel(), (rows.ravel(), columns.ravel())), shape=(count * ROWS, 6 * len(model.nodes))
    )
    loads = model.loads.copy()
    for end, arms in enumerate((near, -far)):
        reaction = -np.outer(model.uniform * model.lengths / 2, np.eye(3)[UZ])
        np.add.at(
            loads,
            model.ends[:, end],
            np.hstack([reaction, np.cross(arms[:, None] * model.axes[:, 0], reaction)]),
        )
    expand = _to_nodes(model)
    matrix = (whole @ expand).tocsr()
    matrix.data[np.abs(matrix.data) < 1e-12] = 0.0
    matrix.eliminate_zeros()
    return matrix, expand.T @ loads.ravel()


def _elastic_part(model: FibreModel) -> tuple[Array, Array]:
    """Its flexibility, with the shear of the whole length, and its end rotations under the uniform load."""
    length, at, (ea, ei3, ei2, _, ga2, ga3) = model.lengths, model.stations, model.elastic.T
    weights = model.weights * length[:, None]
    bending = weights * ((model.sections == ELASTIC) + (model.sections == PIN) / PIN_STIFFNESS)
    shares = np.stack([at - 1, at], axis=-1)
    bent = np.einsum("ep,epi,epj->eij", bending, shares, shares)
    flexibility, sag = np.zeros((len(length), 5, 5)), np.zeros((len(length), 5))
    flexibility[:, 0, 0] = (weights * (model.sections < 0)).sum(axis=1) / ea
    for rows, flexural, shear in ((slice(1, 3), ei3, ga2), (slice(3, 5), ei2, ga3)):
        flexibility[:, rows, rows] = bent / flexural[:, None, None] + (1 / (shear * length))[:, None, None]
    sag[:, 1:3] = (
        np.einsum("ep,epi->ei", bending * at * (1 - at), shares)
        * (model.uniform * length**2 / 2 / ei3)[:, None]
    )
    return flexibility, sag


def new_members(model: FibreModel) -> ElementStates:
    """Unloaded, with their initial stiffness."""
    (element, point), count = model.hinges.T, len(model.ends)
    section = model.sections[element, point]
    fibres = np.hstack([model.fibres[:, :3], model.materials[model.fibres[:, 3].astype(int)]])
    ranges, gauges = (
        np.column_stack([each[section], each[section + 1]]) for each in (model.fibres_from, model.gauges_from)
    )
    remembered = np.append(0, np.cumsum(np.array(MEMORY)[fibres[:, 3].astype(int)]))
    sizes = np.diff(remembered[ranges]).ravel()
    starts = 2 * (np.cumsum(sizes) - sizes)
    reaches = np.array([np.abs(fibres[low:high, :2]).max(axis=0) for low, high in ranges]).reshape(-1, 2)
    flexibility, sag = _elastic_part(model)
    members = ElementStates(
        first=np.searchsorted(element, np.arange(count + 1)),
        truss=model.truss.astype(float),
        flexibility=flexibility,
        sag=sag,
        forces=np.zeros((count, ROWS)),
        stiffness=np.zeros((count, ROWS, ROWS)),
        place=np.column_stack(
            [model.stations[element, point], model.weights[element, point] * model.lengths[element], reaches]
        ),
        fibre_range=ranges,
        gauge_range=gauges,
        history=np.column_stack([starts, starts + sizes]),
        moved=np.zeros(len(element)),
        asked=np.zeros((len(element), 12)),
        reached=np.full((len(element), 3), -1.0),
        fibres=fibres,
        gauges=np.ascontiguousarray(model.gauges),
        state=np.zeros(2 * sizes.sum()),
    )
    members.stiffness[:, 5, 5] = ~model.truss * model.elastic[:, 3] / model.lengths
    start(members)
    deform(members, np.zeros((count, ROWS)), 0.0, True)
    return members
