# Each study's block is checked by <study>.schema.yaml. A `description` completes "it must be ...".
type: object
additionalProperties: false
properties:
  version: {enum: [1]}
  data: {type: string, minLength: 1, description: "bundled, live or a folder"}
  effort: {enum: [quick, full]}
  seed: {type: integer, minimum: 0}
  studies:
    type: array
    minItems: 1
    uniqueItems: true
    description: a list of one or more different studies
    items: {}
  frozen_at: {$ref: "#/$defs/optional_date"}
  live:
    type: object
    additionalProperties: false
    properties:
      snapshot: {type: string, minLength: 1, description: a folder}
      fred_url: {$ref: "#/$defs/url"}
      philadelphia_url: {$ref: "#/$defs/url"}
      oecd_url: {$ref: "#/$defs/url"}
      eurostat_url: {$ref: "#/$defs/url"}
      ecb_url: {$ref: "#/$defs/url"}
      ecb_spf_url: {$ref: "#/$defs/url"}
      bundesbank_url: {$ref: "#/$defs/url"}
      ons_url: {$ref: "#/$defs/url"}
      github_url: {$ref: "#/$defs/url"}
      oecd_downloads_per_hour: {type: integer, minimum: 1, maximum: 60}
      longest_wait_seconds: {type: number, minimum: 0}
      contact: {$ref: "#/$defs/url"}
      timeout_seconds: {$ref: "#/$defs/positive"}
      attempts: {$ref: "#/$defs/count"}
      backoff_seconds: {type: number, minimum: 0}
      requests_per_second: {type: number, exclusiveMinimum: 0, maximum: 2}
  recessions:
    type: array
    items: {$ref: "#/$defs/months"}
$defs:
  positive: {type: number, exclusiveMinimum: 0}
  share: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
  count: {type: integer, minimum: 1}
  url: {type: string, pattern: '^https?://[!-~]+$', description: an http or https address}
  date: {type: string, format: date, description: a date such as 2009-02-15}
  optional_date: {type: [string, "null"], format: date, description: a date such as 2009-02-15}
  quarter: {type: string, pattern: '^(19|20)\d\dQ[1-4]$', description: a quarter such as 1965Q1}
  month: {type: string, pattern: '^(19|20)\d\d-(0[1-9]|1[0-2])$', description: a month such as 1960-02}
  quarters:
    type: array
    minItems: 2
    maxItems: 2
    description: a first and a last quarter
    items: {$ref: "#/$defs/quarter"}
  optional_quarters:
    type: [array, "null"]
    minItems: 2
    maxItems: 2
    description: a first and a last quarter
    items: {$ref: "#/$defs/quarter"}
  months:
    type: array
    minItems: 2
    maxItems: 2
    description: a first and a last month
    items: {$ref: "#/$defs/month"}
