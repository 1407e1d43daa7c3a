type: object
additionalProperties: false
properties:
  parameters:
    type: object
    additionalProperties: false
    properties:
      baseline: &case
        type: object
        additionalProperties: false
        properties:
          delta: &by_model
            type: [number, array]
            minimum: 0
            minItems: 4
            maxItems: 4
            items: {type: number, minimum: 0}
            description: one number, or a list of four
          theta: &share {<<: *by_model, exclusiveMaximum: 1, items: {$ref: "#/$defs/share"}}
          gamma: *by_model
          growth: *by_model
          sigma_lambda: *by_model
          g_bar: *by_model
          rho: *share
          sigma_mu: *by_model
          sigma_v: *by_model
      aligned: *case
      baseline_with_error: *case
      aligned_with_error: *case
  simulation:
    type: object
    additionalProperties: false
    properties:
      samples: {type: integer, minimum: 10, maximum: 20000}
      quarters: {type: integer, minimum: 30, maximum: 1000}
  sample: {$ref: "#/$defs/quarters"}
  leave_out: {$ref: "#/$defs/optional_quarters"}
  vintage: {$ref: "#/$defs/date"}
  depreciation:
    type: object
    additionalProperties: false
    properties:
      capital: {$ref: "#/$defs/share"}
      durables: {$ref: "#/$defs/share"}
  control_draws: {$ref: "#/$defs/count"}
  j_test:
    type: object
    additionalProperties: false
    properties:
      draws: {type: integer, minimum: 2}
      jobs: {$ref: "#/$defs/count"}
