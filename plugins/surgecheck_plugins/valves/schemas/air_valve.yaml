type: object
exactly_one: [[inflow_diameter, inflow_chart], [outflow_diameter, outflow_chart]]
properties:
  inflow_diameter:
    description: Bore through which air enters
    quantity: length
    exclusiveMinimum: 0
    plausible: [0.005, 3]
  outflow_diameter:
    description: Bore through which air leaves; 0 for a valve that only breaks a vacuum
    quantity: length
    minimum: 0
    plausible: [0, 3]
  inflow_chart:
    description: The maker's rows of vacuum and free air, or a file of them
    anyOf: &chart
      - type: array
        minItems: 1
        maxItems: 1000
        items:
          type: array
          prefixItems:
            - {title: pressure, quantity: pressure}
            - {title: air, type: string, minLength: 1}
      - type: object
        required: [file]
        properties:
          file: {type: string, minLength: 1, source: true, description: "A CSV or xlsx chart, beside the design"}
          sheet: {type: string, minLength: 1, description: The sheet of a workbook}
          column: {type: string, minLength: 1, description: The heading of this valve's column}
  outflow_chart:
    description: The maker's rows of pressure and free air, or a file of them
    anyOf: *chart
  discharge_coefficient:
    description: The air that either bore passes, over what an ideal nozzle would
    quantity: ratio
    exclusiveMinimum: 0
    maximum: 1
    plausible: [0.1, 1]
    default: 1
    assumed: an ideal nozzle; a real valve passes less, customarily 0.6
