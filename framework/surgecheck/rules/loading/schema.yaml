# The ruleset file. An expression is text here; its names and dimensions are checked on loading.
$schema: https://json-schema.org/draft/2020-12/schema
title: surgecheck ruleset
type: object
properties:
  format: {type: integer, minimum: 1, description: The version of the file format.}
  name: &text {type: string, minLength: 1, description: "By default, the file's name."}
  title: {<<: *text, description: The title that reports print.}
  extends:
    description: Rulesets to inherit from, by name or by a path from this file.
    anyOf:
      - {type: array, items: {type: string, minLength: 1}}
      - {type: string, minLength: 1}
  confirmed_by:
    description: Who checked the unconfirmed limits against which edition; by ruleset, if several.
    anyOf:
      - {type: string, minLength: 1}
      - {type: object, additionalProperties: {type: string, minLength: 1}}
  parameters:
    type: object
    additionalProperties: &expression {anyOf: [{type: string}, {type: boolean}]}
    description: Named expressions. One with an inherited name overrides it in every rule.
  failure_modes:
    type: array
    description: Ways of failing, which reports list as not checked until a rule covers them.
    items:
      type: object
      required: [name]
      properties:
        name: {<<: *text, description: A few words that reports print.}
        add: {<<: *text, description: The key that a design needs for the check.}
  must_judge:
    type: array
    items: {type: string, minLength: 1}
    description: The ways of failing in which a hole bars a pass. It replaces the inherited list.
  rules:
    type: array
    description: One with an inherited id replaces that rule or, if it has no value, amends it.
    items:
      type: object
      required: [id]
      properties:
        id: {<<: *text, description: The name by which waivers and extensions find the rule.}
        title: {<<: *text, description: "What the rule is about; by default, its id."}
        value: {<<: *expression, description: The expression that is judged.}
        when: {<<: *expression, description: "A test; where it is false, the rule does not apply."}
        min: {<<: *expression, description: The least value that passes.}
        max: {<<: *expression, description: The greatest value that passes.}
        conditions:
          description: The load cases that it covers; by default, all.
          anyOf:
            - type: array
              minItems: 1
              items: &condition {enum: [normal, intermittent, emergency, exceptional]}
            - *condition
        severity: {enum: [error, warning], description: "By default, error."}
        premise: {type: boolean, description: "It checks what the review rests on, and alone makes no pass."}
        uncertainty:
          description: Results by case that say how far values in their units may be out. The rule is then broken only where that could change the verdict.
          type: array
          items: *text
        escalates: {<<: *text, description: "A milder rule on the same matter, whose waivers cover this one too."}
        covers:
          description: The ways of failing that it checks, by name.
          anyOf:
            - {type: array, items: {type: string, minLength: 1}}
            - {type: string, minLength: 1}
        source: {type: string, description: The document and clause that the limit comes from.}
        basis:
          enum: [physics, source, practice, unconfirmed]
          description: How far the limit has been confirmed.
        confirmed_by: {<<: *text, description: Who checked the limit against which edition.}
        advice: {type: string, description: What to do where the rule is broken.}
        steady_advice:
          type: string
          description: Takes the advice's place where the rule is broken even while nothing moves.
        enabled: {type: boolean, description: "False drops the rule, and reports say so."}
        examples:
          type: array
          description: Tests of the rule, which `surgecheck rules check` runs.
          items:
            type: object
            required: [expect]
            properties:
              given:
                type: object
                additionalProperties: *expression
                description: Values of results and inputs, by name.
              expect: {enum: [pass, fail, warn, not_applicable, unknown], description: The status.}
