"""The plugins' offers, put together as the reader of designs needs them."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from surgecheck.calculations.ledger import Unavailable
from surgecheck.design.completion.materials import Materials, read_table
from surgecheck.design.design_model import Design, Device
from surgecheck.design.device_elements import DeviceType, Element
from surgecheck.design.keys.design_schema import compose
from surgecheck.design.loading.catalogue import Catalogue
from surgecheck.design.one_line_guard import guarded, setback
from surgecheck.documents.schema_reader import Schema, fold
from surgecheck.faults import PLUGIN_FAILURES, InputError, failure
from surgecheck.host.plugin_loader import Plugins, call
from surgecheck.host.plugin_offers import Offers, Register


def design_schema(plugins: Plugins, offers: Offers) -> Schema:
    events = {name: event.keys for name, event in offers.events.items()}
    return compose(_device_types(plugins, offers), offers.keys, events)


def catalogue(plugins: Plugins, offers: Offers) -> Catalogue:
    def by_plugin(hook: str) -> dict[str, Callable[[Any], Any]]:
        found = plugins.implementations(hook)
        return {plugin: functools.partial(call, found[plugin]) for plugin in found}

    def on_design(hook: str) -> dict[str, Callable[[Any], Any]]:
        return {name: _guarded(plugins, name, ask) for name, ask in by_plugin(hook).items()}

    return Catalogue(
        schema=design_schema(plugins, offers),
        device_types=_device_types(plugins, offers),
        owners=offers.device_types.owners,
        materials=_materials(offers),
        defaults=by_plugin("surgecheck_defaults"),
        faults=on_design("surgecheck_design_faults"),
        load_cases=on_design("surgecheck_load_cases"),
        events={name: (offers.events.owners[name], each) for name, each in offers.events.items()},
    )


def _guarded(plugins: Plugins, plugin: str, ask: Callable[..., Any]) -> Callable[..., Any]:
    plants = getattr(plugins.manager.get_plugin(plugin), "SURGECHECK_PLANTS", False)
    return ask if plugin in for_networks(plugins) else guarded(plugin, plants, ask)


def for_networks(plugins: Plugins) -> set[str]:
    """The plugins that declare themselves right on any waterway."""
    named = plugins.manager.list_name_plugin()
    return {name for name, plugin in named if getattr(plugin, "SURGECHECK_NETWORKS", False)}


def _device_types(plugins: Plugins, offers: Offers) -> dict[str, DeviceType]:
    """A device named after an absent plugin still loads, and makes the simulation unknown."""
    types = {
        name: DeviceType(
            name=name,
            meaning=reason,
            schema={"additionalProperties": True},
            elements=functools.partial(_no_elements, reason),
            protects=False,
        )
        for name, reason in plugins.absent.items()
    }
    for name, device_type in offers.device_types.items():
        plugin = offers.device_types.owners[name]
        elements = _guarded(plugins, plugin, device_type.elements)
        types[name] = replace(
            device_type,
            elements=functools.partial(_elements, plugin, elements),
            faults=device_type.faults and _guarded(plugins, plugin, device_type.faults),
        )
    return types


def _no_elements(reason: str, design: Design, device: Device) -> Sequence[Element]:
    raise Unavailable(f"{device.name!r} cannot be simulated. {reason}")


def _elements(
    plugin: str, ask: Callable[..., Sequence[Element]], design: Design, device: Device
) -> Sequence[Element]:
    """Lays a failure at the door of the device's plugin, and not at the solver's."""
    if plugin in design.failed:
        return _no_elements(design.failed[plugin], design, device)
    try:
        elements = tuple(ask(design, device))
        if strays := [thing for thing in elements if not isinstance(thing, Element)]:
            raise TypeError(f"{type(strays[0]).__name__} is no element")
    except (InputError, Unavailable):
        raise
    except PLUGIN_FAILURES as error:
        return _no_elements(setback(plugin, error), design, device)
    return elements


def _materials(offers: Offers) -> Materials:
    register = Register[Mapping[str, Any]]("material")
    for plugin, table in offers.materials:
        try:
            rows = read_table(table)
        except InputError as error:
            offers.failures.append(failure(plugin, error))
            continue
        for row in rows:
            for name in dict.fromkeys(map(fold, (row["name"], *row.get("aliases", ())))):
                register.add(plugin, name, row)
    return register
