type: object
exactly_one: [[closing_time, closing_law]]
properties:
  diameter:
    description: Bore of the valve; by default the pipe's
    quantity: length
    exclusiveMinimum: 0
    plausible: [0.01, 15]
  loss_coefficient:
    description: Loss when fully open, in velocity heads at its own bore
    quantity: number
    exclusiveMinimum: 0
    plausible: [0.005, 20]
    default: 0.2
    assumed: customary for an open butterfly valve
  closing_time:
    <<: &time {quantity: time, minimum: 0, maximum: 1.0e+7, plausible: [0, 1800]}
    description: Time of a full stroke, at an even rate
  closing_law:
    description: Rows of time and stroke, from 1 down to 0
    type: array
    minItems: 2
    items:
      type: array
      prefixItems:
        - {<<: *time, title: time}
        - &stroke {quantity: ratio, minimum: 0, maximum: 1, title: stroke}
  valve_type:
    description: Picks a typical characteristic, as a gate's `type` does
    enum: [needle, butterfly, ball, gate, globe, guide-vanes]
  characteristic:
    valve_sheet: true
    description: Rows of stroke and effective area, from [0, 0] up to [1, 1]; or a data sheet.
    anyOf:
      - type: array
        minItems: 2
        maxItems: 1000
        items:
          type: array
          prefixItems: [*stroke, {<<: *stroke, title: area}]
      - type: object
        required: [file]
        properties:
          file: {type: string, minLength: 1, description: "A CSV or xlsx data sheet, beside the design."}
          sheet: {type: string, minLength: 1, description: The sheet of a workbook.}
          column: {type: string, minLength: 1, description: "The heading of this valve's column or row."}
          values: {enum: [Cv, Kv, K, area], description: "What they are, where the sheet does not say."}
