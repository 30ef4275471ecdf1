# Which walls are judged by their stress and which by their rating. Every wall but rock is one or
# both, so a wall that lacks what its rule needs is unknown, and never passes.
format: 1
name: walls
title: Walls that are judged by their rating

parameters:
  is_rock: segment.material.family == "rock"
  by_rating: given(segment.pressure_rating) or segment.material.family == "plastic"
  by_stress: >-
    not is_rock and segment.material.family != "plastic"
    and (given(segment.material.tensile_strength) or given(segment.material.yield_strength)
    or not given(segment.pressure_rating))
  is_steel_plate: >-
    given(segment.thickness) and given(segment.material) and segment.material.family == "steel"
  by_combined_stress: (given(segment.span) or given(segment.temperature_change)) and by_stress
  rating_factor: 1.4
  emergency_rating: >-
    segment.pressure_rating
    * if(given(segment.material.surge_factor), segment.material.surge_factor, rating_factor)

rules:
  - id: rated-pipe
    title: Pressure within the pipe's rating
    value: transient.max_pressure
    conditions: [normal, intermittent]
    when: by_rating
    max: segment.pressure_rating
    basis: practice
    source: The maker's rating, held against the highest pressure with its surge
    advice: Choose a higher rating, or close more slowly.
    steady_advice: Choose a higher rating.
    examples:
      - {expect: pass, given: {transient.max_pressure: 16 bar, segment.pressure_rating: PN16}}
      - {expect: fail, given: {transient.max_pressure: 17 bar, segment.pressure_rating: PN16}}
      - {expect: unknown, given: {transient.max_pressure: 1 bar, segment.material.family: plastic}}
      - {expect: not_applicable, given: {segment.material.family: steel}}

  - &surge
    id: rated-pipe-emergency
    title: Pressure in an emergency within the surge that the rating allows
    value: transient.max_pressure
    conditions: [emergency]
    when: by_rating
    max: emergency_rating
    basis: practice
    source: Customary allowance for an occasional surge, 1.4 times the rating or the material's own
    advice: Choose a higher rating, or slow the fastest closure that a failure can bring.
    steady_advice: Choose a higher rating.
    examples:
      - {expect: pass, given: &PN10 {transient.max_pressure: 13.9 bar, segment.pressure_rating: PN10}}
      - {expect: fail, given: &over {<<: *PN10, transient.max_pressure: 14.1 bar}}
      - {expect: pass, given: {<<: *over, segment.material.surge_factor: 2}}
      - {expect: not_applicable, given: {segment.material.family: steel}}

  - <<: *surge
    id: rated-pipe-exceptional
    title: Pressure in the exceptional case within the surge that the rating allows
    conditions: [exceptional]
    severity: warning
    advice: Make sure that the gate cannot slam shut, or choose a higher rating.
    examples:
      - {expect: pass, given: *PN10}
      - {expect: warn, given: *over}
