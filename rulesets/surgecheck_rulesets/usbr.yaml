format: 1
name: usbr
title: US Bureau of Reclamation, steel penstocks (unconfirmed limits)
extends: [parts/walls.yaml, parts/liners.yaml, parts/intake.yaml, parts/doubts.yaml, parts/outlandish.yaml]

# Each allowable stress is the lesser of two shares: of the tensile and of the yield strength.
parameters:
  normal_tensile_share: 1 / 3
  normal_yield_share: 2 / 3
  intermittent_tensile_share: 1 / 2.25
  intermittent_yield_share: 0.8
  emergency_tensile_share: 1 / 1.5
  emergency_yield_share: 1
  normal_stress: >-
    segment.weld_efficiency * min(normal_tensile_share * segment.material.tensile_strength,
    normal_yield_share * segment.material.yield_strength)
  intermittent_stress: >-
    segment.weld_efficiency * min(intermittent_tensile_share * segment.material.tensile_strength,
    intermittent_yield_share * segment.material.yield_strength)
  emergency_stress: >-
    segment.weld_efficiency * min(emergency_tensile_share * segment.material.tensile_strength,
    emergency_yield_share * segment.material.yield_strength)

rules:
  - &hoop
    id: usbr-hoop-normal
    title: Hoop stress in normal operation
    value: wall.hoop_stress
    conditions: [normal]
    when: by_stress
    max: normal_stress
    basis: unconfirmed
    source: US Bureau of Reclamation, allowable stresses; written for steel, held here against any wall
    advice: Thicken the wall, choose a stronger material, or close more slowly.
    steady_advice: Thicken the wall, or choose a stronger material.
    examples:
      - expect: pass
        given: &steel
          wall.hoop_stress: 150 MPa
          segment.material.family: steel
          segment.material.yield_strength: 360 MPa
          segment.material.tensile_strength: 450 MPa
          segment.weld_efficiency: 1
      - {expect: fail, given: {<<: *steel, wall.hoop_stress: 151 MPa}}
      - {expect: pass, given: {<<: *steel, segment.material.yield_strength: 225 MPa}}
      - {expect: fail, given: {<<: *steel, segment.material.yield_strength: 224 MPa}}
      - {expect: fail, given: {<<: *steel, segment.weld_efficiency: 0.9}}

  - <<: *hoop
    id: usbr-hoop-intermittent
    title: Hoop stress in intermittent cases
    conditions: [intermittent]
    max: intermittent_stress
    examples:
      - {expect: pass, given: &intermittent {<<: *steel, wall.hoop_stress: 200 MPa}}
      - {expect: fail, given: {<<: *steel, wall.hoop_stress: 201 MPa}}
      - {expect: pass, given: {<<: *intermittent, segment.material.yield_strength: 250 MPa}}
      - {expect: fail, given: {<<: *intermittent, segment.material.yield_strength: 249 MPa}}

  - <<: *hoop
    id: usbr-hoop-emergency
    title: Hoop stress in an emergency
    conditions: [emergency]
    max: emergency_stress
    examples:
      - {expect: pass, given: &emergency {<<: *steel, wall.hoop_stress: 300 MPa}}
      - {expect: fail, given: {<<: *steel, wall.hoop_stress: 301 MPa}}
      - {expect: pass, given: {<<: *emergency, segment.material.yield_strength: 300 MPa}}
      - {expect: fail, given: {<<: *emergency, segment.material.yield_strength: 299 MPa}}

  - <<: *hoop
    id: usbr-combined
    title: Hoop and axial stress combined
    value: wall.equivalent_stress
    conditions: [normal, intermittent, emergency]
    when: by_combined_stress
    max: >-
      if(case.condition == "normal", normal_stress,
      if(case.condition == "intermittent", intermittent_stress, emergency_stress))
    advice: Shorten the span, fit expansion joints, or thicken the wall.
    steady_advice: Shorten the span, fit expansion joints, or thicken the wall.
    examples:
      - expect: pass
        given: &spanned
          <<: *steel
          wall.equivalent_stress: 200 MPa
          segment.span: 12 m
          case.condition: intermittent
      - {expect: fail, given: {<<: *spanned, case.condition: normal}}
      - {expect: fail, given: {<<: *spanned, wall.equivalent_stress: 201 MPa}}
      - {expect: pass, given: {<<: *spanned, wall.equivalent_stress: 300 MPa, case.condition: emergency}}
      - {expect: not_applicable, given: *steel}

  - id: usbr-handling
    title: Thickness for shipping and handling
    value: segment.thickness
    when: is_steel_plate
    min: (segment.diameter + 20 in) / 400
    covers: handling
    basis: unconfirmed
    source: US Bureau of Reclamation, least thickness
    advice: Thicken the wall.
    examples:
      - expect: pass
        given: &pipe {segment.material.family: steel, segment.diameter: 30 in, segment.thickness: 1/8 in}
      - {expect: fail, given: {<<: *pipe, segment.diameter: 31 in}}
