format: 1
name: valves
title: Protective valves
extends: [walls.yaml]

parameters:
  collapse_factor: 2
  most_valve_vacuum: 35 kPa
  # A valve with the customary coefficient of 0.6 needs nearly three times an ideal one's vacuum.
  slight_vacuum: 2 kPa

rules:
  - id: collapse-draining
    title: No collapse as the pipe runs empty behind a guard valve
    value: valves.draining_vacuum
    when: >-
      valves.guard_valves > 0 and not is_rock and not given(segment.burial)
      and valves.draining_vacuum > 0
    max: wall.collapse_pressure / collapse_factor
    basis: practice
    source: Customary factor on the buckling pressure of a pipe without stiffeners
    advice: Fit an air valve just behind the guard valve, widen its inflow, or thicken the wall.
    examples:
      - expect: pass
        given: &draining
          valves.guard_valves: 1
          valves.draining_vacuum: 10 kPa
          wall.collapse_pressure: 20 kPa
          segment.material.family: steel
      - {expect: fail, given: {<<: *draining, wall.collapse_pressure: 19 kPa}}
      - {expect: not_applicable, given: {valves.guard_valves: 0}}

  - id: air-valve-vacuum
    title: The air valve stays clear of choking
    value: valves.vacuum
    conditions: &design-cases [normal, intermittent, emergency]
    when: device.type == "air_valve"
    max: most_valve_vacuum
    severity: warning
    basis: practice
    source: Customary limit of 5 psi across an air valve, which chokes at about 48 kPa
    advice: Widen the inflow_diameter, or add a second air valve.
    examples:
      - {expect: pass, given: {valves.vacuum: 35 kPa}}
      - {expect: warn, given: {valves.vacuum: 36 kPa}}

  - id: air-valve-ideal
    title: No air valve that matters is taken as an ideal nozzle
    value: valves.vacuum
    conditions: *design-cases
    when: device.type == "air_valve" and device.discharge_coefficient == 1 and given(device.inflow_diameter)
    max: slight_vacuum
    severity: warning
    premise: true
    basis: practice
    source: A real valve passes less air than an ideal nozzle, so its vacuum is deeper
    advice: Add the maker's inflow_chart or discharge_coefficient, or the customary 0.6.
    examples:
      - {expect: pass, given: {valves.vacuum: 2 kPa, device.discharge_coefficient: 1, device.inflow_diameter: 50 mm}}
      - {expect: warn, given: {valves.vacuum: 3 kPa, device.discharge_coefficient: 1, device.inflow_diameter: 50 mm}}
      - {expect: not_applicable, given: {device.discharge_coefficient: 0.6}}
