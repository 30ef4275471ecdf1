"""What the plugins contribute to the reading of a design."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from surgecheck.design.case_model import LoadCase
from surgecheck.design.completion.materials import Materials
from surgecheck.design.design_model import Default, Design
from surgecheck.design.device_elements import DeviceType
from surgecheck.design.keys.input_names import InputSpec, input_specs
from surgecheck.design.loading.plugin_cases import EventType
from surgecheck.design.loading.source_files import parts_with_files
from surgecheck.documents.schema_reader import Schema
from surgecheck.faults import Fault


@dataclass(frozen=True, kw_only=True)
class Catalogue:
    """The three kinds of function go by plugin. `owners` gives the plugin of each device type.

    `events` holds those that plugins add, each with its plugin.
    """

    schema: Schema
    device_types: Mapping[str, DeviceType]
    owners: Mapping[str, str]
    materials: Materials
    defaults: Mapping[str, Callable[[Mapping[str, Any]], Iterable[Default]]]
    faults: Mapping[str, Callable[[Design], Iterable[Fault]]]
    load_cases: Mapping[str, Callable[[Design], Iterable[LoadCase]]]
    events: Mapping[str, tuple[str, EventType]]

    @functools.cached_property
    def event_keys(self) -> dict[str, Mapping[str, Schema]]:
        return {name: event.keys for name, (_, event) in self.events.items()}

    @functools.cached_property
    def inputs(self) -> dict[str, InputSpec]:
        return input_specs(self.schema)

    @functools.cached_property
    def with_files(self) -> frozenset[int]:
        return parts_with_files(self.schema)

    @functools.cached_property
    def units(self) -> dict[str, str]:
        return {name: spec.unit for name, spec in self.inputs.items()}

    @functools.cached_property
    def kinds(self) -> dict[str, str]:
        return {name: spec.kind for name, spec in self.inputs.items()}
