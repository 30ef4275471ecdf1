format: 1
name: liners
title: Embedded liners

parameters:
  liner_factor: 1.5
  liner_allows: if(wall.outside_pressure > 0, liner.buckling_pressure / liner_factor, 0)
  liner_holds: wall.outside_pressure <= liner_allows
  grout_buckles: given(segment.lining.grout_pressure) and segment.lining.grout_pressure > liner_allows

rules:
  # An assumed level of the groundwater can pass a liner, but not fail it. Nor can the lower bound
  # of a plain liner outside the methods' range. There the rule reads what is absent, and is unknown.
  - id: liner-buckling
    title: The emptied liner bears the groundwater and the grout
    value: >-
      if(given(segment.lining.groundwater_level) or liner_holds or grout_buckles,
      wall.outside_pressure, liner.groundwater_pressure)
    when: given(segment.lining) and segment.material.family != "rock"
    max: >-
      if(liner_holds or given(segment.stiffeners), liner_allows,
      min(liner.buckling_pressure, wall.jacobsen_pressure) / liner_factor)
    covers: liner buckling
    basis: source
    source: US Army Corps of Engineers, EM 1110-2-2901, 1997, section 9-5 and table 9-2
    advice: >-
      Thicken the liner, or add stiffeners. Rings are judged without the concrete; where a
      calculation of both shows more, waive the rule with it.
    examples:
      - expect: pass
        given: &liner
          segment.material.family: steel
          segment.lining.rock_modulus: 15 GPa
          wall.outside_pressure: 2 MPa
          wall.jacobsen_pressure: 3.3 MPa
          liner.buckling_pressure: 3 MPa
      - {expect: unknown, given: &weak {<<: *liner, wall.outside_pressure: 2.1 MPa}}
      - {expect: fail, given: {<<: *weak, segment.lining.groundwater_level: 700 m}}
      - {expect: fail, given: {<<: *weak, segment.lining.grout_pressure: 2.1 MPa}}
      - {expect: unknown, given: {<<: *weak, segment.lining.grout_pressure: 0.5 MPa}}
      - expect: unknown
        given: &outside_range
          segment.material.family: steel
          segment.lining.groundwater_level: 700 m
          wall.outside_pressure: 2.1 MPa
          liner.buckling_pressure: 3 MPa
      - {expect: pass, given: {<<: *outside_range, wall.outside_pressure: 2 MPa}}
      - {expect: fail, given: {<<: *outside_range, segment.stiffeners.spacing: 2 m}}
      - {expect: not_applicable, given: {<<: *liner, segment.material.family: rock}}
      - {expect: not_applicable, given: {segment.material.family: steel}}
