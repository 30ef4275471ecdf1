format: 1
name: governor
title: Units that feed a load of their own

parameters:
  # 3 dB.
  least_gain_margin: 1.4125
  least_phase_margin: 25 deg
  most_speed_drop: 15 %
  is_isolated: given(operation.isolated) and operation.isolated

rules:
  - &gain
    id: governor-gain-margin
    title: The governor's gain margin, where the plant may feed a load of its own
    value: governor.least_gain_margin
    when: given(unit.governor) and is_isolated
    min: least_gain_margin
    basis: practice
    source: Customary least margins of 3 dB and 25°; not checked against a standard
    advice: >-
      On its own load, the unit would hunt in speed and pressure. Lower the governor's gain,
      lengthen its integral_time, add a flywheel, or widen the chimney.
    examples:
      - expect: pass
        given: &own-load
          governor.least_gain_margin: 1.42
          governor.least_phase_margin: 0.437
          unit.governor.gain: 2
          operation.isolated: true
      - {expect: fail, given: {<<: *own-load, governor.least_gain_margin: 1.41}}
      - {expect: not_applicable, given: &on-grid {<<: *own-load, operation.isolated: false}}

  - &phase
    <<: *gain
    id: governor-phase-margin
    title: The governor's phase margin, where the plant may feed a load of its own
    value: governor.least_phase_margin
    min: least_phase_margin
    examples:
      - {expect: pass, given: *own-load}
      - {expect: fail, given: {<<: *own-load, governor.least_phase_margin: 0.436}}

  - <<: *gain
    id: governor-gain-margin-grid
    title: The governor's gain margin, should the plant lose the grid
    when: given(unit.governor) and not is_isolated
    severity: warning
    examples:
      - {expect: pass, given: *on-grid}
      - {expect: warn, given: {<<: *on-grid, governor.least_gain_margin: 1.41}}
      - {expect: not_applicable, given: *own-load}

  - <<: *phase
    id: governor-phase-margin-grid
    title: The governor's phase margin, should the plant lose the grid
    when: given(unit.governor) and not is_isolated
    severity: warning
    examples:
      - {expect: pass, given: *on-grid}
      - {expect: warn, given: {<<: *on-grid, governor.least_phase_margin: 0.436}}

  - id: speed-drop
    title: Fall of a governed unit's speed
    value: transient.speed_drop
    when: given(unit.governor) and case.condition != "exceptional"
    max: most_speed_drop
    severity: warning
    basis: practice
    source: Customary limit on the frequency of an isolated network
    advice: >-
      The unit would trip on low frequency, or stall. Take on load in smaller steps, open faster,
      or add a flywheel.
    examples:
      - expect: pass
        given: &loaded {transient.speed_drop: 15 %, unit.governor.gain: 2, case.condition: normal}
      - {expect: warn, given: {<<: *loaded, transient.speed_drop: 16 %}}
