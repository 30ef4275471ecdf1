# Inputs that no plant has. The results are then those of another design, so a warning is not enough.
format: 1
name: outlandish
title: Inputs that no plant has

parameters:
  # Under the 3.28 by which a speed in feet differs.
  outlandish_wave_factor: 2.5

rules:
  - id: outlandish-input
    title: The inputs are those of a real plant, alone and held against each other
    value: design.outlandish_inputs
    max: 0
    premise: true
    escalates: plausible-input
    basis: practice
    source: Twice past the usual range, or out of all proportion to the other inputs
    advice: Correct the value. If it is meant, waive the rule with its path as `where`.
    examples:
      - {expect: pass, given: {design.outlandish_inputs: 0}}
      - {expect: fail, given: {design.outlandish_inputs: 1}}

  - id: outlandish-wave-speed
    title: A given wave speed is not a small part of its wall's
    value: segment.wave_speed
    when: given(segment.wave_speed) and wave_speed.comparable == 1
    min: wave_speed.wall_speed / outlandish_wave_factor
    premise: true
    escalates: wave-speed
    basis: practice
    source: The surge grows with the wave speed, so a slow one can hide most of it
    advice: Check the wave_speed and the wall, or leave it out. If it was measured, waive the rule.
    examples:
      - expect: pass
        given: &wave
          segment.wave_speed: 400 m/s
          wave_speed.wall_speed: 1000 m/s
          wave_speed.comparable: 1
      - {expect: fail, given: {<<: *wave, segment.wave_speed: 1000 ft/s}}
