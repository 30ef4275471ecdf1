format: 1
name: default
title: Customary limits for a penstock
extends:
  - parts/walls.yaml
  - parts/liners.yaml
  - parts/rock.yaml
  - parts/burial.yaml
  - parts/anchors.yaml
  - parts/fatigue.yaml
  - parts/governor.yaml
  - parts/intake.yaml
  - parts/outlets.yaml
  - parts/units.yaml
  - parts/pumps.yaml
  - parts/valves.yaml
  - parts/doubts.yaml
  - parts/outlandish.yaml

must_judge: [bursting, collapse, overspeed]

parameters:
  yield_factor: 1.5
  tensile_factor: 2.4
  intermittent_increase: 1.33
  emergency_increase: 1.5
  burst_factor: 1
  collapse_factor: 2
  # Limits are inclusive, and the margin is 0 once the water boils, so its limit lies just above.
  least_vapour_margin: 1 cm
  boiling_vacuum: >-
    (site.atmospheric_pressure - water.vapour_pressure) / (water.density * site.gravity)
  least_crown_head: 2 m
  rise_at_high_head: 30 %
  rise_at_medium_head: 50 %
  rise_at_low_head: 70 %
  most_inertia_ratio: 0.5
  least_submergence: 1 m
  least_freeboard: 0.5 m
  thoma_factor: 1
  # Over a tenth: a tube of exactly a tenth is de Sparre's own example of one that is no use.
  least_bore_ratio: 0.101
  least_water_left: 10 %
  # The range of de Sparre's bound. Past 2 the peak is not given, whatever this says.
  most_pocket_surge: 2
  pocket_bounded: trapped_air.exposed == 1 and trapped_air.surge_ratio <= most_pocket_surge
  most_grid_error: 1 %
  normal_stress: >-
    segment.weld_efficiency * min(segment.material.yield_strength / yield_factor,
    segment.material.tensile_strength / tensile_factor)
  case_increase: >-
    if(case.condition == "normal", 1,
    if(case.condition == "intermittent", intermittent_increase, emergency_increase))

