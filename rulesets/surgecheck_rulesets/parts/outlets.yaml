format: 1
name: outlets
title: The pressure behind the gates

parameters:
  # The result is a mean over the section, and the core of the swirl under a runner lies lower.
  outlet_vapour_margin: 2 m

rules:
  - &outlet
    id: outlet-pressure
    title: Pressure behind the gate, under a turbine's runner
    value: transient.outlet_min_pressure_head
    conditions: [normal, intermittent]
    when: steady.outlet_length > 0 m
    min: >-
      outlet_vapour_margin
      - (site.atmospheric_pressure - water.vapour_pressure) / (water.density * site.gravity)
    basis: practice
    source: >-
      Customary limit of about 8 m of vacuum at a draft tube's inlet, less at altitude; not
      checked against a standard. A column that parts there returns against the runner
    advice: >-
      Close more slowly, set the unit lower, shorten or widen the draft tube, or add a chimney
      behind it.
    steady_advice: Set the unit lower, or widen the draft tube.
    examples:
      - expect: pass
        given: &sea-level
          transient.outlet_min_pressure_head: -8 m
          steady.outlet_length: 60 m
          site.atmospheric_pressure: 100 kPa
          site.gravity: 9.81 m/s^2
          water.vapour_pressure: 1.2 kPa
          water.density: 1000 kg/m^3
      - {expect: fail, given: &deep {<<: *sea-level, transient.outlet_min_pressure_head: -8.1 m}}
      - {expect: fail, given: {<<: *sea-level, site.atmospheric_pressure: 90 kPa}}
      - {expect: unknown, given: {steady.outlet_length: 60 m}}
      - {expect: not_applicable, given: {steady.outlet_length: 0 m}}

  - <<: *outlet
    id: outlet-pressure-emergency
    title: Pressure behind the gate in an emergency
    conditions: [emergency]
    severity: warning
    examples:
      - {expect: pass, given: *sea-level}
      - {expect: warn, given: *deep}
