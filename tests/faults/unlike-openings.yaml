name: Two gates that trip from unlike openings
reservoir: {level: 195 m}
intake: {elevation: 171 m}
segments:
  - {name: upper, length: 180 m, diameter: 1.2 m, end_elevation: 135 m, wave_speed: 600 m/s, friction_factor: 0.0182}
  - &pipe {name: lower, length: 150 m, diameter: 1.14 m, end_elevation: 0 m, wave_speed: 1000 m/s, friction_factor: 0.016}
  - {<<: *pipe, name: inlet 1, length: 100 m, diameter: 0.82 m}
  - {<<: *pipe, name: inlet 2, after: lower, length: 50 m, diameter: 0.97 m}
gates:
  - {name: unit 1, after: inlet 1, flow: 0.87 m^3/s, closing_time: 8 s, type: needle}
  - {name: unit 2, after: inlet 2, flow: 1.48 m^3/s, closing_law: [[0 s, 1], [5.2 s, 0.4], [12 s, 0]]}
devices:
  - {type: air_vessel, name: vessel, after: lower, air_volume: 9.5 m^3, throttle: {diameter: 0.37 m}, water_level: 17 m}
  - {type: bypass, name: bypass, after: inlet 2, gate: unit 2, flow: 1.04 m^3/s, closing_time: 25 s}
simulation: {time_step: 0.025 s}
cases:
  - {name: own, event: sequence, start: {unit 1: 0.42, unit 2: 0.89}, steps: [{at: 0 s, do: trip}]}
