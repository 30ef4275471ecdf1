format: 1
name: fatigue
title: The walls under the plant's duty

parameters:
  most_damage: 1
  of_plastic: given(segment.material) and segment.material.family == "plastic"
  has_welds: >-
    given(segment.detail_category) and not of_plastic
    and not (given(segment.material) and segment.material.family == "rock")

rules:
  - id: fatigue
    title: The wall lasts the plant's life
    value: fatigue.damage
    when: given(design.duty) and (has_welds or of_plastic and segment.material.name == "PVC-U")
    max: most_damage
    basis: practice
    source: >-
      Miner's sum, on the curve of EN 1993-1-9 for steel and Folkman's for PVC, both by secondary
      sources
    advice: >-
      The wall would crack before its life is out. Move the gates more slowly in the events that
      do the damage, thicken the wall, or grind the welds.
    examples:
      - expect: pass
        given: &weld
          fatigue.damage: 1
          design.duty.life: 80 years
          segment.detail_category: 71 MPa
          segment.material.family: steel
      - {expect: fail, given: {<<: *weld, fatigue.damage: 1.01}}
      - {expect: not_applicable, given: {<<: *weld, segment.material.family: rock}}
      - {expect: not_applicable, given: {segment.detail_category: 71 MPa}}
      - expect: fail
        given: &PVC
          fatigue.damage: 1.01
          design.duty.life: 50 years
          segment.material.family: plastic
          segment.material.name: PVC-U

  - id: recurring-surge
    title: Plastic pipe bears its recurring surges
    value: fatigue.recurring_pressure
    when: given(design.duty) and of_plastic
    max: fatigue.recurring_limit
    basis: practice
    source: Customary allowances of 1.5 times the rating for PE and 1.4 for GRP, by secondary sources
    advice: The pipe would tire and split. Choose a higher rating, or move the gates more slowly.
    examples:
      - expect: pass
        given: &recurring {<<: *PVC, fatigue.recurring_pressure: 15 bar, fatigue.recurring_limit: 15 bar}
      - {expect: fail, given: {<<: *recurring, fatigue.recurring_pressure: 15.1 bar}}
      - {expect: not_applicable, given: *weld}
