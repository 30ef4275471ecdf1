# A pump's `valve` also has every key of a guard valve.
pump:
  curves:
    type: object
    required: [file]
    description: Suter's WH and WB against the angle. Without it, typical curves and their spread.
    properties:
      file: {type: string, minLength: 1, source: true, description: "A text table or an xlsx workbook, beside the design."}
      sheet: {type: string, minLength: 1, description: The sheet of a workbook.}
  check_valve:
    description: With true, one that shuts as the flow turns. A mapping gives its slam.
    anyOf:
      - type: boolean
      - type: object
        required: [reverse_velocity]
        properties:
          reverse_velocity:
            description: That at which it shuts; or rows of the flow's deceleration and that velocity.
            anyOf:
              - type: array
                minItems: 1
                maxItems: 1000
                items:
                  type: array
                  prefixItems:
                    - {quantity: acceleration, minimum: 0, plausible: [0, 200], title: deceleration}
                    - &velocity {quantity: velocity, minimum: 0, maximum: 50, plausible: [0, 5], title: velocity}
              - *velocity
          diameter:
            description: The bore in which those count; by default the pipe's.
            quantity: length
            exclusiveMinimum: 0
            plausible: [0.01, 5]
          loss_coefficient:
            description: Its loss, in velocity heads at that bore; by default none.
            quantity: number
            minimum: 0
            plausible: [0, 20]
  valve:
    description: A valve on its high side, which shuts by its law when the pump trips.
    properties:
      opening_time:
        description: Time of a full opening, once the pump is at speed; by default that of a closure.
        quantity: time
        minimum: 0
        maximum: 1.0e+7
        plausible: [0, 1800]
  run_up_time:
    description: Time in which the motor brings it to speed. By default that of twice its rated torque.
    quantity: time
    exclusiveMinimum: 0
    maximum: 1.0e+5
    plausible: [0.05, 600]
  max_reverse_speed:
    description: The greatest backward speed that its maker allows, over the rated speed.
    quantity: ratio
    minimum: 0
    maximum: 5
    plausible: [0, 2.5]
unit:
  pumping_opening:
    description: The opening at which a pump-turbine pumps, as its table counts openings.
    quantity: ratio
    exclusiveMinimum: 0
