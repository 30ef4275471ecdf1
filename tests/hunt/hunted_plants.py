"""Seeded plants with every kind of part, as designs that mostly pass.

They are small, and most have a time step that divides every pipe, so that a seed takes seconds.
"""

import math
import random
from pathlib import Path

TABLE = Path(__file__).parents[2] / "examples" / "francis-table.csv"
STEP, WEIGHT = 0.025, 9810
WAVE_SPEEDS = {"steel": 1000, "rock": 1200, "plastic": 600}
# About how many times a part multiplies the work of a review. A plant's `size` bounds the product.
DEAR = {
    "second gate": 4, "third gate": 2, "draw-off": 4, "pump": 3, "tank": 3, "air vessel": 3,
    "pocket": 6, "guard valve": 3, "free time step": 3, "low level": 2, "low tailwater": 2,
    "smooth and rough": 2, "brook": 2, "estimated runaway": 2,
}  # fmt: skip
SIZE = 12


def plant(seed, size=SIZE):
    """The design, and the names of the kinds of part in it."""
    made = _Plant(random.Random(seed), size)
    return made.design, made.parts


def _bore(flow, velocity):
    return round(math.sqrt(4 / math.pi * flow / velocity), 2)


class _Plant:
    """It is built from the intake down. The gates stand at 0 m."""

    def __init__(self, rng, size):
        self.rng, self.room, self.parts, self.elevations = rng, size, set(), {}
        units = 1 + (self.has("second gate", 0.35) and 1 + self.has("third gate", 0.25))
        self.has("draw-off", 0.2), self.has("pump", 0.12)
        self.head = rng.randint(80, 320)
        self.flows = [round(rng.uniform(0.8, 4), 2) for _ in range(units)]
        self.flow = sum(self.flows)
        self.segments, self.devices, self.gates = [], [], []
        self.design = {
            "reservoir": {"level": f"{self.head} m"},
            "intake": {"elevation": f"{self.head - 24} m", "vent_diameter": "600 mm"},
            "segments": self.segments,
            "gates": self.gates,
            "devices": self.devices,
        }
        self.manifold(self.penstock(self.headrace()))
        if self.has("low level", 0.5):
            lowest = f"{self.head - rng.randint(2, 8)} m"
            for source in (self.design["reservoir"], *self.design.get("intakes", ())):
                source["min_level"] = lowest
        # Air in the line needs a finer grid.
        step = STEP / 2 if self.parts & {"guard valve", "pocket"} else STEP
        if not self.has("free time step", 0.2):
            self.design["simulation"] = {"time_step": f"{step} s"}

    def has(self, part, chance):
        cost = 1 if part in self.parts else DEAR.get(part, 1)
        if found := self.rng.random() < chance and cost <= self.room:
            self.parts.add(part)
            self.room /= cost
        return found

    def pipe(self, name, after, flow, end, reaches, wall="steel", velocity=(1.5, 3.2), **keys):
        rng, speed = self.rng, WAVE_SPEEDS[wall]
        first = after[0] if isinstance(after, list) else after
        drop = abs(self.elevations.get(first, self.head - 24) - end)
        reaches = max(rng.randint(*reaches), math.ceil(1.1 * drop / (speed * STEP)))
        bore, pressure = _bore(flow, rng.uniform(*velocity)), 1.5 * WEIGHT * (self.head - end)
        segment = {
            "name": name,
            **({"after": after} if after else {}),
            "length": f"{reaches * speed * STEP:g} m",
            "diameter": f"{bore} m",
            "end_elevation": f"{end} m",
            "wave_speed": f"{speed} m/s",
            "friction_factor": round(rng.uniform(0.01, 0.02), 4),
        }
        if wall == "rock":
            segment["material"] = "rock"
        elif wall == "plastic":
            segment["material"] = {"name": "GRP", "modulus": "20 GPa"}
            segment["thickness"] = f"{bore * 25:.1f} mm"
            segment["pressure_rating"] = f"{math.ceil(1.3 * pressure / 1e5)} bar"
        else:
            thickness = max(pressure * bore / 2 / 110e6, bore / 130, 0.004)
            segment |= {"material": "S235", "thickness": f"{thickness * 1e3:.1f} mm"}
        self.segments.append(segment | keys)
        self.elevations[name] = end
        return name

    def device(self, type, name, after, **keys):
        self.devices.append({"type": type, "name": name, "after": after, **keys})

    def bore_of(self, name):
        return next(float(s["diameter"].split()[0]) for s in self.segments if s["name"] == name)

    def headrace(self):
        """What the penstock starts from."""
        rng, end = self.rng, self.head - 30
        tank, second = self.has("tank", 0.3), self.has("second intake", 0.12)
        if not (tank or second):
            return None
        slow = {"wall": "rock", "velocity": (0.8, 1.4)}
        after = [self.pipe("tunnel", None, self.flow, end, (5, 12), **slow)]
        if self.has("smooth and rough", 0.3):
            factor = self.segments[-1]["friction_factor"]
            self.segments[-1]["smooth"] = {"friction_factor": round(0.7 * factor, 4)}
            self.segments[-1]["rough"] = {"friction_factor": round(1.5 * factor, 4)}
        if second:
            weir = {"name": "weir", "level": f"{self.head - 0.1:g} m", "elevation": f"{end + 6} m"}
            self.design["intakes"] = [weir]
            after.append(self.pipe("transfer", "weir", self.flow / 2, end, (3, 8), **slow))
        if tank:
            self.tank(self.bore_of("tunnel"))
            if self.has("operation", 0.3):
                self.design["operation"] = {"restart_delay": f"{rng.randint(20, 60)} s"}
        return after

    def tank(self, bore):
        rng = self.rng
        keys = {"diameter": f"{bore * rng.uniform(1, 1.6):.2f} m", "top": f"{self.head + 30} m"}
        throttle = {"diameter": f"{bore * rng.uniform(0.35, 0.6):.2f} m"}
        if self.has("differential tank", 0.2):
            riser = {"diameter": f"{0.7 * bore:.2f} m", "top": f"{self.head + 2} m"}
            weir = {"spills_into": "tank", "weir_length": f"{2 * bore:.1f} m"}
            self.device("chimney", "riser", "tunnel", **riser, **weir)
            keys["throttle"] = throttle
        elif self.has("throttle", 0.6):
            keys["throttle"] = throttle
        if self.has("brook", 0.2):
            keys["inflow"] = f"{0.15 * self.flow:.2f} m^3/s"
        self.device("chimney", "tank", "tunnel", **keys)

    def penstock(self, after):
        rng, flow, top = self.rng, self.flow, self.head - 32
        if self.has("guard valve", 0.15):
            after = self.pipe("head", after, flow, top, (2, 4))
            closing = f"{rng.randint(15, 30)} s"
            self.device("guard_valve", "guard", after, closing_time=closing, valve_type="butterfly")
            bores = {"inflow_diameter": f"{300 * self.bore_of(after):.0f} mm"}
            bores |= {"outflow_diameter": "25 mm", "discharge_coefficient": 0.6}
            self.device("air_valve", "air", after, **bores)
        elif self.has("high point", 0.15):
            after = self.pipe("valley", after, flow, round(0.4 * top), (3, 6))
            vented = not self.has("pocket", 0.6)
            after = self.pipe("ridge", after, flow, round(0.5 * top), (2, 4), air_vent=vented)
            if not vented:
                self.device("trapped_air", "pocket", after, air_volume=f"{rng.randint(50, 400)} L")
        elif self.has("plastic", 0.2):
            after = self.pipe("plastic", after, flow, self.head - 60, (6, 14), "plastic")
        elif self.has("liner", 0.15):
            lining = {"rock_modulus": "10 GPa", "groundwater_level": f"{top // 2 + 20} m"}
            after = self.pipe("liner", after, flow, top // 2, (3, 8), lining=lining)
        elif after is None:
            after = self.pipe("upper", None, flow, round(0.6 * top), (3, 10))
        if self.has("loop", 0.15):
            share = rng.uniform(0.3, 0.7)
            twins = (("old", share * flow), ("new", (1 - share) * flow))
            after = [self.pipe(name, after, part, 0, (4, 10)) for name, part in twins]
        after = self.pipe("lower", after, flow, 0, (2, 10))
        if self.has("taper", 0.15):
            self.segments[-1]["end_diameter"] = f"{0.85 * self.bore_of(after):.2f} m"
        if self.has("corrosion", 0.3):
            self.segments[-1]["corrosion_allowance"] = "1 mm"
        if "tank" not in self.parts and self.has("air vessel", 0.15):
            air = round(flow * rng.uniform(2, 5), 1)
            keys = {"air_volume": f"{air} m^3", "volume": f"{2.5 * air:.1f} m^3"}
            keys["throttle"] = {"diameter": f"{0.3 * self.bore_of(after):.2f} m"}
            if self.has("raised vessel", 0.5):
                keys["water_level"] = f"{rng.randint(3, 20)} m"
            self.device("air_vessel", "vessel", after, **keys)
        if self.has("dead end", 0.1):
            self.pipe("stub", after, flow / 4, 0, (1, 4), dead_end=True)
        return after

    def manifold(self, header):
        rng = self.rng
        draw_off, tubes = "draw-off" in self.parts, self.has("draft tube", 0.2)
        for number, flow in enumerate(self.flows, 1):
            after = header
            if len(self.flows) > 1 or self.parts & {"draw-off", "dead end", "pump"}:
                after = self.pipe(f"inlet {number}", header, flow, 0, (1, 4))
            self.gate(f"unit {number}", after, flow, submerged=tubes or "pump" in self.parts)
        if draw_off:
            flow = round(self.flow * rng.uniform(0.05, 0.3), 2)
            after = self.pipe("offtake", header, flow, 0, (1, 5))
            strokes = {"closing_time": f"{rng.randint(3, 12)} s", "opening_time": "12 s"}
            keys = {"name": "draw-off", "after": after, "flow": f"{flow} m^3/s", "holds": True}
            self.gates.append(keys | strokes)
        if "pump" in self.parts:
            self.pump(header)
        if tubes or "pump" in self.parts:
            lowest = "7 m" if self.has("low tailwater", 0.5) else "9 m"
            self.design["tailwater"] = {"level": "9 m", "min_level": lowest}
        if tubes:
            slow, ends = {"velocity": (1, 1.8)}, []
            for number, flow in enumerate(self.flows, 1):
                self.elevations[f"unit {number}"] = 0
                ends.append(self.pipe(f"tube {number}", f"unit {number}", flow, -2, (1, 2), **slow))
            self.pipe("tailrace", ends, self.flow, 0, (2, 4), "rock", **slow)

    def pump(self, header):
        rng, flow = self.rng, round(0.4 * self.flow, 2)
        after = self.pipe("pump riser", header, flow, 0, (1, 4))
        rpm, power = 25 * self.head**0.75 / math.sqrt(flow), WEIGHT * flow * self.head / 0.85
        inertia = rng.uniform(2, 6) * power / (rpm * math.pi / 30) ** 2
        pump = {"name": "pump", "after": after, "flow": f"{flow} m^3/s", "efficiency": "85 %"}
        pump |= {"head": f"{self.head - 7} m", "speed": f"{rpm:.0f} rpm"}
        pump["inertia"] = f"{inertia:.4g} kg*m^2"
        if self.has("check valve", 0.5):
            pump["check_valve"] = True
        else:
            pump["valve"] = {"closing_time": f"{rng.randint(8, 20)} s"}
        self.design["pumps"] = [pump]

    def gate(self, name, after, flow, submerged):
        rng = self.rng
        closing = rng.randint(5, 14)
        gate = {"name": name, "after": after, "flow": f"{flow} m^3/s"}
        if self.has("closing law", 0.25):
            corner = [f"{closing * rng.uniform(0.4, 0.6):.1f} s", round(rng.uniform(0.15, 0.4), 2)]
            gate["closing_law"] = [["0 s", 1], corner, [f"{closing} s", 0]]
        else:
            gate["closing_time"] = f"{closing} s"
        gate["opening_time"] = f"{rng.randint(10, 20)} s"
        kind = rng.choice([None, None, "orifice", "pelton", "francis", "francis", "table"])
        if kind == "pelton" and submerged:
            kind = "francis"
        if kind:
            self.parts.add(f"{kind} unit")
            gate["unit"] = self.unit(kind, flow, closing)
        if kind != "table" and self.has("stroke curve", 0.4):
            curves = {"pelton": ["needle"], "francis": ["guide-vanes"]}
            gate["type"] = rng.choice(curves.get(kind, ["needle", "butterfly", "ball", "gate"]))
        if self.has("bypass", 0.08):
            keys = {"gate": name, "flow": f"{0.7 * flow:.2f} m^3/s", "closing_time": "25 s"}
            self.device("bypass", f"bypass of {name}", after, **keys)
        self.gates.append(gate)

    def unit(self, kind, flow, closing):
        rng, head = self.rng, 0.97 * self.head
        power = 0.9 * WEIGHT * flow * head
        specific = rng.uniform(20, 50) if kind == "pelton" else rng.uniform(70, 130)
        unit = {} if kind == "orifice" else {"type": "francis" if kind == "table" else kind}
        rpm = specific * head**1.25 / math.sqrt(power / 1e3)
        if kind == "table":
            runner = math.sqrt(flow / 0.2 / math.sqrt(head))
            rpm = 61 * math.sqrt(head) / runner
            unit |= {"runner_diameter": f"{runner:.3f} m", "characteristics": {"file": str(TABLE)}}
        elif rng.random() < 0.5:
            unit["power"] = f"{power / 1e3:.0f} kW"
        else:
            unit["efficiency"] = "90 %"
        inertia = rng.uniform(1.2, 2) * closing * power / (rpm * math.pi / 30) ** 2
        unit |= {"speed": f"{rpm:.0f} rpm", "inertia": f"{inertia:.4g} kg*m^2"}
        if kind in ("pelton", "francis") and not self.has("estimated runaway", 0.15):
            unit["runaway_speed"] = f"{rng.randint(165, 190)} %"
            if kind == "francis":
                unit["runaway_flow"] = f"{rng.randint(55, 85)} %"
        if kind == "pelton" and self.has("deflector", 0.5):
            unit["deflector_time"] = "2 s"
        if self.has("guarantees", 0.6):
            unit["max_speed_rise"] = "75 %"
            unit["max_inlet_pressure"] = f"{2 * WEIGHT * self.head / 1e5:.1f} bar"
        return unit
