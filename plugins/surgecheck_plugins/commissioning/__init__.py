"""Commissioning: a plant's records laid over its simulation, and the design fitted to them."""

from __future__ import annotations

from collections.abc import Iterable

from surgecheck import Command, hookimpl

__all__: list[str] = []
SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_commands() -> Iterable[Command]:
    from surgecheck_plugins.commissioning.commands import compare, histories

    return [Command(name="compare", run=compare), Command(name="histories", run=histories)]
