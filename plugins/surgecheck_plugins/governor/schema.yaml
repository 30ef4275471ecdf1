unit:
  governor:
    type: object
    required: [gain, integral_time, servo_time]
    description: The speed governor, for a unit that feeds a load of its own.
    properties:
      gain:
        quantity: number
        exclusiveMinimum: 0
        maximum: 1000
        plausible: [0.1, 20]
        description: K, the stroke for each share of error in the speed.
      integral_time:
        quantity: time
        minimum: 0.05
        maximum: 3000
        plausible: [0.5, 120]
        description: Ti, in which the integral repeats the proportional part.
      servo_time:
        quantity: time
        minimum: 0
        maximum: 60
        plausible: [0, 3]
        description: Ty, the lag of the servomotor.
      derivative_time:
        quantity: time
        minimum: 0
        maximum: 60
        plausible: [0, 5]
        default: 0 s
        description: Td.
      droop:
        quantity: ratio
        minimum: 0
        maximum: 0.5
        plausible: [0, 0.12]
        default: 0 %
        description: The permanent droop bp, the speed that is given up for a full stroke.
