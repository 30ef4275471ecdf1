# `cases`, or one of its items, where it names a table.
type: object
required: [file]
description: A table of load cases, with one row for each step.
properties:
  file: {type: string, minLength: 1, description: "A CSV or xlsx file, from the design's folder."}
  sheet: {type: string, minLength: 1, description: "By default, the one sheet that holds load cases."}
  decimal:
    enum: [point, comma]
    description: The decimal mark, where the table's own numbers do not show it.
  columns:
    type: object
    description: For a key of a case or a step, the column that holds it.
    additionalProperties: {type: string, minLength: 1, description: "A heading, a letter or a number from 1."}
  ignore:
    type: array
    items: {type: string, minLength: 1}
    description: Columns that are not to be read.
