type: object
required: [air_volume]
properties:
  air_volume:
    description: Volume of the air at rest, under the reservoir's highest level
    quantity: volume
    exclusiveMinimum: 0
  volume:
    description: Volume of the whole vessel, air and water
    quantity: volume
    exclusiveMinimum: 0
  diameter:
    description: Inside diameter of an upright vessel; without it the water level does not move
    quantity: length
    exclusiveMinimum: 0
    plausible: [0.05, 100]
  water_level:
    description: Level of the water in it at rest; without it, the pipe's axis
    quantity: level
  polytropic_exponent:
    description: Exponent of the gas law, from 1 (isothermal) to 1.4 (adiabatic air)
    quantity: number
    minimum: 1
    maximum: 1.7
    plausible: [1, 1.41]
    default: 1.2
  target_reduction:
    description: The number by which Joukowsky's surge is to be divided, for the air that this needs
    quantity: number
    exclusiveMinimum: 1
