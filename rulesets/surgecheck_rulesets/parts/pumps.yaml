format: 1
name: pumps
title: The pumps' reverse speed, and the vacuum along their mains

parameters:
  most_reverse_speed: 125 %
  most_main_vacuum: 50 kPa

rules:
  - &reverse
    id: reverse-speed
    title: A pump that has lost its power does not turn back too fast
    value: pump.reverse_speed
    conditions: [normal, intermittent]
    when: not given(pump.max_reverse_speed)
    max: most_reverse_speed
    basis: practice
    source: Customary overspeed of pumps and motors, where the maker's own is not given
    advice: Fit a check valve, shut the valve sooner, or give the maker's max_reverse_speed.
    examples:
      - {expect: pass, given: {pump.reverse_speed: 125 %}}
      - {expect: fail, given: {pump.reverse_speed: 126 %}}
      - {expect: not_applicable, given: {pump.max_reverse_speed: 150 %}}

  - <<: *reverse
    id: reverse-speed-emergency
    title: A pump whose valves stick open does not turn back too fast
    conditions: [emergency]
    severity: warning
    advice: Ask the maker whether the set bears this speed, and give its max_reverse_speed.
    examples:
      - {expect: pass, given: {pump.reverse_speed: 125 %}}
      - {expect: warn, given: {pump.reverse_speed: 126 %}}

  - id: guaranteed-reverse-speed
    title: The reverse speed is within the maker's guarantee
    value: pump.reverse_speed
    conditions: [normal, intermittent, emergency]
    when: given(pump.max_reverse_speed)
    max: pump.max_reverse_speed
    basis: source
    source: The maker's guarantee, as the design gives it
    advice: Fit a check valve, shut the valve sooner, or add a flywheel.
    examples:
      - {expect: pass, given: {pump.reverse_speed: 140 %, pump.max_reverse_speed: 140 %}}
      - {expect: fail, given: {pump.reverse_speed: 141 %, pump.max_reverse_speed: 140 %}}
      - {expect: not_applicable, given: {pump.reverse_speed: 141 %}}

  - id: main-vacuum
    title: The vacuum along a pump's main stays far from boiling
    value: pump.main_vacuum
    conditions: [normal, intermittent]
    max: most_main_vacuum
    basis: practice
    source: Customary half an atmosphere, past which air comes out and joints draw in
    advice: Add or enlarge an air vessel, add a flywheel or air valves, or lay the main lower.
    examples:
      - {expect: pass, given: {pump.main_vacuum: 50 kPa}}
      - {expect: fail, given: {pump.main_vacuum: 51 kPa}}
