format: 1
name: sparre
title: De Sparre's criteria, on the classical results alone; no wall is judged
extends: [parts/intake.yaml, parts/doubts.yaml]

parameters:
  most_inertia_ratio: 0.5
  # Over a tenth: a tube of exactly a tenth is the 1905 paper's example of one that is no use.
  least_bore_ratio: 0.101
  # The paper gives its formula for the volume as approximate, and rounds its own examples.
  air_volume_factor: 0.99

rules:
  - id: sparre-inertia
    title: Inertia ratio of an unprotected line
    value: closure.inertia_ratio
    when: not gate.protected
    max: most_inertia_ratio
    basis: source
    source: de Sparre, La Houille Blanche, 1904
    advice: Close more slowly. At one half, the surge is already over 62 % of the head.
    examples:
      - {expect: pass, given: {closure.inertia_ratio: 0.49, gate.protected: false}}
      - {expect: fail, given: {closure.inertia_ratio: 0.51, gate.protected: false}}
      - {expect: not_applicable, given: {gate.protected: true}}

  - id: sparre-chimney
    title: The chimney's bore is over a tenth of the pipe's
    value: chimney.bore_ratio
    when: device.type == "chimney"
    min: least_bore_ratio
    basis: source
    source: de Sparre, La Houille Blanche, 1904 and 1905
    advice: Widen the chimney to a bore little under the pipe's.
    examples:
      - {expect: pass, given: {chimney.bore_ratio: 0.707}}
      - {expect: fail, given: {chimney.bore_ratio: 0.1}}

  - id: sparre-air-volume
    title: The vessel holds the air for its target
    value: device.air_volume
    when: device.type == "air_vessel" and given(device.target_reduction)
    min: air_volume_factor * air_vessel.required_air_volume
    basis: source
    source: &vessel de Sparre, La Houille Blanche, note on air vessels, about 1911
    advice: Enlarge the volume of air. The formula errs on the unsafe side, so simulate as well.
    examples:
      - expect: pass
        given: &target
          device.target_reduction: 10
          device.air_volume: 26 m^3
          air_vessel.required_air_volume: 25.13 m^3
      - {expect: fail, given: {<<: *target, device.air_volume: 24.8 m^3}}
      - {expect: not_applicable, given: {device.air_volume: 25 m^3}}

  - id: sparre-throttle
    title: The vessel has a throttle
    value: if(given(device.throttle), 1, 0)
    when: device.type == "air_vessel"
    min: 1
    severity: warning
    basis: source
    source: *vessel
    advice: A throttle of air_vessel.tuned_throttle_diameter halves the air that is needed.
    examples:
      - {expect: pass, given: {device.type: air_vessel, device.throttle.diameter: 0.28 m}}
      - {expect: warn, given: {device.type: air_vessel}}

  - id: sparre-vent
    title: Each high point has a vent
    value: if(segment.air_vent, 1, 0)
    when: trapped_air.high_point == 1
    min: 1
    basis: source
    source: de Sparre, La Houille Blanche, note on trapped air, about 1911
    advice: "A pocket of air more than doubles the surge. Fit a vent, and set air_vent: true."
    examples:
      - {expect: pass, given: {trapped_air.high_point: 1, segment.air_vent: true}}
      - {expect: fail, given: {trapped_air.high_point: 1, segment.air_vent: false}}
