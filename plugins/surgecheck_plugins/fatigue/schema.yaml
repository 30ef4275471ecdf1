segment:
  detail_category:
    quantity: stress
    minimum: 1.0e+7
    maximum: 2.4e+8
    plausible: [3.6e+7, 1.6e+8]
    headings: [detail category, fatigue category, fatigue class, fat class, kerbfall]
    surveyed: least
    description: The range of stress that the steel's worst weld bears two million times.
design:
  duty:
    type: object
    required: [life]
    description: What the plant does in its life, for fatigue.
    properties:
      life:
        quantity: life
        minimum: 2.6e+6
        maximum: 3.2e+10
        plausible: [1.5e+8, 6.4e+9]
        description: The time for which the plant is to serve.
      events:
        type: array
        maxItems: 100
        description: Load cases, each with how often it happens.
        items:
          type: object
          required: [case, per_year]
          properties:
            case: {type: string, minLength: 1, description: "A load case, standard or your own."}
            per_year:
              quantity: number
              minimum: 0
              maximum: 1.0e+8
              plausible: [0, 1.0e+6]
              description: How often it happens in a year.
      emptyings_per_year:
        quantity: number
        minimum: 0
        maximum: 10000
        plausible: [0, 365]
        default: 0
        assumed: the line is never emptied
        description: How often the line is emptied and filled in a year.
      safety_factor:
        quantity: number
        minimum: 1
        maximum: 5
        plausible: [1, 2]
        default: 1.35
        assumed: customary where a failure is grave and gives no warning
        description: The factor by which each detail category is divided.
      damping:
        quantity: ratio
        minimum: 0.0005
        maximum: 0.5
        plausible: [0.001, 0.1]
        default: 1 %
        assumed: an estimate for a steel line that rings against a shut gate
        description: The share of critical damping with which a swing dies away after its case.
