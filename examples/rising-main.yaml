# Written as its survey runs: from the sump, through the pump and up to the reservoir.
name: Rising main with an air vessel
rising_main: true
tailwater: {level: 12 m, min_level: 10 m}
intake: {elevation: 8 m}
reservoir: {level: 95 m}
pumps:
  - name: pump
    flow: 200 L/s
    head: 92 m
    speed: 1480 rpm
    efficiency: 80 %
    inertia: 4 kg*m^2
    check_valve: {reverse_velocity: [[10 m/s^2, 0.1 m/s], [30 m/s^2, 0.25 m/s]]}
segments:
  - {name: lower, length: 800 m, diameter: 400 mm, end_elevation: 40 m, material: S235, thickness: 6 mm}
  - {name: middle, length: 500 m, diameter: 400 mm, end_elevation: 65 m, material: S235, thickness: 6 mm}
  - {name: upper, length: 300 m, diameter: 400 mm, end_elevation: 89 m, material: S235, thickness: 6 mm}
devices:
  # The vessel feeds the main as the pump runs down, and its throttle brakes the water that returns.
  - {type: air_vessel, name: vessel, after: pump, air_volume: 2 m^3, volume: 5 m^3}
