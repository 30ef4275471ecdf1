# A made-up underground plant: three like Francis units of about 41 MW between two surge tanks.
# A tunnel leads to a steel shaft, which tapers into a manifold. The draft tubes join at the foot
# of the tailrace tank.
#
#   surgecheck check examples/three-units.yaml
#
# Its own cases take seconds. For a real review add `--set standard_cases=true`, which searches
# every opening, order of trips and level, and takes several times as long.
name: Three Francis units between two surge tanks
reservoir: {level: 520 m, min_level: 505 m}
intake: {elevation: 485 m, vent_diameter: 800 mm}
tailwater: {level: 262 m, min_level: 260 m}
segments:
  - {name: headrace, length: 2400 m, diameter: 5.2 m, end_elevation: 462 m, material: rock,
     wave_speed: 1200 m/s, manning: 0.016, loss_coefficient: 0.3}
  - {name: upper shaft, length: 180 m, diameter: 3.8 m, end_elevation: 350 m, material: S460,
     thickness: 26 mm, loss_coefficient: 0.2}
  - {name: lower shaft, length: 165 m, diameter: 3.8 m, end_elevation: 248 m, material: S460,
     thickness: 36 mm, loss_coefficient: 0.1}
  - {name: taper, length: 15 m, diameter: 3.8 m, end_diameter: 3.4 m, end_elevation: 248 m,
     material: S460, thickness: 36 mm}
  - &inlet {name: inlet 1, after: taper, length: 45 m, diameter: 2 m, end_elevation: 248 m,
     material: S460, thickness: 22 mm, loss_coefficient: 0.3}
  - {<<: *inlet, name: inlet 2}
  - {<<: *inlet, name: inlet 3}
  - &tube {name: draft tube 1, after: unit 1, length: 60 m, diameter: 3 m, end_elevation: 243 m,
     material: S355, thickness: 20 mm, loss_coefficient: 0.3}
  - {<<: *tube, name: draft tube 2, after: unit 2}
  - {<<: *tube, name: draft tube 3, after: unit 3}
  - {name: tailrace, after: [draft tube 1, draft tube 2, draft tube 3], length: 900 m,
     diameter: 5.5 m, end_elevation: 250 m, material: rock, wave_speed: 1200 m/s, manning: 0.016,
     loss_coefficient: 1}
gates:
  - &gate
    name: unit 1
    after: inlet 1
    flow: 18 m^3/s
    closing_time: 10 s
    opening_time: 30 s
    unit: {type: francis, speed: 428.6 rpm, inertia: 190 t*m^2, efficiency: 92 %,
           runaway_speed: 175 %, runaway_flow: 65 %}
  - {<<: *gate, name: unit 2, after: inlet 2}
  - {<<: *gate, name: unit 3, after: inlet 3}
devices:
  - {type: chimney, name: headrace tank, after: headrace, diameter: 12 m, top: 550 m,
     manning: 0.014, throttle: {diameter: 2.6 m}}
  - {type: chimney, name: tailrace tank, after: draft tube 1, diameter: 14 m, top: 280 m,
     manning: 0.014, throttle: {diameter: 2.8 m}}
standard_cases: false
cases:
  - {name: all trip, event: close, tailwater: 260 m}
  - {name: one trips, event: close, gates: [unit 1]}
  - {name: start, event: open, level: 505 m}
  - {name: restart, event: close-then-open, level: 505 m, condition: intermittent}
  - {name: stuck open, event: runaway, condition: emergency}
  - {name: slam, event: sudden-close, condition: exceptional}
