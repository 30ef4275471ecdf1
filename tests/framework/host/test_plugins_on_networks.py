"""The guard on plugins that were written for trees."""

import pytest

import surgecheck
from surgecheck import ResultSpec, calculation
from surgecheck.testing import build_design

NUMBER = ResultSpec(id="old.number", unit="", scope="design", meaning="A number")
PIPE = {"length": "100 m", "diameter": "1 m", "end_elevation": "0 m", "friction_factor": 0.02}
GATE = {"flow": "1 m^3/s", "closing_time": "9 s"}
PUMP = {"name": "pump", "flow": "1 m^3/s", "head": "290 m", "speed": "980 rpm", "efficiency": 0.8}
LOOP = {
    "segments": [PIPE | {"name": "pipe"}, PIPE | {"name": "twin", "after": "intake"}],
    "gate": GATE | {"after": ["pipe", "twin"]},
}
WEIR = {
    "intakes": [{"name": "weir", "level": "300 m", "elevation": "0 m"}],
    "segments": [PIPE | {"name": "pipe"}, PIPE | {"name": "twin", "after": "weir"}],
    "gate": LOOP["gate"],
}
TANK = {"type": "chimney", "name": "tank", "after": "pipe", "diameter": "5 m"}
BROOK = {"devices": [TANK | {"inflow": "0.5 m^3/s"}]}
PUMPED = {"tailwater": {"level": "5 m"}, "pumps": [PUMP | {"after": "pipe"}]}
PUMPED |= {"gate": GATE | {"after": "pipe"}}
SHAPED = {"segments": [PIPE | {"name": "pipe", "shape": "horseshoe"}]}


def found(plugin, keys, read, networks=False):
    @calculation(gives=[NUMBER], plants=True)
    def old(context):
        read(context.design)
        context.give(NUMBER.id, 1.0)

    module = plugin("old", calculations=[old])
    module.SURGECHECK_NETWORKS = networks
    host = surgecheck.Host([module], ["transient"])
    return surgecheck.check(build_design(host=host, **keys), host=host).results


@pytest.mark.parametrize(
    ("keys", "read", "has"),
    [
        (LOOP, lambda design: design.route("gate"), "a loop"),
        (LOOP, lambda design: design.segments[1].after, "a loop"),
        (WEIR, lambda design: design.reservoir.level, "several intakes"),
        (BROOK, lambda design: design.gates_of("pipe"), "a brook"),
        (PUMPED, lambda design: design.gates_of("pipe"), "pumps"),
        (SHAPED, lambda design: design.column("diameter"), "a tunnel that is not round"),
    ],
)
def test_what_holds_only_on_a_tree_stops_a_plugin_that_has_not_said_more(plugin, keys, read, has):
    reason = found(plugin, keys, read).reason(NUMBER.id)
    assert "'old' assumes a tree" in reason and f"this design has {has}" in reason
    assert found(plugin, keys, read, networks=True).find(NUMBER.id)


def test_what_holds_on_any_network_may_be_read(plugin):
    def read(design):
        return design.column("length"), design.gates[0].flow, design.segments[1].diameter

    assert found(plugin, WEIR, read).find(NUMBER.id)
