format: 1
name: rock
title: The rock over tunnels with no steel liner

parameters:
  static_cover_factor: 1.3
  surge_cover_factor: 1.1
  has_rock_cover: given(segment.cover) or given(segment.minimum_stress)
  held_by_rock: >-
    (has_rock_cover or given(segment.ground_level)) and not given(segment.burial)
    and (not given(segment.material) or segment.material.family == "concrete"
    or segment.material.family == "rock") and (has_rock_cover or given(segment.lining)
    or given(segment.material) and segment.material.family == "rock")

rules:
  - &cover
    id: rock-cover
    title: The rock holds the static pressure
    value: rock.cover_factor
    when: held_by_rock
    min: static_cover_factor
    basis: practice
    source: The Norwegian criterion with its customary factors; not checked against a standard
    advice: >-
      The water would force the rock's joints open, and leak to the surface. Line the tunnel with
      steel here, move it deeper, or give a measured minimum_stress.
    examples:
      - expect: pass
        given: &tunnel
          rock.cover_factor: 1.3
          rock.surge_cover_factor: 1.1
          segment.cover: 80 m
          segment.material.family: rock
          case.condition: emergency
      - {expect: fail, given: {<<: *tunnel, rock.cover_factor: 1.29}}
      - {expect: fail, given: {<<: *tunnel, rock.cover_factor: 1.29, segment.material.family: concrete}}
      - {expect: not_applicable, given: {<<: *tunnel, segment.material.family: steel}}
      - {expect: not_applicable, given: {segment.material.family: rock}}
      - {expect: not_applicable, given: {segment.material.family: concrete, segment.ground_level: 9 m}}

  - <<: *cover
    id: rock-cover-surge
    title: The rock holds the surge
    value: rock.surge_cover_factor
    when: held_by_rock and case.condition != "exceptional"
    min: surge_cover_factor
    advice: >-
      The surge would force the rock's joints open. Close more slowly, line the tunnel with steel
      here, or move it deeper.
    steady_advice: Line the tunnel with steel here, or move it deeper.
    examples:
      - {expect: pass, given: *tunnel}
      - {expect: fail, given: {<<: *tunnel, rock.surge_cover_factor: 1.09}}
      - {expect: not_applicable, given: {<<: *tunnel, case.condition: exceptional}}
