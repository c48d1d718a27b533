"""The examples' hand calculations, with some of their [forces] changed."""

import functools

import bogiefem
from bogiefem.pipeline import examples

_path_of = functools.cache(examples.path_of)


def varied(name, **changes):
    """`wagon__tare=1` sets forces.wagon.tare."""
    overrides = {f"forces.{key.replace('__', '.')}": value for key, value in changes.items()}
    return bogiefem.load_study(_path_of(name), overrides)


def sheet_of(name, **changes):
    return bogiefem.calculate(varied(name, **changes))
