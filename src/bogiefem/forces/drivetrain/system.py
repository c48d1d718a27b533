"""Inertias and torsional springs on one axis, free at every end, and their natural modes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np


@dataclass(frozen=True)
class Spring:
    ends: tuple[str, str]
    in_series: tuple[float, ...]  # N·m/rad

    @property
    def stiffness(self) -> float:
        """[N·m/rad]"""
        first, *others = self.in_series
        return 1 / sum(1 / part for part in self.in_series) if others else first

    def far_end(self, mass: str) -> str:
        return self.ends[1] if self.ends[0] == mass else self.ends[0]


@dataclass(frozen=True)
class Mode:
    frequency: float  # Hz
    shape: dict[str, float]  # the largest amplitude is +1

    def twist(self, spring: Spring) -> float:
        return self.shape[spring.ends[0]] - self.shape[spring.ends[1]]

    def node(self, spring: Spring) -> float | None:
        """Where the spring stands still, as a share of the way from its first end."""
        first, second = (self.shape[end] for end in spring.ends)
        return first / (first - second) if first * second < 0 else None


def group_of(mass: str, groups: Mapping[str, Sequence[str]]) -> str:
    """The name that a mass goes by once the groups are merged."""
    return next((name for name, members in groups.items() if mass in members), mass)


@dataclass(frozen=True)
class System:
    inertias: dict[str, float]  # kg·m²
    springs: dict[str, Spring]

    def merged(self, groups: Mapping[str, Sequence[str]]) -> "System":
        """Each group becomes one mass, and the springs within it rigid."""
        inertias: dict[str, float] = {}
        for mass, inertia in self.inertias.items():
            name = group_of(mass, groups)
            inertias[name] = inertias.get(name, 0) + inertia
        springs = {}
        for name, spring in self.springs.items():
            first, second = (group_of(end, groups) for end in spring.ends)
            if first != second:
                springs[name] = replace(spring, ends=(first, second))
        return System(inertias, springs)

    def without(self, mass: str) -> "System":
        """The mass is left out, and its two springs act in series. A dead end is dropped."""
        own = self.springs_at(mass)
        if len(own) > 2:
            raise ValueError(f"'{mass}' joins {len(own)} shafts, so it cannot be neglected")
        springs = {name: spring for name, spring in self.springs.items() if name not in own}
        if len({spring.far_end(mass) for spring in own.values()}) == 2:
            first, second = own.values()
            ends = first.far_end(mass), second.far_end(mass)
            springs = {"+".join(own): Spring(ends, first.in_series + second.in_series)} | springs
        return System({name: j for name, j in self.inertias.items() if name != mass}, springs)

    def springs_at(self, mass: str) -> dict[str, Spring]:
        return {name: spring for name, spring in self.springs.items() if mass in spring.ends}

    def tour(self) -> list[str]:
        """A walk from the first mass along every spring that it can reach, and back."""
        path, unvisited = [], set(self.springs)
        trail = [next(iter(self.inertias))]
        while trail:
            path.append(here := trail[-1])
            onward = next((name for name in self.springs_at(here) if name in unvisited), None)
            if onward is None:
                trail.pop()
            else:
                unvisited.remove(onward)
                trail.append(self.springs[onward].far_end(here))
        return path

    def modes(self) -> tuple[Mode, ...]:
        """In rising order, without the rigid rotation at 0 Hz.

        With B the twists of the springs, the singular values of √k·B/√J are the circular
        frequencies. Unlike their squares, they stay exact beside a nearly rigid spring.
        """
        masses = list(self.inertias)
        root_inertias = np.sqrt(list(self.inertias.values()))
        twists = np.zeros((len(self.springs), len(masses)))
        for row, spring in zip(twists, self.springs.values(), strict=True):
            root = math.sqrt(spring.stiffness)
            row[[masses.index(end) for end in spring.ends]] = root, -root
        _, circular, vectors = np.linalg.svd(twists / root_inertias)
        modes = []
        for index in reversed(range(len(masses) - 1)):
            shape = vectors[index] / root_inertias
            shape = np.round(shape / shape[np.abs(shape).argmax()], 12) + 0.0
            amplitudes = dict(zip(masses, shape.tolist(), strict=True))
            modes.append(Mode(float(circular[index]) / math.tau, amplitudes))
        return tuple(modes)
