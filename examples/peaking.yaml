# A made-up peaking plant with every key of its life in service: an unlined tunnel, a steel liner, a
# buried penstock between anchor blocks, and a governed Francis unit that may feed its own load.
#
#   surgecheck check examples/peaking.yaml -o peaking.pdf
name: A peaking plant in service
site: {seismic_coefficient: 0.05}
reservoir: {level: 420 m, min_level: 412 m}
intake: {elevation: 396 m, vent_diameter: 500 mm}
operation: {isolated: true}
segments:
  - {name: tunnel, length: 520 m, diameter: 3.4 m, end_elevation: 380 m, material: rock,
     wave_speed: 1250 m/s, manning: 0.028, cover: 60 m, slope: 30 deg, rock_density: 2700 kg/m^3}
  - name: liner
    length: 70 m
    diameter: 1.9 m
    end_elevation: 372 m
    material: S355
    thickness: 14 mm
    detail_category: 71 MPa
    lining: {rock_modulus: 15 GPa, groundwater_level: 410 m, grout_pressure: 4 bar}
  - &buried
    name: slope
    length: 290 m
    diameter: 1.9 m
    end_elevation: 240 m
    material: S355
    thickness: 14 mm
    detail_category: 56 MPa
    restraint: expansion-joints
    burial: {cover: 1.8 m, soil_modulus: 7 MPa, groundwater: 0.5 m, traffic: 15 kPa}
  - {<<: *buried, name: inlet, length: 30 m}
gate: {flow: 8 m^3/s, closing_time: 9 s, opening_time: 16 s, type: guide-vanes}
unit:
  type: francis
  speed: 600 rpm
  inertia: 26 t*m^2
  efficiency: 92 %
  runaway_speed: 175 %
  runaway_flow: 68 %
  max_runaway_speed: 1150 rpm
  governor: {gain: 2.2, integral_time: 7 s, servo_time: 0.3 s, droop: 4 %}
anchors:
  - &block {name: portal, after: liner, length: 7 m, width: 6 m, height: 4 m, axis_height: 1.8 m,
            friction: 0.65, bearing_pressure: 800 kPa}
  - {<<: *block, name: foot, after: slope}
  - {<<: *block, name: powerhouse, after: inlet, length: 18 m, width: 12 m, height: 4.5 m}
duty:
  life: 80 years
  emptyings_per_year: 0.5
  events:
    - {case: stop, per_year: 1400}
    - {case: full-opening, per_year: 1400}
    - {case: full-closure, per_year: 12}
cases:
  - {name: stop, event: sequence, steps: [{at: 0 s, do: close, over: 12 s}]}
  - {name: more load, event: load-step, opening: 60 %, step: 10 %, duration: 60 s}
