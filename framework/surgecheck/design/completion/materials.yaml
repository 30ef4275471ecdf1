# A table of materials. The other properties are those of a material in a design.
type: object
required: [materials]
properties:
  materials:
    type: array
    items:
      type: object
      required: [name, family]
      properties:
        aliases: {type: array, items: {type: string, minLength: 1}}
        source: {type: string}
        # Which diameter a pipe's DN is, and the hoop stress at the pressure of its class.
        nominal: {enum: [inside, outside]}
        design_stress: {quantity: stress, exclusiveMinimum: 0}
        strengths:
          type: array
          items:
            type: object
            properties:
              up_to: {quantity: length, exclusiveMinimum: 0}
              yield_strength: {quantity: stress, exclusiveMinimum: 0}
              tensile_strength: {quantity: stress, exclusiveMinimum: 0}
