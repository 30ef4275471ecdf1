type: object
exactly_one: [[diameter, areas]]
at_most_one: [[roughness, friction_factor, manning, hazen_williams]]
properties:
  diameter:
    description: Inside diameter, square to the chimney's axis
    quantity: length
    exclusiveMinimum: 0
    plausible: [0.01, 100]
  areas:
    description: Rows of level and horizontal area, from the bottom up; two at one level are a step
    type: array
    minItems: 1
    items:
      type: array
      prefixItems:
        - {title: level, quantity: level}
        - {title: area, quantity: area, exclusiveMinimum: 0}
  top:
    description: Level of the rim, over which it spills
    quantity: level
  floor:
    description: Level at which it is drained; without it, the crown of the pipe at its foot
    quantity: level
  length:
    description: Length along its axis, from the pipe's axis to the rim; without it, vertical
    quantity: length
    exclusiveMinimum: 0
  spills:
    description: Whether it is built to spill over its rim
    type: boolean
    default: false
  spills_into:
    description: The chimney that takes what passes its rim, and gives it back from above that level
    type: string
    minLength: 1
  weir_length:
    description: Length of the rim as a weir; without it, the rim passes any flow at no head
    quantity: length
    exclusiveMinimum: 0
    plausible: [0.05, 500]
  weir_coefficient:
    description: Flow over the weir, over its length and the head to the 1.5; by default 1.8 m^0.5/s
    anyOf:
      - &coefficient {quantity: number, exclusiveMinimum: 0, maximum: 3, plausible: [0.8, 2.4]}
      - {<<: *coefficient, quantity: m^0.5/s}
  inflow:
    description: A brook that falls into it
    quantity: flow
    minimum: 0
    plausible: [0, 200]
    feeds: true
  wave_speed:
    description: Wave speed in the chimney
    quantity: velocity
    exclusiveMinimum: 0
    plausible: [100, 1550]
    default: 1000 m/s
  roughness:
    description: Equivalent sand roughness
    quantity: length
    minimum: 0
    plausible: [0, 1]
  friction_factor:
    description: Darcy's friction factor
    quantity: number
    minimum: 0
    plausible: [0, 0.2]
  manning:
    description: Manning's n
    quantity: number
    exclusiveMinimum: 0
    plausible: [0.007, 0.06]
  hazen_williams:
    description: Hazen-Williams C
    quantity: number
    exclusiveMinimum: 0
    plausible: [40, 160]
