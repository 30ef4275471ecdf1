format: 1
name: anchors
title: Anchor blocks

parameters:
  block_factor: 1.5
  emergency_block_factor: 1.2
  least_block_factor: if(case.condition == "emergency", emergency_block_factor, block_factor)
  has_block: anchors.blocks > 0 and anchors.has_block == 1 and case.condition != "exceptional"

rules:
  - &block
    id: anchor-sliding
    title: The anchor block does not slide
    value: anchors.sliding_factor
    when: has_block
    min: least_block_factor
    basis: practice
    source: Customary limits for gravity blocks; not checked against a standard
    advice: >-
      The block would slide, and tear the pipe. Enlarge it, fit expansion joints where temperature
      governs, or close more slowly.
    examples:
      - expect: pass
        given: &stable
          anchors.blocks: 1
          anchors.has_block: 1
          anchors.has_ground: 1
          anchors.sliding_factor: 1.5
          anchors.overturning_factor: 1.5
          anchors.eccentricity: 0.4 m
          anchors.middle_third: 0.4 m
          anchors.bearing_pressure: 200 kPa
          anchors.allowed_pressure: 200 kPa
          case.condition: intermittent
      - {expect: fail, given: {<<: *stable, anchors.sliding_factor: 1.49}}
      - {expect: pass, given: {<<: *stable, anchors.sliding_factor: 1.2, case.condition: emergency}}
      - {expect: fail, given: {<<: *stable, anchors.sliding_factor: 1.19, case.condition: emergency}}
      - {expect: not_applicable, given: {<<: *stable, case.condition: exceptional}}
      - {expect: not_applicable, given: {anchors.blocks: 0}}

  - <<: *block
    id: anchor-overturning
    title: The anchor block does not overturn
    value: anchors.overturning_factor
    advice: The block would tip over. Widen its base, or lay the pipe lower in it.
    examples:
      - {expect: pass, given: *stable}
      - {expect: fail, given: {<<: *stable, anchors.overturning_factor: 1.49}}

  - id: anchor-eccentricity
    title: The resultant stays within the middle third of the block's base
    value: anchors.eccentricity
    when: has_block
    max: anchors.middle_third
    basis: practice
    source: Customary; past the middle third, the base parts from the ground
    advice: The block's heel would lift. Widen its base, or lay the pipe lower in it.
    examples:
      - {expect: pass, given: *stable}
      - {expect: fail, given: {<<: *stable, anchors.eccentricity: 0.41 m}}

  - id: anchor-bearing
    title: The ground bears the anchor block
    value: anchors.bearing_pressure
    when: has_block and anchors.has_ground == 1
    max: anchors.allowed_pressure
    basis: source
    source: The ground's allowed pressure, as the design gives it
    advice: The block would sink and tilt. Widen its base, or found it deeper.
    examples:
      - {expect: pass, given: *stable}
      - {expect: fail, given: {<<: *stable, anchors.bearing_pressure: 201 kPa}}
      - {expect: not_applicable, given: {<<: *stable, anchors.has_ground: 0}}
