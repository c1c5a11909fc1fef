"""Seeded buildings that follow no orthogonal grid, as the content of a workbook."""

from collections import defaultdict
from itertools import product

import numpy as np
import shapely

from tests.workbooks import small

# From the foundation up. "towers" is a floor without its middle bays, and "roof" has ring beams alone.
_STACKS = (
    ("sloof", "floor", "roof"),
    ("basement", "floor", "penthouse"),
    ("mezzanine", "floor"),
    ("floor", "towers"),
    ("sloof", "floor", "penthouse"),
    ("basement", "mezzanine", "floor"),
    ("floor", "roof"),
    ("floor", "towers", "towers"),
    ("sloof", "mezzanine", "roof"),
    ("basement", "floor", "towers"),
)
_PART_FLOORS = {
    "mezzanine": ["A/1 B/1 B/2 A/2"],
    "penthouse": ["C/1 D/1 D/2 C/2"],
    "towers": ["A/1 B/1 B/2 B/3 A/3 A/2", "C/1 D/1 D/2 D/3 C/3 C/2"],
}


def _unit(degrees):
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


class SkewedPlan:
    """Three bays by two: skewed, radial, or square with a wing at an angle.

    `at` has each named point and `slab_areas` each storey's slab, both worked out here and not by pyxl.
    """

    def __init__(self, seed):
        self.seed, self.rng, self.rows, self.at = seed, np.random.default_rng(seed), defaultdict(list), {}
        self.levels = {f"L{k + 1}": kind for k, kind in enumerate(_STACKS[seed % len(_STACKS)])}
        self.slab_areas = dict.fromkeys(self.levels, 0.0)
        self.outline, self.moved = "A/1 B/1 C/1 D/1 D/2 D/3 C/3 B/3 A/3 A/2", seed % 2 == 1
        (self._skewed_grid, self._radial_grid, self._grid_with_wing)[seed % 3]()
        self._name_points()
        for name, kind in self.levels.items():
            height = self._between(1.0, 1.6) if kind == "sloof" else self._between(2.9, 4.2)
            typed = kind if kind in ("basement", "mezzanine", "penthouse") else None
            self._add("storeys", name=name, height=height, level_kind=typed)
            (self._part_floor if kind in _PART_FLOORS else self._whole_level)(name, kind)
            self._walls_and_braces(name, kind)

    def content(self):
        rng, seed = np.random.default_rng(self.seed), self.seed
        sizes = {"K1": "45/55", "K2": "50/50", "K3": "D550", "B1": "30/55", "B2": "35/70", "BA": "20/40"}
        return small(
            materials=[{"name": "Beton", "strength": 30}, {"name": "Baja", "strength": "BJ 37"}],
            sections=[
                *({"name": name, "size": size, "material": "Beton"} for name, size in sizes.items()),
                {"name": "X1", "size": "pipa 140x6", "material": "Baja"},
            ],
            settings={
                "rigid_zone": float(rng.choice([0, 0.5, 1])),
                "shear_deformation": bool(rng.random() < 0.7),
                "p_delta": bool(rng.random() < 0.6),
                "pinned_base": seed % 7 == 6,
                "live_in_weight": 0.25 * (seed % 4 == 1),
            },
            **self.rows,
        )

    def _between(self, low, high):
        return round(float(self.rng.uniform(low, high)), 2)

    def _add(self, sheet, **row):
        self.rows[sheet].append({key: value for key, value in row.items() if value is not None})

    def _names(self, points):
        """The column at C/2 may stand off the grid, at P."""
        return (points.replace("C/2", "P") if self.moved else points).split()

    def _place(self, sheet, storey, points, **row):
        self._add(sheet, storey_from=storey, points="; ".join(self._names(points)), **row)

    def _area(self, points):
        return shapely.Polygon([self.at[name] for name in self._names(points)]).area

    def _positions(self, count):
        return np.cumsum([0, *(self._between(4.5, 6) for _ in range(count - 1))]).round(2).tolist()

    def _straight_grid(self, letters, digits, slant, origin=None, turn=0.0):
        lines = {}
        for axis, names in (("x", letters), ("y", digits)):
            for name, position in zip(names, self._positions(len(names)), strict=True):
                angle = slant(axis)
                self._add(
                    "grid", axis=axis, name=name, position=position, line_angle=angle, from_point=origin
                )
                normal = _unit(angle + 90 * (axis == "y"))
                lines[name] = normal, position * normal["xy".index(axis)]
        for x, y in product(letters, digits):
            local = np.linalg.solve(*zip(lines[x], lines[y], strict=True))
            self.at[f"{x}/{y}"] = self.at.get(origin, 0) + local @ [_unit(turn), _unit(turn + 90)]

    def _skewed_grid(self):
        lean = {"x": self._between(8, 20), "y": self._between(-6, 6)}
        self._straight_grid("ABCD", "123", lambda axis: lean[axis] + self._between(-3, 3))

    def _radial_grid(self):
        step, first, inner = self._between(16, 22), self._between(10, 50), self._between(13, 16)
        angles = {name: first - k * step for k, name in enumerate("ABCD")}
        radii = {name: inner + each for name, each in zip("123", self._positions(3), strict=True)}
        for name, angle in angles.items():
            self._add("grid", axis="x", name=name, position=0, line_angle=angle)
        for name, radius in radii.items():
            self._add("grid", axis="ring", name=name, position=radius)
        self.at |= {f"{x}/{y}": radii[y] * _unit(90 + angles[x]) for x, y in product(angles, radii)}

    def _grid_with_wing(self):
        self._straight_grid("ABCD", "123", lambda axis: 0.0)
        turn = self._between(-42, -25)
        self._add("points", name="W", x=0, y=0, from_point="D/1", angle=turn)
        self.at["W"] = self.at["D/1"]
        self._straight_grid("EF", "45", lambda axis: 0.0, "W", turn)
        self.outline = self.outline.replace("D/1 D/2", "D/1 F/4 F/5 E/5 D/2")

    def _name_points(self):
        """Typed to the millimetre, and so a little off the lines that they are meant to lie on."""

        def name(point, start, end, share, aside=0.0):
            first, last = (self.at[self._names(each)[0]] for each in (start, end))
            dx, dy = (last - first) / np.linalg.norm(last - first)
            self.at[point] = (first + share * (last - first) + aside * np.array([-dy, dx])).round(3)
            self._add("points", name=point, x=float(self.at[point][0]), y=float(self.at[point][1]))

        name("P", "B/2", "D/2", self._between(0.54, 0.6), self._between(0.5, 0.9))
        name("Bend", "B/1", "C/1", self._between(0.4, 0.6), -self._between(0.5, 0.8))
        name("Step", "A/1", "B/1", self._between(0.3, 0.45))
        name("Nib", "D/3", "D/2", self._between(0.55, 0.7))
        name("Fin", "D/1", "C/2", self._between(0.4, 0.6))
        name("S1", "A/2", "B/2", self._between(0.35, 0.45))
        name("S2", "A/3", "B/3", self._between(0.58, 0.7))
        for point, share, aside in (("O1", 0.25, 0), ("O2", 0.5, -0.9), ("O3", 0.72, 0), ("O4", 0.5, 1.1)):
            name(point, "B/2", "C/3", share, aside)

    def _slab(self, storey, points, thickness=130):
        self._place("slabs", storey, points, thickness=thickness, material="Beton")
        self.slab_areas[storey] += self._area(points) * (-1 if thickness == "-" else 1)

    def _floor_load(self, storey):
        use = "roof" if storey == list(self.levels)[-1] else "office"
        self._add("floor_loads", storey_from=storey, use=use, dead_area=self._between(1, 2), partitions=False)

    def _columns(self, storey):
        self._add("columns", section="K1", storey_from=storey, angle=15 * (self.seed % 5))
        self._place("columns", storey, "B/1 D/3", section="K3")
        if self.moved:
            self._add("columns", section="-", storey_from=storey, x_from="C", y_from="2")
            self._add("members", member="column", section="K2", storey_from=storey, start="P", angle=25)

    def _whole_level(self, storey, kind):
        outline = self.outline
        self._columns(storey)
        self._add("beams", section="B1", storey_from=storey)
        if "W" in self.at:
            self._place("beams", storey, "D/2 E/5", section="B1")
        if self.moved:
            self._add("beams", section="-", storey_from=storey, x_from="C")
            self._add(
                "beams", section="-", storey_from=storey, x_from="B", x_to="D", y_from="2", direction="x"
            )
            for end in ("B/2", "D/2", "C/1", "C/3"):
                self._add("members", member="beam", section="B1", storey_from=storey, start="P", end=end)
        if self.seed % 4 < 2 and kind != "basement":
            self._place("beams", storey, "B/1 C/1", section="-")
            self._place("beams", storey, "B/1 Bend C/1", section="B2")
            outline = outline.replace("B/1", "B/1 Bend")
        if self.seed % 4 in (1, 2):
            self._place("beams", storey, "A/1 Step", section="B2")
        if kind == "roof":
            roof = {"roof_dead": 0.4, "pitch": self._between(10, 30), "overhang": self._between(0.3, 0.9)}
            trusses = ("both", "x", "y")[self.seed // 2 % 3]
            self._add("roofs", name="Atap", storey_from=storey, trusses=trusses, **roof)
            return
        self._place("line_loads", storey, "A/2 A/1 B/1", name="Dinding", dead_line=7.5, live_line=0.5)
        if kind == "sloof":
            return
        self._place("beams", storey, "S1 S2", section="BA", ends=("rigid", "pinned")[self.seed // 2 % 2])
        self._slab(storey, outline)
        if self.seed % 5 != 0:
            self._slab(storey, "O1 O2 O3 O4", "-")
        self._floor_load(storey)
        self._place("equipment", storey, "C/2 D/2 C/3", name="Tandon", dead_weight=30, live_weight=10)

    def _part_floor(self, storey, kind):
        if kind == "mezzanine":
            self._columns(storey)
        for outline in _PART_FLOORS[kind]:
            if kind != "mezzanine":
                self._place("columns", storey, outline, section="K2", angle=15 * (self.seed % 5))
            self._place("beams", storey, f"{outline} {outline.split()[0]}", section="B1")
            self._slab(storey, outline, 120)
        if kind == "towers":
            self._place("beams", storey, "A/2 B/2", section="B1")
        self._floor_load(storey)

    def _walls_and_braces(self, storey, kind):
        def wall(points, thickness=200):
            self._place("walls", storey, points, thickness=thickness, material="Beton")

        if kind == "basement":
            wall(f"{self.outline} A/1", 250)
        if kind == "penthouse":
            return
        if self.seed % 4 in (0, 3):
            wall("A/2 A/3 B/3" + " B/2" * (self.seed % 8 > 3))
        if self.seed % 5 in (1, 3):
            wall("D/1 Fin")
        if self.seed % 5 in (2, 3):
            wall("D/3 Nib", 250)
        if self.seed % 4 in (1, 2) and kind != "basement":
            is_in_wing = "W" in self.at and "towers" not in self.levels.values()
            self._place("braces", storey, "F/4 F/5" if is_in_wing else "C/2 C/3", section="X1")
