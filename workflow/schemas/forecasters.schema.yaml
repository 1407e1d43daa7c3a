type: object
additionalProperties: false
properties:
  spf: {type: boolean}
  bank_of_england: {type: boolean}
  imf:
    type: array
    items: {type: string, pattern: '^[A-Za-z]{3}$', description: an ISO code such as DEU}
  countries:
    type: object
    propertyNames: {pattern: "^panels/", description: named panels/NAME}
    additionalProperties: {type: string, description: 'a country such as DE (write "NO" in quotes)'}
  blue_chip: {type: string, pattern: "^panels/", description: panels/NAME}
  sample: {$ref: "#/$defs/months"}
  leave_out: {$ref: "#/$defs/optional_quarters"}
  split_year: {type: integer}
  starts: {$ref: "#/$defs/count"}
  bootstrap:
    type: object
    additionalProperties: false
    properties:
      draws: {type: integer, minimum: 2}
      jobs: {$ref: "#/$defs/count"}
  persistence:
    type: object
    additionalProperties: false
    properties:
      draws: {type: integer, minimum: 2}
      samples: {$ref: "#/$defs/count"}
      usual_shapes: {type: boolean}
  benchmarks: {type: array, items: {$ref: "#/$defs/date"}}
  comparison:
    type: object
    additionalProperties: false
    properties:
      vintage: {$ref: "#/$defs/date"}
      sample: {$ref: "#/$defs/quarters"}
      mean_shifts: {type: array, items: {type: integer}}
      campbell_krane_start: {$ref: "#/$defs/quarter"}
      lags:
        type: object
        additionalProperties: false
        properties:
          Beveridge-Nelson: &lags {type: integer, minimum: 1, maximum: 8}
          unobserved components: *lags
          Blanchard-Quah: *lags
          Campbell-Krane: *lags
  printed:
    type: object
    additionalProperties: false
    properties:
      transitory_level: &ten {type: array, minItems: 10, maxItems: 10, items: {type: number}, description: a list of ten numbers}
      permanent_level: *ten
      measurement_shares: *ten
      var_u: {$ref: "#/$defs/positive"}
      var_e: {$ref: "#/$defs/positive"}
      var_w: {$ref: "#/$defs/positive"}
      cov_ew: {type: number}
