segment:
  burial:
    type: object
    description: For a flexible pipe in a trench. It needs a `soil_modulus`.
    properties:
      cover:
        quantity: length
        exclusiveMinimum: 0
        maximum: 200
        plausible: [0.2, 30]
        headings: [burial cover, soil cover, earth cover, trench cover, burial depth, erdüberdeckung]
        surveyed: side
        description: The soil over the crown; by default, up to the `ground_level`.
      soil_modulus:
        quantity: stress
        minimum: 50000
        maximum: 2.0e+8
        plausible: [300000, 3.0e+7]
        headings: [burial soil modulus, soil modulus, modulus of soil reaction, e prime]
        surveyed: least
        description: The modulus of soil reaction, E′, of the fill beside the pipe.
      density:
        quantity: density
        minimum: 300
        maximum: 3500
        plausible: [1300, 2400]
        default: 2000 kg/m^3
        assumed: customary for compacted fill
        headings: [burial density, soil density, fill density]
        surveyed: greatest
        description: The soil's density.
      groundwater:
        quantity: length
        minimum: -1000
        maximum: 200
        plausible: [-50, 30]
        default: 0 m
        assumed: a drained trench
        headings: [burial groundwater, groundwater over crown, groundwater above crown,
                   water over crown, water above crown]
        surveyed: greatest
        description: The height of the groundwater over the crown.
      traffic:
        quantity: pressure
        minimum: 0
        maximum: 2.0e+6
        plausible: [0, 300000]
        default: 0 kPa
        assumed: no traffic
        headings: [burial traffic, traffic, traffic load, traffic pressure, live load, verkehrslast]
        surveyed: greatest
        description: The pressure of traffic at the crown's depth.
      lag_factor:
        quantity: number
        minimum: 1
        maximum: 5
        plausible: [1, 2.5]
        default: 1.5
        assumed: customary
        headings: [burial lag factor, lag factor, deflection lag factor]
        surveyed: greatest
        description: The factor D_L by which the deflection grows as the soil settles.
      mortar_lining:
        type: boolean
        default: false
        headings: [burial mortar lining, mortar lining, mortar lined]
        surveyed: side
        description: Whether the pipe is lined with mortar, which cracks at a lesser deflection.
      wall_modulus:
        quantity: stress
        minimum: 1.0e+7
        maximum: 3.0e+11
        plausible: [5.0e+7, 3.0e+11]
        headings: [burial wall modulus, long term modulus]
        surveyed: least
        description: A plastic wall's modulus under a lasting load; by default, the material's.
