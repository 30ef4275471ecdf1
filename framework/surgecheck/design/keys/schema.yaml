# The design file. Bounds and plausible ranges are in SI. A readOnly key is derived, never typed.
$schema: https://json-schema.org/draft/2020-12/schema
title: surgecheck design
type: object
required: [reservoir, intake, segments]
at_most_one: [[gate, gates]]
properties:
  format: {type: integer, minimum: 1, description: The version of the file format.}
  name: {type: string, minLength: 1, description: "The title; by default, the file's name."}
  about:
    type: object
    additionalProperties: true
    description: Free text for the report's cover, such as client, revision and author.
  site:
    type: object
    default: {}
    properties:
      gravity:
        quantity: acceleration
        default: 9.80665 m/s^2
        assumed: standard gravity
        exclusiveMinimum: 0
        plausible: [9.7, 10.05]
        description: The acceleration of gravity.
      atmospheric_pressure:
        quantity: absolute pressure
        exclusiveMinimum: 0
        plausible: [50000, 110000]
        description: By default, the standard atmosphere at the reservoir.
  water:
    type: object
    default: {}
    properties:
      temperature:
        quantity: temperature
        default: 10 degC
        minimum: 273.1
        maximum: 373.1
        plausible: [273.1, 318.2]
        description: The water's other properties follow from it unless they are given.
      # A slip of the unit in these two would shrink every surge, so no water lies past the bounds.
      density:
        quantity: density
        minimum: 800
        maximum: 2500
        plausible: [950, 1100]
        description: The density.
      bulk_modulus:
        quantity: stress
        minimum: 1.0e+8
        plausible: [1.5e+9, 2.6e+9]
        description: The bulk modulus.
      viscosity:
        quantity: viscosity
        exclusiveMinimum: 0
        plausible: [2.5e-7, 2.5e-6]
        description: The kinematic viscosity.
      vapour_pressure:
        quantity: absolute pressure
        minimum: 0
        plausible: [500, 20000]
        description: The vapour pressure, absolute.
  reservoir:
    type: object
    required: [level]
    description: The water upstream, with its level.
    properties:
      level:
        <<: &level {quantity: level, minimum: -100000, maximum: 100000, plausible: [-2000, 6000]}
        description: The highest water level.
      min_level: {<<: *level, description: "The lowest water level; by default, the same."}
  intake:
    type: object
    required: [elevation]
    description: Where the line starts, with its elevation.
    properties:
      elevation: {<<: *level, description: The elevation of the axis where the first segment starts.}
      measured_to: &line
        enum: [axis, invert, crown]
        description: The line of the pipe whose elevation is given; by default the axis.
      vent_diameter:
        quantity: length
        exclusiveMinimum: 0
        maximum: 100000
        plausible: [0.01, 5]
        description: The bore of the air vent just behind the intake's gate.
  intakes:
    type: array
    maxItems: 200
    description: Further sources. A segment starts at one by naming it in `after`.
    items:
      type: object
      required: [name, level, elevation]
      properties:
        name: &name {type: string, minLength: 1, description: A name of its own.}
        level: {<<: *level, description: Its highest water level.}
        min_level: {<<: *level, description: "Its level in the low-level cases; by default, the same."}
        elevation: {<<: *level, description: The elevation of the axis where its segments start.}
        measured_to: *line
  tailwater:
    type: object
    required: [level]
    description: The water downstream, for every gate without a tailwater of its own.
    properties:
      level: {<<: *level, description: The level at which the gates pass their flow.}
      min_level: {<<: *level, description: "The lowest level; by default, the same."}
  rising_main:
    type: boolean
    description: >-
      Whether the segments run as the pumps lift the water, from the `intake` in the tailwater up to
      the reservoir.
  segments:
    type: array
    minItems: 1
    maxItems: 20000
    description: The pipes and tunnels, from the intake to the gates and on to the tailwater.
    items:
      type: object
      required: [name, length, end_elevation]
      exactly_one: [[diameter, outside_diameter, nominal_diameter, area]]
      at_most_one: [[roughness, friction_factor, manning, hazen_williams]]
      properties:
        name: *name
        after:
          description: >-
            The segment, gate, pump or intake that it starts from, or a list of those that join
            there; by default, the segment listed before it.
          anyOf: &names
            - {type: array, minItems: 1, items: {type: string, minLength: 1}}
            - {type: string, minLength: 1}
        length:
          quantity: length
          exclusiveMinimum: 0
          maximum: 1.0e+7
          plausible: [0.01, 100000]
          description: The length along the axis.
        diameter:
          <<: &bore {quantity: length, minimum: 1.0e-6, maximum: 100000, plausible: [0.01, 20]}
          description: The inside diameter.
        end_diameter: {<<: *bore, description: "For a taper, the inside diameter at the downstream end."}
        outside_diameter: {<<: *bore, description: The outside diameter.}
        nominal_diameter: {<<: *bore, description: "The size in the trade, such as DN 600; the material says which diameter that is."}
        area:
          quantity: area
          minimum: 1.0e-12
          maximum: 1.0e+10
          plausible: [0.01, 400]
          headings: [area, flow area, section area, cross section, cross sectional area, tunnel area]
          description: The section of a tunnel that is not round, with its `perimeter` or `shape`.
        perimeter:
          <<: *bore
          plausible: [0.3, 100]
          headings: [perimeter, wetted perimeter]
          description: The wetted perimeter of that section.
        shape:
          enum: [round, horseshoe, d-shape]
          headings: [shape, section shape, tunnel shape]
          description: A standard section, as high and as wide as its `diameter`.
        dead_end: {type: boolean, headings: [dead end], description: "Whether its end is closed, as that of a stub or an adit."}
        end_elevation: {<<: *level, description: The elevation of the axis at the downstream end.}
        measured_to: *line
        pipe_class: {type: string, minLength: 1, description: "Such as SDR17, PN16 or C40, where the material's name lacks it."}
        thickness:
          quantity: length
          exclusiveMinimum: 0
          plausible: [0.0005, 1.0]
          description: The wall's thickness as built.
        material:
          description: A name from the table of materials, or the properties themselves.
          anyOf:
            - {type: string, minLength: 1}
            - type: object
              properties:
                name:
                  type: string
                  minLength: 1
                  description: A name from the table supplies the properties that are left out.
                family:
                  enum: [steel, iron, metal, plastic, concrete, rock, other]
                  description: Decides which rules apply.
                modulus:
                  <<: &modulus {quantity: stress, exclusiveMinimum: 0, plausible: [1.0e+8, 3.0e+11]}
                  description: Young's modulus.
                poisson:
                  <<: &poisson {quantity: number, minimum: 0, maximum: 0.5}
                  description: Poisson's ratio.
                yield_strength:
                  <<: &strength {quantity: stress, exclusiveMinimum: 0, maximum: 2.2e+9, plausible: [1.0e+6, 1.5e+9]}
                  description: The yield strength at this thickness.
                tensile_strength: {<<: *strength, description: The tensile strength.}
                allievi_k: {quantity: number, minimum: 0, description: "The k of Allievi's wave speed."}
                roughness:
                  <<: &roughness {quantity: length, minimum: 0, plausible: [0, 1.0]}
                  description: The equivalent sand roughness.
                density:
                  quantity: density
                  exclusiveMinimum: 0
                  plausible: [800, 12000]
                  description: The density, for the wall's mass.
                thermal_expansion:
                  quantity: 1/K
                  minimum: 1.0e-7
                  maximum: 0.001
                  plausible: [5.0e-6, 2.5e-4]
                  description: The linear coefficient; by default 12e-6 /K for steel and iron.
                surge_factor:
                  quantity: number
                  minimum: 1
                  maximum: 2.5
                  description: The highest pressure in an emergency, over the rating; by default 1.4.
        lining:
          type: object
          required: [rock_modulus]
          description: For a liner embedded in rock, which stiffens it and so speeds the wave.
          properties:
            rock_modulus: {<<: *modulus, description: The rock's modulus of deformation.}
            rock_poisson: {<<: *poisson, default: 0.25, description: The rock's Poisson ratio.}
            concrete_thickness:
              quantity: length
              minimum: 0
              default: 0 m
              plausible: [0, 5]
              description: The concrete between liner and rock.
            concrete_modulus: {<<: *modulus, default: 30 GPa, description: That concrete's modulus.}
            groundwater_level:
              <<: *level
              description: The highest level of the water in the rock around the liner.
            grout_pressure:
              quantity: pressure
              minimum: 0
              plausible: [0, 1.0e+7]
              description: The highest pressure of grouting behind the liner.
            gap:
              quantity: ratio
              minimum: 0
              maximum: 0.02
              default: 0.04 %
              plausible: [0, 0.002]
              description: The gap between liner and concrete, over the radius.
        stiffeners:
          type: object
          required: [spacing, height, thickness]
          description: Flat rings of the wall's material, welded around the pipe.
          properties:
            spacing:
              quantity: length
              exclusiveMinimum: 0
              plausible: [0.1, 50]
              description: From the middle of one ring to that of the next.
            height:
              quantity: length
              exclusiveMinimum: 0
              plausible: [0.01, 1]
              description: How far a ring stands out from the wall.
            thickness:
              quantity: length
              exclusiveMinimum: 0
              plausible: [0.002, 0.15]
              description: A ring's thickness, along the pipe.
        span:
          quantity: length
          exclusiveMinimum: 0
          plausible: [0.5, 100]
          description: The distance between the saddles or piers that carry the pipe.
        temperature_change:
          quantity: temperature difference
          minimum: -200
          maximum: 200
          plausible: [-80, 80]
          description: The most that the wall departs from its temperature when it was fixed. It is taken both ways.
        bend:
          quantity: angle
          minimum: -3.14159265359
          maximum: 3.14159265359
          description: The turn in plan at the downstream end, positive to the left as the water flows.
        roughness: {<<: *roughness, description: "The sand roughness; by default, the material's."}
        friction_factor: &friction_factor
          quantity: number
          minimum: 0
          plausible: [0, 0.2]
          description: Darcy's friction factor.
        manning: &manning
          quantity: number
          exclusiveMinimum: 0
          maximum: 1
          plausible: [0.007, 0.06]
          description: Manning's n, which is 1 over Strickler's coefficient.
        hazen_williams: &hazen_williams
          quantity: number
          exclusiveMinimum: 0
          plausible: [40, 170]
          description: Hazen and Williams's C.
        smooth:
          <<: &friction
            type: object
            exactly_one: [[roughness, friction_factor, manning, hazen_williams]]
            properties:
              roughness: {<<: *roughness, description: The sand roughness.}
              friction_factor: *friction_factor
              manning: *manning
              hazen_williams: *hazen_williams
          description: The least friction that it may have, by one of the four keys.
        rough: {<<: *friction, description: "The most friction that it may have, likewise."}
        loss_coefficient:
          quantity: number
          minimum: 0
          default: 0
          description: The local losses, in velocity heads.
        wave_speed:
          quantity: velocity
          exclusiveMinimum: 0
          plausible: [100, 1550]
          description: Overrides the wave speed that the wall gives.
        restraint:
          enum: [expansion-joints, anchored, anchored-upstream]
          default: anchored
          description: How the pipe is held along its axis.
        corrosion_allowance:
          quantity: length
          minimum: 0
          default: 0 mm
          plausible: [0, 0.012]
          description: The part of the thickness that bears no stress.
        weld_efficiency:
          quantity: ratio
          exclusiveMinimum: 0
          maximum: 1
          default: 1
          plausible: [0.4, 1]
          description: The strength of the welds over that of the plate.
        pressure_rating:
          quantity: pressure
          exclusiveMinimum: 0
          plausible: [50000, 4.0e+7]
          description: The highest pressure that the maker allows.
        air_vent:
          type: boolean
          default: false
          description: Whether the downstream end has an air vent.
        distance: {quantity: length, readOnly: true, description: From the intake to its start.}
        start_elevation: {quantity: level, readOnly: true, description: Of the axis at its start.}
        behind: {type: boolean, readOnly: true, description: Whether it lies behind the gates.}
  gate:
    type: object
    required: [flow]
    exactly_one: [[closing_time, closing_law]]
    description: The gate at the end of the line, with its flow and closing time.
    properties:
      after:
        anyOf: *names
        description: The segment at whose downstream end it stands, or those that join there; a lone gate needs none.
      flow:
        quantity: flow
        exclusiveMinimum: 0
        plausible: [1.0e-5, 2000]
        description: The flow at full opening and the highest level.
      tailwater: {<<: *level, description: "The level downstream; by default the design's tailwater, else a free jet."}
      closing_time:
        <<: &stroke {quantity: time, minimum: 0, maximum: 1.0e+7, plausible: [0, 1800]}
        description: The time of a full stroke, at an even rate; 0 s is sudden.
      closing_law:
        type: array
        minItems: 2
        description: Rows of time and opening, from 1 down to 0.
        items:
          type: array
          prefixItems:
            - {<<: *stroke, title: time}
            - &opening {quantity: ratio, minimum: 0, maximum: 1, title: opening}
      opening_time: {<<: *stroke, description: "The time of a full opening; by default, the closing time."}
      type:
        enum: [needle, butterfly, ball, gate, globe, guide-vanes]
        description: Picks a typical characteristic. With neither, the area follows the stroke.
      characteristic:
        valve_sheet: true
        description: Rows of stroke and effective area, from [0, 0] up to [1, 1]; or a data sheet.
        anyOf:
          - type: array
            minItems: 2
            maxItems: 1000
            items:
              type: array
              prefixItems: [{<<: *opening, title: stroke}, {<<: *opening, title: area}]
          - type: object
            required: [file]
            properties:
              file: {type: string, minLength: 1, description: "A CSV or xlsx data sheet, beside the design."}
              sheet: {type: string, minLength: 1, description: The sheet of a workbook.}
              column: {type: string, minLength: 1, description: "The heading of this valve's column or row."}
              values: {enum: [Cv, Kv, K, area], description: "What they are, where the sheet does not say."}
      other_characteristics:
        type: array
        readOnly: true
        description: Further curves of its type, which the envelopes cover.
        items: {type: array, items: {type: array, items: *opening}}
      open_area: {quantity: area, readOnly: true, description: "The open gate's effective area, by its data sheet."}
      holds:
        type: boolean
        description: A draw-off, which moves only in the cases that name it.
      elevation: {quantity: level, readOnly: true, description: Of the axis at the gate.}
      protected:
        type: boolean
        readOnly: true
        description: Whether a device that protects stands on the way from the intake to the gate.
  unit:
    type: object
    required: [speed]
    exactly_one: [[inertia, gd2], [power, efficiency]]
    description: The turbine and generator, for the speed rise.
    properties:
      type:
        enum: [pelton, francis, kaplan, pump-turbine]
        description: The turbine. Without it, the flow does not depend on the speed.
      speed:
        quantity: rotational speed
        exclusiveMinimum: 0
        plausible: [4, 400]
        description: The rated speed.
      inertia: {quantity: inertia, exclusiveMinimum: 0, description: The moment of inertia of all that turns.}
      gd2: {quantity: gd2, exclusiveMinimum: 0, description: "The flywheel effect, four times the inertia."}
      power: {quantity: power, exclusiveMinimum: 0, description: The shaft power at full flow.}
      efficiency:
        quantity: ratio
        exclusiveMinimum: 0
        maximum: 1
        plausible: [0.4, 1]
        description: The shaft power over the hydraulic power.
      runaway_speed:
        quantity: ratio
        exclusiveMinimum: 1
        maximum: 5
        plausible: [1.2, 3.5]
        description: The speed at runaway and full opening, over the rated speed.
      runaway_flow:
        quantity: ratio
        exclusiveMinimum: 0
        maximum: 4
        plausible: [0.15, 2.5]
        description: The flow at runaway and full opening, over the gate's flow.
      runner_diameter: {<<: *bore, description: The diameter to which the maker's table refers.}
      deflector_time:
        <<: *stroke
        description: The time in which a Pelton's deflector takes the whole jet off the runner.
      load_damping:
        quantity: number
        minimum: -2
        maximum: 6
        plausible: [-1, 3]
        description: Under a governor, the load grows as the speed to this power; by default 0.
  gates:
    type: array
    minItems: 1
    maxItems: 200
    description: Several gates, in place of `gate` and `unit`. Each has the keys of `gate`, a `name` and its own `unit`.
    items:
      type: object
      properties: {name: *name, unit: {type: object}}
  pumps:
    type: array
    minItems: 1
    maxItems: 200
    description: Pumps, beside the gates or in their place. Each lifts water into the end of a segment.
    items:
      type: object
      required: [name, flow, head, speed, efficiency]
      at_most_one: [[inertia, gd2]]
      properties:
        name: *name
        after:
          anyOf: *names
          description: >-
            The segment at whose end it stands, or those that join there; a lone pump needs none.
            In a rising main that is its suction pipe, if it has one.
        flow: {quantity: flow, exclusiveMinimum: 0, plausible: [1.0e-5, 500], description: The flow at its best efficiency.}
        head: {quantity: head, exclusiveMinimum: 0, plausible: [0.5, 2000], description: The head at that flow.}
        speed: {quantity: rotational speed, exclusiveMinimum: 0, plausible: [5, 800], description: The rated speed.}
        efficiency:
          quantity: ratio
          exclusiveMinimum: 0
          maximum: 1
          plausible: [0.3, 0.96]
          description: Its best efficiency.
        inertia: {quantity: inertia, minimum: 0, description: "The moment of inertia of pump, motor and water."}
        gd2: {quantity: gd2, minimum: 0, description: "The flywheel effect, four times the inertia."}
        elevation: {quantity: level, readOnly: true, description: Of the axis at the pump.}
        tailwater: {quantity: level, readOnly: true, description: The level from which it lifts.}
  devices:
    type: array
    default: []
    maxItems: 1000
    description: Chimneys, air vessels and whatever else stands on the line.
    items:
      type: object
      required: [type, name, after]
      properties:
        type: {type: string, description: The type of device.}
        name: *name
        after: {type: string, description: "The segment at whose end it stands, or the pump."}
        distance: {quantity: length, readOnly: true, description: From the intake.}
        elevation: {quantity: level, readOnly: true, description: Of the pipe's axis there.}
  cases:
    type: array
    default: []
    maxItems: 1000
    description: Load cases of your own.
    items:
      type: object
      required: [name, event]
      properties:
        name: *name
        condition:
          enum: [normal, intermittent, emergency, exceptional]
          default: normal
          description: Decides which limits hold.
        event:
          enum: [close, open, sudden-close, history, open-then-close, close-then-open, runaway, hold, sequence]
          description: What the gates do. In a hold they stay; in a runaway the units lose their load too.
        gates: {description: "The gates that move; by default, all.", anyOf: *names}
        others:
          quantity: ratio
          minimum: 0
          maximum: 1
          description: The opening that the other gates hold; by default, 100 %.
        opening:
          description: The opening at the start, `worst` for the envelope of all, or a history.
          anyOf:
            - {enum: [worst]}
            - *opening
            - &openings
              type: array
              minItems: 2
              items:
                type: array
                prefixItems:
                  - &instant {quantity: time, minimum: 0, title: time}
                  - &overload {<<: *opening, maximum: 1.1}
            - &record
              type: object
              required: [file]
              properties:
                file: {type: string, minLength: 1, description: "A CSV or xlsx record, beside the design."}
                column: {type: string, description: The header of the column to read.}
                sheet: {type: string, description: The sheet of a workbook.}
                unit: {type: string, description: "The values' unit, where the table has none."}
        flow:
          description: For a history, rows of time and flow, or a record.
          anyOf: &flows
            - type: array
              minItems: 2
              items: {type: array, prefixItems: [*instant, {quantity: flow, title: flow}]}
            - *record
        on_load:
          type: boolean
          description: Whether a unit stays on the grid while a record closes its gate; by default it loses that load.
        start:
          description: Each gate's stroke at the start, by name, or one for all that do not hold. Up to 110 %.
          anyOf: [{type: object, additionalProperties: *overload}, *overload]
        steps:
          type: array
          minItems: 1
          maxItems: 1000
          description: For a sequence, what happens, in order of time.
          items:
            type: object
            required: [do]
            properties:
              at:
                description: A time, `worst`, or two times between which the worst is sought; by default, with the step before.
                anyOf:
                  - {enum: [worst]}
                  - &time {quantity: time, minimum: 0, maximum: 1.0e+7, plausible: [0, 86400]}
                  - {type: array, prefixItems: [{<<: *time, title: earliest}, {<<: *time, title: latest}]}
              delay: {<<: *time, description: "The time since the step before; with `at: worst`, the least."}
              do:
                enum: [trip, close, open, runaway, follow, shut, fail]
                description: In a trip the unit loses its load; in `close` and `open` it is on the grid.
              gates: {description: "The gates that it moves; by default, all that do not hold.", anyOf: *names}
              pumps: {description: The pumps that it stops or starts., anyOf: *names}
              devices: {description: The guard valves that shut or the bypasses that fail., anyOf: *names}
              to: {<<: *overload, description: "The stroke at its end; by default 0, or 100 % for `open`."}
              over: {<<: *stroke, description: "The time that it takes, at an even rate; by default, the gate's law or rate."}
              opening: {description: "For `follow`, rows of time and opening, or a record.", anyOf: [*openings, *record]}
              flow: {description: "For `follow`, rows of time and flow, or a record.", anyOf: *flows}
        friction: {enum: [smooth, rough], description: "Which friction the segments have; by default, their own."}
        level:
          description: The reservoir's level, `highest` or `lowest`; by default the lowest where gates only open.
          anyOf: &named_level [{enum: [highest, lowest]}, *level]
        tailwater: {description: "The tailwater's level, likewise; by default, `tailwater.level`.", anyOf: *named_level}
        low_intakes:
          type: boolean
          description: Whether further intakes are at their lowest, as they are anyway when the reservoir is.
        duration:
          quantity: time
          exclusiveMinimum: 0
          description: By default the run lasts until its extremes have passed.
  standard_cases:
    default: true
    description: Whether the standard load cases run beside your own; or by name, those to regrade or skip.
    anyOf:
      - {type: boolean}
      - type: object
        additionalProperties:
          type: object
          required: [reason]
          properties:
            condition: {enum: [normal, intermittent, emergency, exceptional], description: The condition that it has instead.}
            skip: {type: boolean, description: Whether it is left out.}
            reason: {type: string, minLength: 1, description: Why.}
            by: {type: string, description: Who accepts it.}
  operation:
    type: object
    description: How the plant is run. The standard cases keep to it, and the verdict rests on it.
    properties:
      restart_delay: {<<: *time, description: The least time from a trip to the next start.}
      start_interval: {<<: *time, description: The least time between the starts of two units.}
      isolated: {type: boolean, description: Whether the plant may feed a load of its own.}
  simulation:
    type: object
    default: {}
    properties:
      time_step: {quantity: time, exclusiveMinimum: 0, description: By default the solver chooses.}
      cavitation: {type: boolean, default: true, description: Whether the water column may separate.}
      wave_speed_tolerance:
        quantity: ratio
        minimum: 0
        maximum: 0.5
        default: 0 %
        description: The envelopes also cover waves slower and faster by this much.
      unsteady_friction:
        type: boolean
        default: false
        description: Whether friction grows with the flow's acceleration.
  rulesets:
    description: Names or files of the rulesets; by default, `default`.
    anyOf:
      - {type: array, minItems: 1, items: {type: string, minLength: 1}}
      - {type: string, minLength: 1}
  waivers:
    type: array
    default: []
    description: Broken rules that are accepted, each with its reason.
    items:
      type: object
      required: [rule, reason]
      properties:
        rule: {type: string, minLength: 1, description: The id of the rule.}
        reason: {type: string, minLength: 1, description: Why the finding is accepted.}
        where: {type: string, minLength: 1, description: "A segment, gate or device; by default, all."}
        case: {type: string, minLength: 1, description: "A load case; by default, all."}
        by: {type: string, description: Who accepts it.}
        up_to: {type: string, minLength: 1, description: Past this value the finding fails again.}