rules:
  - &hoop
    id: hoop-normal
    title: Hoop stress of steel in normal operation
    value: wall.hoop_stress
    conditions: [normal]
    when: segment.material.family == "steel" and by_stress
    max: normal_stress
    basis: practice
    source: Customary allowable stresses of steel penstocks
    advice: Thicken the wall, choose a stronger material, or close more slowly.
    steady_advice: Thicken the wall, or choose a stronger material.
    examples:
      - expect: pass
        given: &S355
          wall.hoop_stress: 195 MPa
          segment.material.family: steel
          segment.material.yield_strength: 355 MPa
          segment.material.tensile_strength: 470 MPa
          segment.weld_efficiency: 1
      - {expect: fail, given: {<<: *S355, wall.hoop_stress: 196 MPa}}
      - {expect: fail, given: {<<: *S355, segment.weld_efficiency: 0.9}}
      - {expect: fail, given: {<<: *S355, segment.material.yield_strength: 290 MPa}}
      - {expect: unknown, given: {wall.hoop_stress: 1 MPa, segment.material.family: steel}}
      - {expect: not_applicable, given: {segment.material.family: rock}}

  - <<: *hoop
    id: hoop-intermittent
    title: Hoop stress of steel in intermittent cases
    conditions: [intermittent]
    max: intermittent_increase * normal_stress
    examples:
      - {expect: pass, given: {<<: *S355, wall.hoop_stress: 260 MPa}}
      - {expect: fail, given: {<<: *S355, wall.hoop_stress: 261 MPa}}

  - <<: *hoop
    id: hoop-emergency
    title: Hoop stress of steel in an emergency
    conditions: [emergency]
    max: emergency_increase * normal_stress
    advice: >-
      Thicken the wall, choose a stronger material, or slow the fastest part of the closing law.
    examples:
      - {expect: pass, given: {<<: *S355, wall.hoop_stress: 293.75 MPa}}
      - {expect: fail, given: {<<: *S355, wall.hoop_stress: 294 MPa}}

  - <<: *hoop
    id: hoop-other
    title: Hoop stress of walls other than steel
    conditions: &design-cases [normal, intermittent, emergency]
    when: segment.material.family != "steel" and by_stress
    max: case_increase * normal_stress
    source: The allowable stresses of steel, carried over; a brittle wall needs larger factors
    examples:
      - expect: pass
        given: &ductile-iron
          wall.hoop_stress: 175 MPa
          case.condition: normal
          segment.material.family: iron
          segment.material.yield_strength: 300 MPa
          segment.material.tensile_strength: 420 MPa
          segment.weld_efficiency: 1
      - {expect: fail, given: {<<: *ductile-iron, wall.hoop_stress: 176 MPa}}
      - {expect: pass, given: {<<: *ductile-iron, wall.hoop_stress: 262 MPa, case.condition: emergency}}
      - {expect: fail, given: {<<: *ductile-iron, wall.hoop_stress: 263 MPa, case.condition: emergency}}
      - {expect: unknown, given: {wall.hoop_stress: 1 MPa, segment.material.family: metal}}
      - expect: not_applicable
        given: {segment.material.family: metal, segment.pressure_rating: 10 bar}

  - id: combined-stress
    title: Hoop and axial stress combined
    value: wall.equivalent_stress
    conditions: *design-cases
    when: by_combined_stress
    max: case_increase * normal_stress
    basis: practice
    source: The allowable stresses of the hoop rules, held against von Mises's stress
    advice: Shorten the span, fit expansion joints, or thicken the wall.
    examples:
      - expect: pass
        given: &spanned
          <<: *S355
          wall.equivalent_stress: 260 MPa
          segment.span: 12 m
          case.condition: intermittent
      - {expect: fail, given: {<<: *spanned, wall.equivalent_stress: 261 MPa}}
      - {expect: fail, given: {<<: *spanned, case.condition: normal}}
      - {expect: unknown, given: {<<: *S355, segment.temperature_change: 20 K}}
      - {expect: not_applicable, given: *S355}

  - id: handling
    title: Thickness of steel for transport and erection
    value: segment.thickness
    when: is_steel_plate
    min: wall.handling_thickness
    basis: practice
    source: Customary least thicknesses, D/288 and (D + 20 in)/400
    advice: Thicken the wall.
    examples:
      - expect: pass
        given: &plate
          segment.material.family: steel
          segment.thickness: 7 mm
          wall.handling_thickness: 7 mm
      - {expect: fail, given: {<<: *plate, segment.thickness: 6.9 mm}}
      - {expect: not_applicable, given: {<<: *plate, segment.material.family: plastic}}
      - {expect: not_applicable, given: {segment.material.family: steel}}

  - id: no-burst
    title: No burst in the exceptional case
    value: wall.hoop_stress
    conditions: [exceptional]
    when: by_stress
    max: segment.material.tensile_strength / burst_factor
    severity: warning
    basis: physics
    source: A wall tears at its tensile strength; this case is customarily no basis for design
    advice: Make sure that the gate cannot slam shut, or thicken the wall.
    steady_advice: Thicken the wall, or choose a stronger material.
    examples:
      - {expect: pass, given: {<<: *S355, wall.hoop_stress: 470 MPa}}
      - {expect: warn, given: {<<: *S355, wall.hoop_stress: 471 MPa}}

  - &separation
    id: column-separation
    title: No column separation, by the vacuum at the crown
    # As a vacuum, so that the utilisation is the part of the way from the atmosphere to boiling.
    value: max(0 m, boiling_vacuum - transient.vapour_margin)
    conditions: [normal, intermittent]
    max: boiling_vacuum - least_vapour_margin
    basis: physics
    source: Water parts at its vapour pressure, and strikes the wall as the cavity closes
    advice: >-
      Move the gate more slowly, lower the line where it parts, or add a chimney or an air vessel.
    steady_advice: Lower the line where it parts, or widen it upstream of there.
    examples:
      - expect: pass
        given: &near-boiling
          transient.vapour_margin: 2 cm
          site.atmospheric_pressure: 100 kPa
          site.gravity: 9.81 m/s^2
          water.vapour_pressure: 1.2 kPa
          water.density: 1000 kg/m^3
      - {expect: fail, given: {<<: *near-boiling, transient.vapour_margin: 0 m}}

  - <<: *separation
    id: column-separation-emergency
    title: No column separation in an emergency, by the vacuum at the crown
    conditions: [emergency]
    severity: warning
    examples:
      - {expect: pass, given: *near-boiling}
      - {expect: warn, given: {<<: *near-boiling, transient.vapour_margin: 0 m}}

  - id: crown-pressure
    title: Pressure at the crown in normal operation
    value: transient.min_pressure_head
    conditions: [normal]
    # The 2 m is fixed, so that a higher limit exempts no more of the line. A shallow end
    # exempts its segment only while the lowest pressure is there too.
    when: steady.still_pressure_head >= 2 m or steady.still_head_at_minimum >= 2 m
    min: least_crown_head
    severity: warning
    basis: practice
    source: Customary margin against air drawn in at joints and vents
    advice: Open and close more slowly, or lay the line lower here.
    steady_advice: Lay the line lower here, or widen it upstream.
    examples:
      - {expect: pass, given: {transient.min_pressure_head: 2 m, steady.still_pressure_head: 20 m}}
      - {expect: warn, given: {transient.min_pressure_head: 1 m, steady.still_pressure_head: 20 m}}
      - expect: not_applicable
        given: &shallow-end
          transient.min_pressure_head: 1 m
          steady.still_pressure_head: 1.5 m
          steady.still_head_at_minimum: 1.5 m
      - {expect: warn, given: {<<: *shallow-end, steady.still_head_at_minimum: 20 m}}

  - id: collapse
    title: No collapse under the deepest vacuum
    value: transient.max_vacuum
    conditions: *design-cases
    when: not is_rock and transient.max_vacuum > 0 and not given(segment.burial)
    max: wall.collapse_pressure / collapse_factor
    basis: practice
    source: Customary factor on the buckling pressure
    advice: Thicken or stiffen the wall, lay the line lower here, or move the gate more slowly.
    steady_advice: Thicken or stiffen the wall, or lay the line lower here.
    examples:
      - expect: pass
        given: &vacuum
          transient.max_vacuum: 50 kPa
          wall.collapse_pressure: 100 kPa
          segment.material.family: steel
      - {expect: fail, given: {<<: *vacuum, wall.collapse_pressure: 99 kPa}}
      - {expect: not_applicable, given: {transient.max_vacuum: 0 kPa}}

  - id: vent-size
    title: The intake's vent is wide enough to empty the line
    value: intake.vent_diameter
    when: given(intake.vent_diameter)
    min: wall.vent_diameter
    basis: practice
    source: &emptying The vacuum behind a shut intake is held to half the collapse pressure
    advice: Widen the vent, or thicken or stiffen the weakest wall.
    examples:
      - {expect: pass, given: {intake.vent_diameter: 0.3 m, wall.vent_diameter: 0.3 m}}
      - {expect: pass, given: {intake.vent_diameter: 0.3 m, wall.vent_diameter: 0 m}}
      - {expect: fail, given: {intake.vent_diameter: 0.29 m, wall.vent_diameter: 0.3 m}}
      - {expect: not_applicable, given: {wall.vent_diameter: 0.3 m}}

  - id: vent-needed
    title: The line can be emptied without a vent at the intake
    value: wall.vent_diameter
    when: not given(intake.vent_diameter)
    max: 0 m
    severity: warning
    basis: practice
    source: *emptying
    advice: Fit a vent of at least this bore behind the intake's gate, and add intake.vent_diameter.
    examples:
      - {expect: pass, given: {wall.vent_diameter: 0 m}}
      - {expect: warn, given: {wall.vent_diameter: 0.3 m}}
      - {expect: not_applicable, given: {intake.vent_diameter: 0.1 m}}

  - id: pressure-rise
    title: Pressure rise at the gate in normal operation
    value: transient.pressure_rise
    conditions: [normal]
    max: >-
      if(steady.gross_head > 100 m, rise_at_high_head,
      if(steady.gross_head >= 40 m, rise_at_medium_head, rise_at_low_head))
    severity: warning
    basis: practice
    source: Customary guarantees of regulation, by gross head
    advice: Close more slowly, widen the line, or add a chimney or an air vessel.
    examples:
      - {expect: pass, given: {transient.pressure_rise: 50 %, steady.gross_head: 100 m}}
      - {expect: warn, given: {transient.pressure_rise: 31 %, steady.gross_head: 101 m}}
      - {expect: warn, given: {transient.pressure_rise: 51 %, steady.gross_head: 40 m}}
      - {expect: pass, given: {transient.pressure_rise: 70 %, steady.gross_head: 39 m}}

  - id: inertia-ratio
    title: Inertia ratio of an unprotected line
    value: closure.inertia_ratio
    when: not gate.protected
    max: most_inertia_ratio
    severity: warning
    basis: source
    source: de Sparre, La Houille Blanche, 1904
    advice: Close more slowly, widen the line, or add a chimney or an air vessel.
    examples:
      - {expect: pass, given: {closure.inertia_ratio: 0.25, gate.protected: false}}
      - {expect: warn, given: {closure.inertia_ratio: 0.6, gate.protected: false}}
      - {expect: not_applicable, given: {gate.protected: true}}

  - id: intake-submergence
    title: The intake lies deep enough to draw no vortex
    value: steady.submergence
    when: steady.crown_submergence >= 0 m
    min: steady.required_submergence
    severity: warning
    basis: practice
    source: Customary depth against vortices, after Hydraulic Institute 9.8 by a secondary source
    advice: Lower or widen the intake, or raise reservoir.min_level.
    examples:
      - expect: pass
        given: &intake
          steady.submergence: 3 m
          steady.crown_submergence: 2.5 m
          steady.required_submergence: 3 m
      - {expect: warn, given: {<<: *intake, steady.required_submergence: 3.1 m}}
      - {expect: not_applicable, given: {steady.crown_submergence: -1 cm}}

  - id: chimney-drain
    title: The chimney never drains
    value: chimney.submergence
    conditions: *design-cases
    when: device.type == "chimney"
    min: least_submergence
    basis: physics
    source: A chimney that drains lets air into the line
    advice: Widen or throttle the chimney, add a lower chamber, or open more slowly.
    steady_advice: Set the chimney lower, or widen the line upstream of it.
    examples:
      - {expect: pass, given: {chimney.submergence: 1 m}}
      - {expect: fail, given: {chimney.submergence: 0.9 m}}

  - id: chimney-spill
    title: The chimney does not spill
    value: chimney.spilled_volume
    conditions: *design-cases
    when: device.type == "chimney" and not (device.spills or given(device.spills_into))
    max: 0 m^3
    severity: warning
    basis: physics
    source: What flows over the rim must be led away
    advice: "Raise the rim, or widen or throttle the chimney. If it has a spillway, set spills: true."
    examples:
      - {expect: pass, given: {chimney.spilled_volume: 0 m^3, device.spills: false}}
      - {expect: warn, given: {chimney.spilled_volume: 2 m^3, device.spills: false}}
      - {expect: not_applicable, given: {device.spills: true}}
      - {expect: not_applicable, given: {device.spills: false, device.spills_into: chamber}}

  - id: chimney-freeboard
    title: The chimney's rim stands clear of its highest level
    value: chimney.freeboard
    conditions: *design-cases
    when: >-
      device.type == "chimney" and given(device.top)
      and not (device.spills or given(device.spills_into))
    min: least_freeboard
    severity: warning
    basis: practice
    source: Customary freeboard, for waves in the tank and the error of the calculation
    advice: Raise the rim, or widen or throttle the chimney.
    examples:
      - {expect: pass, given: &rim {chimney.freeboard: 0.5 m, device.top: 90 m, device.spills: false}}
      - {expect: warn, given: {<<: *rim, chimney.freeboard: 0.49 m}}
      - {expect: not_applicable, given: {<<: *rim, device.spills: true}}
      - {expect: not_applicable, given: {device.spills: false}}

  - id: chimney-stability
    title: The chimney has Thoma's area
    value: chimney.area
    when: device.type == "chimney"
    min: thoma_factor * chimney.thoma_area
    severity: warning
    basis: physics
    source: Thoma's criterion, under which a governor feeds the chimney's swing
    advice: Widen the chimney.
    examples:
      - {expect: pass, given: {chimney.area: 38 m^2, chimney.thoma_area: 3.6 m^2}}
      - {expect: warn, given: {chimney.area: 3.5 m^2, chimney.thoma_area: 3.6 m^2}}

  - id: chimney-bore
    title: The chimney is wide enough to protect
    value: chimney.bore_ratio
    when: device.type == "chimney"
    min: least_bore_ratio
    severity: warning
    basis: source
    source: de Sparre, La Houille Blanche, 1904 and 1905
    advice: A tube this narrow protects nothing. Give it a bore near the pipe's.
    examples:
      - {expect: pass, given: {chimney.bore_ratio: 0.7}}
      - {expect: warn, given: {chimney.bore_ratio: 0.1}}

  - id: vessel-water
    title: Air never fills the vessel
    value: air_vessel.water_left
    conditions: *design-cases
    when: device.type == "air_vessel"
    min: least_water_left
    basis: practice
    source: Customary reserve, so that no air passes into the line
    advice: Enlarge the vessel, throttle its outflow, or open more slowly.
    steady_advice: Enlarge the vessel, or charge it with less air.
    examples:
      - {expect: pass, given: {air_vessel.water_left: 10 %}}
      - {expect: fail, given: {air_vessel.water_left: 9 %}}

  - id: high-point-vent
    title: Each high point has a vent
    value: if(segment.air_vent, 1, 0)
    when: trapped_air.high_point == 1
    min: 1
    severity: warning
    basis: source
    source: &trapped-air de Sparre, La Houille Blanche, note on trapped air, about 1911
    advice: "Fit a vent at the segment's downstream end and set air_vent: true, or regrade the line."
    examples:
      - {expect: pass, given: {trapped_air.high_point: 1, segment.air_vent: true}}
      - {expect: warn, given: {trapped_air.high_point: 1, segment.air_vent: false}}
      - {expect: not_applicable, given: {trapped_air.high_point: 0}}

  - &pocket
    id: pocket-stress
    title: The wall bears the peak of an air pocket
    value: trapped_air.high_point_stress
    conditions: *design-cases
    when: pocket_bounded and by_stress
    max: case_increase * normal_stress
    basis: source
    source: *trapped-air
    advice: "Vent the high point and set air_vent: true, or strengthen the pipe on both sides of it."
    examples:
      - expect: pass
        given: &exposed
          <<: *S355
          trapped_air.exposed: 1
          trapped_air.surge_ratio: 1
          trapped_air.high_point_stress: 260 MPa
          case.condition: intermittent
      - {expect: fail, given: {<<: *exposed, case.condition: normal}}
      - {expect: not_applicable, given: {trapped_air.exposed: 0}}

  - <<: *pocket
    id: pocket-rating
    title: The rating covers the peak of an air pocket
    value: trapped_air.high_point_pressure
    when: pocket_bounded and by_rating
    max: if(case.condition == "emergency", emergency_rating, segment.pressure_rating)
    examples:
      - expect: pass
        given: &rated
          trapped_air.exposed: 1
          trapped_air.surge_ratio: 1
          trapped_air.high_point_pressure: 9 bar
          segment.pressure_rating: 10 bar
          case.condition: normal
      - {expect: fail, given: {<<: *rated, trapped_air.high_point_pressure: 11 bar}}
      - {expect: pass, given: &sudden {<<: *rated, trapped_air.high_point_pressure: 14 bar, case.condition: emergency}}
      - {expect: fail, given: {<<: *sudden, trapped_air.high_point_pressure: 14.1 bar}}

  - <<: *pocket
    id: pocket-range
    title: The surge on an air pocket is within the range of de Sparre's bound
    value: trapped_air.surge_ratio
    when: trapped_air.exposed == 1 and (by_stress or by_rating)
    max: most_pocket_surge
    basis: practice
    source: Past a surge of twice the absolute pressure, the bound grows too fast to judge a wall by
    advice: "Vent the high point and set air_vent: true, or move the gate more slowly."
    examples:
      - {expect: pass, given: {<<: *exposed, trapped_air.surge_ratio: 2}}
      - {expect: fail, given: {<<: *exposed, trapped_air.surge_ratio: 2.1}}

  - id: grid-error
    title: The simulation is certain enough for the verdict
    value: transient.grid_error
    max: most_grid_error
    uncertainty: [transient.uncertainty, transient.pressure_uncertainty]
    severity: warning
    premise: true
    basis: practice
    source: Customary accuracy of a transient calculation
    advice: >-
      Leave the rule that is named at least the uncertainty as a margin. Where no cavity
      collapses, a shorter simulation.time_step lessens it.
    examples:
      - {expect: pass, given: {transient.grid_error: 0.2 %}}
      - {expect: warn, given: {transient.grid_error: 1.5 %}}
