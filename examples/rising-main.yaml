# A rising main, written as its survey runs: from the sump, through the pump, up to the reservoir.
# When the power fails, the air vessel of de Sparre's paper feeds the main in the pump's place, and
# its throttle brakes the water that comes back.
#
#   surgecheck check examples/rising-main.yaml
name: Rising main with an air vessel
rising_main: true
tailwater: {level: 12 m}    # the sump
intake: {elevation: 8 m}    # where the first segment starts
reservoir: {level: 95 m}
pumps:
  - name: pump              # with no `curves`, so the typical ones and their spread are run
    flow: 200 L/s
    head: 92 m
    speed: 1480 rpm
    efficiency: 80 %
    inertia: 4 kg*m^2
    run_up_time: 10 s       # a soft starter
    check_valve: true
    max_reverse_speed: 150 %  # should the check valve stick open
segments:
  - &main {name: lower, length: 800 m, diameter: 400 mm, end_elevation: 50 m, material: S235,
           thickness: 6 mm, pressure_rating: 16 bar}
  - {<<: *main, name: middle, length: 500 m, end_elevation: 72 m}
  - {<<: *main, name: upper, length: 300 m, end_elevation: 89 m}
devices:
  - type: air_vessel
    name: vessel
    after: pump
    air_volume: 2 m^3       # at rest, under the reservoir's level
    volume: 5 m^3
    water_level: 10 m
    throttle: {diameter: 300 mm, loss_in: 40, loss_out: 1.3}
