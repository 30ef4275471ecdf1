format: 1
name: units
title: The units' speed and their makers' guarantees

parameters:
  most_speed_rise: 60 %
  # At runaway the gates stay open, and the speed has a guarantee of its own.
  gates_close: case.event != "runaway" and (case.event != "sequence" or transient.runs_away == 0)
  design_case: case.condition != "exceptional"

# No rule names `conditions`, so that each judges whichever cases a design has.
rules:
  - id: speed-rise
    title: Speed rise on a trip
    value: transient.speed_rise
    when: given(unit) and not given(unit.max_speed_rise) and gates_close
    max: most_speed_rise
    severity: warning
    basis: practice
    source: Customary guarantee of regulation, where the maker's own is not given
    advice: Close faster, add a flywheel or a deflector, or give the maker's unit.max_speed_rise.
    examples:
      - {expect: pass, given: &trip {transient.speed_rise: 60 %, unit.speed: 600 rpm, case.event: close}}
      - {expect: warn, given: {<<: *trip, transient.speed_rise: 61 %}}
      - {expect: not_applicable, given: {<<: *trip, case.event: runaway}}
      - {expect: pass, given: {<<: *trip, case.event: sequence, transient.runs_away: 0}}
      - {expect: not_applicable, given: {<<: *trip, case.event: sequence, transient.runs_away: 1}}
      - {expect: not_applicable, given: {<<: *trip, unit.max_speed_rise: 70 %}}

  - &guarantee
    id: guaranteed-speed-rise
    title: The speed rise is within the maker's guarantee
    value: transient.speed_rise
    when: given(unit.max_speed_rise) and gates_close
    max: unit.max_speed_rise
    basis: source
    source: The maker's guarantee, as the design gives it
    advice: Close faster, or add a flywheel or a deflector.
    examples:
      - {expect: pass, given: {<<: *trip, unit.max_speed_rise: 60 %}}
      - {expect: fail, given: {<<: *trip, unit.max_speed_rise: 59 %}}
      - {expect: not_applicable, given: *trip}

  - <<: *guarantee
    id: guaranteed-runaway-speed
    title: The highest speed is within the maker's guarantee
    value: max(turbine.runaway_speed, turbine.max_speed)
    when: given(unit.max_runaway_speed) and design_case
    max: unit.max_runaway_speed
    advice: Ask the maker whether the unit bears this speed. If it is estimated, give unit.runaway_speed.
    examples:
      - expect: pass
        given: &free
          turbine.runaway_speed: 960 rpm
          turbine.max_speed: 1000 rpm
          unit.max_runaway_speed: 1000 rpm
          case.condition: emergency
      - {expect: fail, given: {<<: *free, turbine.max_speed: 1001 rpm}}
      - {expect: fail, given: {<<: *free, turbine.runaway_speed: 1001 rpm}}

  - <<: *guarantee
    id: guaranteed-inlet-pressure
    title: The pressure at the inlet is within the maker's guarantee
    value: turbine.max_inlet_pressure
    when: given(unit.max_inlet_pressure) and design_case
    max: unit.max_inlet_pressure
    advice: Close more slowly, widen the line, or add a bypass or a chimney.
    steady_advice: Ask the maker for a higher guarantee, or set the unit higher.
    examples:
      - expect: pass
        given: &inlet
          turbine.max_inlet_pressure: 40 bar
          unit.max_inlet_pressure: 40 bar
          case.condition: normal
      - {expect: fail, given: {<<: *inlet, unit.max_inlet_pressure: 39 bar}}
      - {expect: not_applicable, given: {<<: *inlet, case.condition: exceptional}}

  - id: guaranteed-outlet-pressure
    title: The pressure under the runner is within the maker's guarantee
    value: turbine.min_outlet_pressure
    when: given(unit.min_outlet_pressure) and design_case
    min: unit.min_outlet_pressure
    basis: source
    source: The maker's guarantee, as the design gives it
    advice: Close more slowly, set the unit lower, or add a chimney behind it.
    steady_advice: Set the unit lower.
    examples:
      - expect: pass
        given: &outlet
          turbine.min_outlet_pressure: -50 kPa
          unit.min_outlet_pressure: -50 kPa
          case.condition: normal
      - {expect: fail, given: {<<: *outlet, turbine.min_outlet_pressure: -51 kPa}}
