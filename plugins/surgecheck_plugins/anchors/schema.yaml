segment:
  branch_angle:
    quantity: angle
    minimum: -3.14159265359
    maximum: 3.14159265359
    description: The turn in plan with which a branch leaves its pipe, positive to the left.
site:
  seismic_coefficient:
    quantity: ratio
    minimum: 0
    maximum: 1.5
    plausible: [0, 0.6]
    description: An earthquake's level acceleration over gravity, for the anchor blocks.
design:
  anchors:
    type: array
    maxItems: 2000
    description: The anchor blocks. One without a size is given the mass that it needs.
    items:
      type: object
      required: [after]
      properties:
        name: {type: string, minLength: 1, description: A name of its own.}
        after: {type: string, minLength: 1, description: The segment at whose downstream end it stands.}
        length:
          <<: &size {quantity: length, minimum: 0.05, maximum: 60, plausible: [0.3, 20]}
          description: In plan, along that segment.
        width: {<<: *size, description: "In plan, across that segment."}
        height: {<<: *size, description: From its base to its top.}
        axis_height: {<<: *size, plausible: [0.1, 15], description: Of the pipe's axis over the base.}
        angle:
          quantity: angle
          minimum: -3.14159265359
          maximum: 3.14159265359
          description: The turn in plan of its length from that segment, positive to the left.
        density:
          quantity: density
          minimum: 1000
          maximum: 5000
          plausible: [1300, 2700]
          default: 2400 kg/m^3
          assumed: customary for concrete
          description: The block's density. Under groundwater, take the water's off it.
        friction:
          quantity: number
          exclusiveMinimum: 0
          maximum: 1.5
          plausible: [0.2, 0.9]
          default: 0.4
          assumed: customary for concrete on firm soil
          description: The coefficient of friction under its base.
        bearing_pressure:
          quantity: pressure
          minimum: 5000
          maximum: 2.0e+7
          plausible: [30000, 6.0e+6]
          description: The pressure that the ground allows.
        saddle_friction:
          quantity: number
          minimum: 0
          maximum: 1.5
          plausible: [0.02, 0.8]
          default: 0.6
          assumed: customary for steel on concrete
          description: The coefficient of friction of the pipe on its saddles.
        joint_friction:
          quantity: N/m
          minimum: 0
          maximum: 200000
          plausible: [500, 30000]
          default: 7.3 kN/m
          assumed: customary for a packed joint
          description: The friction in an expansion joint, for each length of its circumference.
