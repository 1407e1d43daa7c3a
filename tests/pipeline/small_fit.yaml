# One beliefs fit that goes through every stage in seconds. Its numbers mean nothing.
beliefs:
  other_horizons: []
  from_printed: true
  path_draws: 4
  summits:
    linear: {climbs: 2, iterations: 2}
    extended: {climbs: 2, iterations: 2}
  metropolis:
    certain: &walk {pilot: 0, burn_in: 0, length: 100}
    uncertain: *walk
  gradient:
    certain:
      pilot_chains: 8
      pilot_group: 4
      chains: 10
      starts: 2
      climb_iterations: 50
      warmup: 46
      round_length: 20
      length: 40
      most_doublings: 2
      proposals: 400
    certain_checks: &whole {starts: 2, climb_iterations: 10, warmup: 10, length: 20, most_doublings: 2}
    uncertain: *whole
    uncertain_checks: *whole
