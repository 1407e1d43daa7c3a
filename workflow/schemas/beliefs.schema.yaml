type: object
additionalProperties: false
properties:
  objective:
    type: object
    additionalProperties: false
    properties:
      discount: {$ref: "#/$defs/share"}
      weight: {$ref: "#/$defs/positive"}
      inflation_target: {type: number}
      unemployment_target: {type: number}
  zeta2: {$ref: "#/$defs/positive"}
  presample: {$ref: "#/$defs/months"}
  start:
    type: object
    additionalProperties: false
    properties:
      certain: {$ref: "#/$defs/month"}
      uncertain: {$ref: "#/$defs/month"}
  end: {$ref: "#/$defs/month"}
  vintage: {$ref: "#/$defs/date"}
  horizon: &horizon {type: integer, minimum: 4, maximum: 144}
  other_horizons: {type: array, items: *horizon}
  revision_sample: {$ref: "#/$defs/months"}
  greenbook_start: {$ref: "#/$defs/quarter"}
  path_draws: {type: integer, minimum: 2}
  estimate: {enum: [auto, true, false]}
  prior_check: {type: boolean}
  from_printed: {type: boolean}
  summits:
    type: object
    additionalProperties: false
    properties:
      linear: &climbs
        type: object
        additionalProperties: false
        properties:
          climbs: {$ref: "#/$defs/count"}
          iterations: {$ref: "#/$defs/count"}
      extended: *climbs
  sampler: {enum: [gradient, metropolis]}
  gradient:
    type: object
    additionalProperties: false
    properties:
      certain: &gradient
        type: object
        additionalProperties: false
        properties:
          chains: {$ref: "#/$defs/count"}
          pilot_chains: {type: integer, minimum: 0}
          starts: {$ref: "#/$defs/count"}
          climb_iterations: {$ref: "#/$defs/count"}
          warmup: {$ref: "#/$defs/count"}
          length: {type: integer, minimum: 10}
          most_doublings: {type: integer, minimum: 1, maximum: 12}
          rungs: {$ref: "#/$defs/count"}
          cooling: {$ref: "#/$defs/share"}
          proposals: {type: integer, minimum: 100}
          thinning: {$ref: "#/$defs/count"}
          pilot_group: {$ref: "#/$defs/count"}
          round_length: {type: integer, minimum: 10}
          effective_size: {$ref: "#/$defs/count"}
          nearest_regions: {type: boolean}
          patience: {$ref: "#/$defs/count"}
          surrogate_moves: {$ref: "#/$defs/count"}
      certain_checks: *gradient
      half_prior: *gradient
      modified: *gradient
      placebo: *gradient
      uncertain: *gradient
      uncertain_checks: *gradient
  metropolis:
    type: object
    additionalProperties: false
    properties:
      certain: &metropolis
        type: object
        additionalProperties: false
        properties:
          chains: {$ref: "#/$defs/count"}
          pilot: {type: integer, minimum: 0}
          burn_in: {type: integer, minimum: 0}
          length: {type: integer, minimum: 100}
      certain_checks: *metropolis
      uncertain: *metropolis
      uncertain_checks: *metropolis
  printed:
    type: object
    additionalProperties: false
    properties:
      certain: &estimates
        type: object
        additionalProperties: false
        properties:
          zeta1: {$ref: "#/$defs/positive"}
          V: &triangle {type: array, minItems: 21, maxItems: 21, items: {type: number}, description: a list of 21 numbers}
          P: *triangle
      uncertain: *estimates
