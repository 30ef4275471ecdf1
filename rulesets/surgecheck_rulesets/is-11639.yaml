format: 1
name: is-11639
title: Indian Standard IS 11639 (Part 1), steel penstocks (unconfirmed limits)
extends: [parts/walls.yaml, parts/intake.yaml, parts/doubts.yaml, parts/outlandish.yaml]

# Each allowable stress is the lesser of two shares: of the tensile and of the yield strength.
parameters:
  normal_tensile_share: 1 / 3
  normal_yield_share: 0.5
  intermittent_tensile_share: 1 / 2.5
  intermittent_yield_share: 2 / 3
  emergency_tensile_share: 2 / 3
  emergency_yield_share: 0.9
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
    id: is-hoop-normal
    title: Hoop stress in normal operation
    value: wall.hoop_stress
    conditions: [normal]
    when: by_stress
    max: normal_stress
    basis: unconfirmed
    source: >-
      IS 11639 (Part 1), 1986, allowable stresses, by a secondary source; written for steel, held
      here against any wall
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
      - {expect: pass, given: {<<: *steel, segment.material.yield_strength: 300 MPa}}
      - {expect: fail, given: {<<: *steel, segment.material.yield_strength: 299 MPa}}
      - {expect: fail, given: {<<: *steel, segment.weld_efficiency: 0.9}}

  - <<: *hoop
    id: is-hoop-intermittent
    title: Hoop stress in intermittent cases
    conditions: [intermittent]
    max: intermittent_stress
    examples:
      - {expect: pass, given: &intermittent {<<: *steel, wall.hoop_stress: 180 MPa}}
      - {expect: fail, given: {<<: *steel, wall.hoop_stress: 181 MPa}}
      - {expect: pass, given: {<<: *intermittent, segment.material.yield_strength: 270 MPa}}
      - {expect: fail, given: {<<: *intermittent, segment.material.yield_strength: 269 MPa}}

  - <<: *hoop
    id: is-hoop-emergency
    title: Hoop stress in an emergency
    conditions: [emergency]
    max: emergency_stress
    examples:
      - {expect: pass, given: &emergency {<<: *steel, wall.hoop_stress: 300 MPa}}
      - {expect: fail, given: {<<: *steel, wall.hoop_stress: 301 MPa}}
      - {expect: pass, given: {<<: *emergency, segment.material.yield_strength: 334 MPa}}
      - {expect: fail, given: {<<: *emergency, segment.material.yield_strength: 333 MPa}}

  - <<: *hoop
    id: is-combined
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
          wall.equivalent_stress: 180 MPa
          segment.span: 12 m
          case.condition: intermittent
      - {expect: fail, given: {<<: *spanned, case.condition: normal}}
      - {expect: fail, given: {<<: *spanned, wall.equivalent_stress: 181 MPa}}
      - {expect: pass, given: {<<: *spanned, wall.equivalent_stress: 300 MPa, case.condition: emergency}}
      - {expect: not_applicable, given: *steel}

  - id: is-handling
    title: Thickness for shipping and handling
    value: segment.thickness
    when: is_steel_plate
    min: (segment.diameter + 0.5 m) / 400
    covers: handling
    basis: unconfirmed
    source: IS 11639 (Part 1), least thickness
    advice: Thicken the wall.
    examples:
      - expect: pass
        given: &pipe {segment.material.family: steel, segment.diameter: 1.5 m, segment.thickness: 5 mm}
      - {expect: fail, given: {<<: *pipe, segment.diameter: 1.51 m}}
