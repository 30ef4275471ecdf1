"""What each plugin offers, checked, and gathered under names that no two may share."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar, get_args

from surgecheck.calculations.context import Calculation
from surgecheck.calculations.declarations import AXIS_UNITS, CurveSpec, ResultSpec, Scope
from surgecheck.design.case_model import EVENTS
from surgecheck.design.device_elements import DeviceType
from surgecheck.design.keys.design_schema import OWNERS, base_schema, own_keys, own_schema
from surgecheck.design.keys.input_names import ROOTS
from surgecheck.design.loading.plugin_cases import EventType
from surgecheck.documents.schema_publishing import check_schema
from surgecheck.documents.schema_reader import Schema, load_schema
from surgecheck.faults import PLUGIN_FAILURES, Fault, InputError, all_of, failure
from surgecheck.host.extensions import Command, Importer
from surgecheck.host.plugin_loader import Plugins
from surgecheck.report.report_model import ReportFormat

T = TypeVar("T")

HOST = "surgecheck itself"
_ID = re.compile(r"[a-z][a-z0-9_]*\.[a-z][a-z0-9_]*", re.IGNORECASE)


class Register(dict[str, T], Generic[T]):
    """Things of one sort by name, each with the plugin that owns it."""

    def __init__(self, sort: str, reserved: Iterable[str] = ()) -> None:
        super().__init__()
        self._sort = sort
        self.owners = dict.fromkeys(reserved, HOST)

    def add(self, plugin: str, name: str, thing: T) -> None:
        if name in self.owners:
            first, second = (
                o if o == HOST else f"the plugin {o!r}" for o in (self.owners[name], plugin)
            )
            cause = f"{first} and {second} both define the {self._sort} {name!r}"
            raise InputError(Fault(cause, f"Rename it, or pass --disable-plugin {plugin}."))
        self[name], self.owners[name] = thing, plugin


@dataclass
class _Offer:
    calculations: list[Calculation]
    device_types: list[DeviceType]
    events: list[EventType]
    design_keys: Mapping[str, Mapping[str, Schema]]
    materials: list[Path]
    rulesets: list[Path]
    report_formats: list[ReportFormat]
    importers: list[Importer]
    commands: list[Command]


@dataclass
class Offers:
    """All that the plugins in use have declared. One whose declarations are unsound is absent."""

    calculations: list[tuple[str, Calculation]] = field(default_factory=list)
    materials: list[tuple[str, Path]] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.results = Register[ResultSpec | CurveSpec]("result")
        self.device_types = Register[DeviceType]("device type")
        self.events = Register[EventType]("event", EVENTS)
        own = base_schema()["properties"]["cases"]["items"]["properties"]
        self._case_keys = Register[Schema]("case key", own)
        self.keys = {owner: Register[Schema](f"{owner} key", own_keys(owner)) for owner in OWNERS}
        self.keys["design"].owners |= dict.fromkeys(ROOTS, HOST)
        self.rulesets = Register[Path]("ruleset")
        self.formats = Register[ReportFormat]("report format")
        self.format_extensions = Register[ReportFormat]("report extension")
        self.importers = Register[Importer]("importer of")
        self.commands = Register[Command]("command")

    def add(self, plugin: str, offer: _Offer) -> None:
        for calculation in offer.calculations:
            self.calculations.append((plugin, calculation))
            for spec in calculation.gives:
                self.results.add(plugin, spec.id, spec)
        for device_type in offer.device_types:
            self.device_types.add(plugin, device_type.name, device_type)
        for event in offer.events:
            self.events.add(plugin, event.name, event)
            for key, schema in event.keys.items():
                if self._case_keys.get(key) != schema:  # Events may share a key that they agree on.
                    self._case_keys.add(plugin, key, schema)
        for owner, register in self.keys.items():
            for key, schema in offer.design_keys.get(owner, {}).items():
                register.add(plugin, key, schema)
        self.materials += [(plugin, table) for table in offer.materials]
        for ruleset in offer.rulesets:
            self.rulesets.add(plugin, ruleset.stem, ruleset)
        for report_format in offer.report_formats:
            self.formats.add(plugin, report_format.name, report_format)
            for extension in report_format.extensions:
                self.format_extensions.add(plugin, extension.lower(), report_format)
        for importer in offer.importers:
            for extension in importer.extensions:
                self.importers.add(plugin, extension.lower(), importer)
        for command in offer.commands:
            self.commands.add(plugin, command.name, command)


def gather(plugins: Plugins) -> Offers:
    """Ask every plugin. Raises InputError where two claim one name."""
    offers = Offers()
    hooks = {key: plugins.implementations(f"surgecheck_{key}") for key in _Offer.__annotations__}
    for plugin in [name for name in plugins.versions if name not in plugins.absent]:
        asks = {key: found[plugin].function for key, found in hooks.items() if plugin in found}
        try:
            offer = _asked(asks)
        except PLUGIN_FAILURES as error:
            plugins.absent[plugin] = failure(plugin, error)
        else:
            offers.add(plugin, offer)
    return offers


def _asked(asks: Mapping[str, Callable[[], Any]]) -> _Offer:
    def listed(hook: str, wanted: type[T]) -> list[T]:
        things = asks[hook]() if hook in asks else ()
        if isinstance(things, wanted) or things is None:
            raise TypeError(f"surgecheck_{hook} must return a list of {wanted.__name__}")
        return all_of(things, wanted)

    keys = asks["design_keys"]() if "design_keys" in asks else {}
    offer = _Offer(
        calculations=listed("calculations", Calculation),
        device_types=listed("device_types", DeviceType),
        events=listed("events", EventType),
        design_keys=load_schema(keys) if isinstance(keys, Path) else keys,
        materials=listed("materials", Path),
        rulesets=listed("rulesets", Path),
        report_formats=listed("report_formats", ReportFormat),
        importers=listed("importers", Importer),
        commands=listed("commands", Command),
    )
    for calculation in offer.calculations:
        for spec in calculation.gives:
            _check_result(spec)
    for device_type in offer.device_types:
        _check_device_type(device_type)
    for event in offer.events:
        check_schema({"properties": event.keys}, event.name)
    for owner, keys in offer.design_keys.items():
        if owner not in OWNERS:
            raise ValueError(f"new keys go under one of {', '.join(OWNERS)}, not {owner!r}")
        check_schema({"properties": keys}, owner)
    return offer


def _check_result(spec: ResultSpec | CurveSpec) -> None:
    if not _ID.fullmatch(spec.id) or spec.id.partition(".")[0] in ROOTS:
        raise ValueError(f"the id {spec.id!r} must read plugin.name, and not start as inputs do")
    key, choices = (
        ("scope", get_args(Scope)) if isinstance(spec, ResultSpec) else ("against", AXIS_UNITS)
    )
    if getattr(spec, key) not in choices:
        raise ValueError(f"the `{key}` of {spec.id} must be one of {', '.join(choices)}")
    if isinstance(spec, ResultSpec) and spec.by_gate and spec.subject:
        raise ValueError(f"{spec.id} is `by_gate`, which goes with the scopes design and case")


def _check_device_type(device_type: DeviceType) -> None:
    schema = own_schema(device_type)
    check_schema({"type": "object", **schema}, device_type.name)
    common = base_schema()["properties"]["devices"]["items"]["properties"]
    if taken := [key for key in schema.get("properties", {}) if key in common]:
        raise ValueError(
            f"every device has the key {taken[0]!r}; {device_type.name} may not add it"
        )
