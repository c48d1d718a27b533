"""Lets pytest collect studies. Every pytest run loads this module, so it imports nothing more."""

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("bogiefem")
    group.addoption(
        "--bogiefem", action="store_true", help="collect .toml files as studies, a test a check"
    )
    group.addoption(
        "--bogiefem-baseline", metavar="FILE", help="fail only for what is worse than in FILE"
    )
    group.addoption(
        "--bogiefem-output",
        metavar="DIR",
        help="for results with reports (default: pytest's cache)",
    )


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("bogiefem") or config.getoption("bogiefem_baseline"):
        from bogiefem.pipeline.regression.collection import Studies

        config.pluginmanager.register(Studies(config))
