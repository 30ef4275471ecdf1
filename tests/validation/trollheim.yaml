# The published waterway and tailrace, with the two gauges. The tailrace's walls and wave speed are
# assumed, and its level is the record's at rest.
name: Trollheim, the whole plant
reservoir: {level: 418.5 m}
intake: {elevation: 372 m}
tailwater: {level: 24.89 m}
segments:
  - {name: intake, length: 81.5 m, diameter: 6.3 m, end_elevation: 363 m, material: rock, wave_speed: 1300 m/s, roughness: 100 mm}
  - {name: tunnel 1, length: 395 m, diameter: 6.3 m, end_elevation: 365 m, material: rock, wave_speed: 1300 m/s, roughness: 100 mm}
  - {name: tunnel 2, length: 4020 m, diameter: 6.3 m, end_elevation: 356 m, material: rock, wave_speed: 1300 m/s, roughness: 500 mm}
  - {name: upper shaft, length: 363 m, diameter: 4.7 m, end_elevation: 123 m, material: S460, thickness: 42 mm, roughness: 0.5 mm}
  - {name: lower shaft, length: 145 m, diameter: 3.3 m, end_elevation: 20.5 m, material: S460, thickness: 40 mm, roughness: 0.5 mm}
  - {name: draft tube, after: unit, length: 12 m, diameter: 2.2 m, end_diameter: 3.04 m, end_elevation: 17.5 m, material: S355, thickness: 20 mm, roughness: 0.5 mm}
  - {name: tailrace, length: 601 m, diameter: 6.3 m, end_elevation: 14 m, material: rock, wave_speed: 1300 m/s, roughness: 75 mm}
  - {name: outfall, length: 21 m, diameter: 6.3 m, end_elevation: 22.6 m, material: rock, wave_speed: 1300 m/s, roughness: 75 mm}
gates:
  - {name: unit, after: lower shaft, flow: 37 m^3/s, closing_time: 10 s}
devices:
  - {type: chimney, name: surge shaft, after: tunnel 2, diameter: 3.4 m, top: 431.5 m, length: 87 m, roughness: 100 mm}
  - {type: tap, name: inlet, after: lower shaft}
  - {type: tap, name: outlet, after: draft tube}
standard_cases: false
simulation: {time_step: 0.05 s}
