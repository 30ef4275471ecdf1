format: 1
name: burial
title: Flexible pipe in soil

parameters:
  most_deflection: 5 %
  most_mortar_deflection: 3 %
  soil_buckling_factor: 2.5

rules:
  - id: buried-deflection
    title: Deflection of buried pipe
    value: burial.deflection
    when: given(segment.burial)
    max: if(segment.burial.mortar_lining, most_mortar_deflection, most_deflection)
    basis: practice
    source: Customary limits for flexible pipe, and for a lining of mortar
    advice: >-
      The soil flattens the empty pipe until its joints or its lining fail. Compact the fill beside
      it, lay it less deep, or thicken the wall.
    examples:
      - {expect: pass, given: &bare {burial.deflection: 5 %, segment.burial.mortar_lining: false}}
      - {expect: fail, given: {<<: *bare, burial.deflection: 5.1 %}}
      - {expect: fail, given: {burial.deflection: 3.1 %, segment.burial.mortar_lining: true}}
      - {expect: not_applicable, given: {}}

  - &buckling
    id: buried-buckling
    title: No buckling under soil and groundwater, with the surge's vacuum or the traffic
    value: burial.buckling_load
    when: given(segment.burial) and case.condition != "exceptional"
    max: burial.buckling_pressure / soil_buckling_factor
    covers: collapse
    basis: practice
    source: Customary factor on the buckling pressure of a ring in soil
    advice: >-
      The pipe would cave in. Compact the fill beside it, drain the trench, thicken the wall, or
      move the gate more slowly.
    steady_advice: Compact the fill beside the pipe, drain the trench, or thicken the wall.
    examples:
      - expect: pass
        given: &trench
          segment.burial.cover: 2 m
          burial.buckling_load: 100 kPa
          burial.buckling_pressure: 250 kPa
          case.condition: emergency
      - {expect: fail, given: {<<: *trench, burial.buckling_load: 101 kPa}}
      - {expect: not_applicable, given: {<<: *trench, case.condition: exceptional}}

  - <<: *buckling
    id: buried-buckling-draining
    title: No buckling of buried pipe as it runs empty behind a guard valve
    value: burial.ground_pressure + valves.draining_vacuum
    when: given(segment.burial) and valves.guard_valves > 0 and valves.draining_vacuum > 0
    covers: []
    advice: >-
      The pipe would cave in. Fit an air valve just behind the guard valve, widen its inflow, or
      thicken the wall.
    examples:
      - expect: pass
        given: &draining
          <<: *trench
          valves.guard_valves: 1
          valves.draining_vacuum: 60 kPa
          burial.ground_pressure: 40 kPa
      - {expect: fail, given: {<<: *draining, burial.ground_pressure: 41 kPa}}
