format: 1
name: asce-79
title: ASCE Manual 79, Steel Penstocks (unconfirmed limits)
extends: [parts/walls.yaml, parts/liners.yaml, parts/intake.yaml, parts/doubts.yaml, parts/outlandish.yaml]

parameters:
  yield_factor: 1.5
  tensile_factor: 2.4
  intermittent_increase: 1.33
  emergency_increase: 1.5
  exceptional_increase: 2.5
  handling_ratio: 288
  offset_handling_ratio: 400
  vacuum_ratio: 158
  normal_stress: >-
    segment.weld_efficiency * min(segment.material.yield_strength / yield_factor,
    segment.material.tensile_strength / tensile_factor)

rules:
  - &hoop
    id: asce-hoop-normal
    title: Hoop stress in normal operation
    value: wall.hoop_stress
    conditions: [normal]
    when: by_stress
    max: normal_stress
    basis: unconfirmed
    source: ASCE Manual 79, allowable stresses; written for steel, held here against any wall
    advice: Thicken the wall, choose a stronger material, or close more slowly.
    steady_advice: Thicken the wall, or choose a stronger material.
    examples:
      - expect: pass
        given: &A516
          wall.hoop_stress: 173 MPa
          segment.material.family: steel
          segment.material.yield_strength: 260 MPa
          segment.material.tensile_strength: 485 MPa
          segment.weld_efficiency: 1
      - {expect: fail, given: {<<: *A516, wall.hoop_stress: 174 MPa}}
      - {expect: fail, given: {<<: *A516, segment.material.tensile_strength: 415 MPa}}
      - {expect: fail, given: {<<: *A516, segment.weld_efficiency: 0.85}}

  - <<: *hoop
    id: asce-hoop-intermittent
    title: Hoop stress in intermittent cases
    conditions: [intermittent]
    max: intermittent_increase * normal_stress
    examples:
      - {expect: pass, given: {<<: *A516, wall.hoop_stress: 230 MPa}}
      - {expect: fail, given: {<<: *A516, wall.hoop_stress: 231 MPa}}

  - <<: *hoop
    id: asce-hoop-emergency
    title: Hoop stress in an emergency
    conditions: [emergency]
    max: emergency_increase * normal_stress
    examples:
      - {expect: pass, given: {<<: *A516, wall.hoop_stress: 260 MPa}}
      - {expect: fail, given: {<<: *A516, wall.hoop_stress: 261 MPa}}

  - &exceptional
    <<: *hoop
    id: asce-hoop-exceptional
    title: Hoop stress in the exceptional case
    conditions: [exceptional]
    max: exceptional_increase * normal_stress
    advice: Thicken the wall, choose a stronger material, or widen the line.
    examples:
      - {expect: pass, given: {<<: *A516, wall.hoop_stress: 433 MPa}}
      - {expect: fail, given: {<<: *A516, wall.hoop_stress: 434 MPa}}

  - <<: *exceptional
    id: asce-no-burst
    title: No burst in the exceptional case
    max: segment.material.tensile_strength
    basis: physics
    source: A wall tears at its tensile strength, which 2.5 times tensile/2.4 would pass by 4 %
    examples:
      - {expect: pass, given: {<<: *A516, wall.hoop_stress: 485 MPa}}
      - {expect: fail, given: {<<: *A516, wall.hoop_stress: 486 MPa}}

  - <<: *hoop
    id: asce-combined
    title: Hoop and axial stress combined
    value: wall.equivalent_stress
    conditions: [normal, intermittent, emergency, exceptional]
    when: by_combined_stress
    max: >-
      normal_stress * if(case.condition == "normal", 1,
      if(case.condition == "intermittent", intermittent_increase,
      if(case.condition == "emergency", emergency_increase, exceptional_increase)))
    advice: Shorten the span, fit expansion joints, or thicken the wall.
    steady_advice: Shorten the span, fit expansion joints, or thicken the wall.
    examples:
      - expect: pass
        given: &spanned
          <<: *A516
          wall.equivalent_stress: 260 MPa
          segment.span: 12 m
          case.condition: emergency
      - {expect: fail, given: {<<: *spanned, case.condition: intermittent}}
      - {expect: pass, given: {<<: *spanned, wall.equivalent_stress: 433 MPa, case.condition: exceptional}}
      - {expect: fail, given: {<<: *spanned, wall.equivalent_stress: 174 MPa, case.condition: normal}}
      - {expect: not_applicable, given: *A516}

  - id: asce-handling
    title: Thickness for shipping and handling
    value: segment.thickness
    when: segment.material.family == "steel"
    min: max(segment.diameter / handling_ratio, (segment.diameter + 20 in) / offset_handling_ratio)
    basis: unconfirmed
    source: ASCE Manual 79, least thickness
    covers: handling
    advice: Thicken the wall.
    examples:
      - expect: pass
        given: &pipe {segment.material.family: steel, segment.diameter: 72 in, segment.thickness: 1/4 in}
      - {expect: fail, given: {<<: *pipe, segment.diameter: 73 in}}
      - {expect: pass, given: {<<: *pipe, segment.diameter: 30 in, segment.thickness: 1/8 in}}
      - {expect: fail, given: {<<: *pipe, segment.diameter: 31 in, segment.thickness: 1/8 in}}

  - id: asce-vacuum
    title: D/t to bear a full vacuum without stiffeners
    value: segment.diameter / (segment.thickness - segment.corrosion_allowance)
    when: segment.material.family == "steel" and not given(segment.stiffeners)
    max: vacuum_ratio
    covers: [collapse, collapse on emptying]
    basis: source
    source: ASCE Manual 79, 1993, section 4.1.1
    advice: Thicken the wall, or add stiffeners. Where an embedment holds it, waive the rule and say so.
    examples:
      - expect: pass
        given: &thin
          segment.material.family: steel
          segment.diameter: 1580 mm
          segment.thickness: 10 mm
          segment.corrosion_allowance: 0 mm
      - {expect: fail, given: {<<: *thin, segment.corrosion_allowance: 1 mm}}
      - {expect: not_applicable, given: {<<: *thin, segment.stiffeners.spacing: 2 m}}

  - id: asce-vacuum-stiffened
    title: A pipe with stiffeners bears a full vacuum
    value: wall.collapse_pressure
    when: segment.material.family == "steel" and given(segment.stiffeners)
    min: 2 * segment.material.modulus / (1 - segment.material.poisson^2) / (vacuum_ratio + 1)^3
    covers: [collapse, collapse on emptying]
    basis: practice
    source: The collapse pressure of a plain pipe at the limit of D/t, asked of a stiffened one
    advice: Set the rings closer, make them higher, or thicken the wall.
    examples:
      - expect: pass
        given: &stiffened
          <<: *thin
          segment.stiffeners.spacing: 2 m
          segment.material.modulus: 200 GPa
          segment.material.poisson: 0.3
          wall.collapse_pressure: 110 kPa
      - {expect: fail, given: {<<: *stiffened, wall.collapse_pressure: 109 kPa}}
      - {expect: not_applicable, given: *thin}
