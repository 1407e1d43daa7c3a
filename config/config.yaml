# The defaults. A file passed with --config holds only what it changes; see README.md here.
# Any value may be split by effort, as {quick: ..., full: ...}.
version: 1
data: bundled  # bundled, live, or a snapshot folder
effort: quick
seed: 1990
studies: [revisions, welfare, labor, forecasters, beliefs]
frozen_at: null  # a date: use only the vintages and surveys that existed then

live:
  snapshot: snapshot
  fred_url: https://api.stlouisfed.org/fred
  philadelphia_url: https://www.philadelphiafed.org/-/media/FRBP/Assets/Surveys-And-Data
  oecd_url: https://sdmx.oecd.org/public/rest
  eurostat_url: https://ec.europa.eu/eurostat/api/dissemination
  ecb_url: https://data-api.ecb.europa.eu/service
  ecb_spf_url: https://www.ecb.europa.eu/stats/prices/indic/forecast/shared/files
  bundesbank_url: https://api.statistiken.bundesbank.de/rest
  ons_url: https://www.ons.gov.uk
  github_url: https://raw.githubusercontent.com  # the two pinned copies
  timeout_seconds: 90  # the ECB gets three times as long
  attempts: 6
  backoff_seconds: 2  # doubles with each attempt
  requests_per_second: 2
  oecd_downloads_per_hour: 60
  longest_wait_seconds: 600  # when a service asks for a pause, or queues a request
  contact: https://firstprint.invalid  # in the User-Agent, as the ONS asks; put a page of your own

recessions:  # the NBER's peaks and troughs
  - [1948-11, 1949-10]
  - [1953-07, 1954-05]
  - [1957-08, 1958-04]
  - [1960-04, 1961-02]
  - [1969-12, 1970-11]
  - [1973-11, 1975-03]
  - [1980-01, 1980-07]
  - [1981-07, 1982-11]
  - [1990-07, 1991-03]
  - [2001-03, 2001-11]
  - [2007-12, 2009-06]
  - [2020-02, 2020-04]

revisions:
  final: 3y  # what the first release is compared with
  paper_sample: [1966Q1, 2000Q4]
  leave_out: [2020Q1, 2021Q4]  # the pandemic's swings would swamp every variance
  models: true  # false skips the nowcasts, which take most of the time; a series may set its own
  refits: {quick: 2, full: 12}  # of each model, as its out-of-sample test moves through time
  transform: growth  # for a series that sets none, such as an unlisted file in the snapshot
  default_series: true  # false: only the series that your own config names
  false_alarms:  # the simulation that measures how often each verdict is wrong
    draws: {quick: 50, full: 1000}
    periods: {quick: [60], full: [30, 60, 160]}
    jobs: {quick: 1, full: 4}
  recession_test:  # whether first releases since the paper's sample are too rosy in recessions
    found_on: [output, payrolls]  # the pattern was noticed on these, so they cannot test it
    held_out: [consumption, investment, housing, hours, utilization, unemployment, uk_gdp, uk_unemployment]
    rise_in_recessions: [unemployment, uk_unemployment]
    uk_recessions: [[2008-03, 2009-06], [2019-12, 2020-06]]  # peaks and troughs of quarterly GDP
    draws: {quick: 200, full: 4000}  # simulated samples that measure the test's false alarms
  guesses:  # the replay of each series' likely final values
    leave_out: [2020Q1, 2022Q4]  # of the scores; 2020 and 2021 are shown beside them
    in_changes: [payrolls, unemployment, utilization]  # in place of their own transform
    # The method was chosen on these, so they are scored apart from the others.
    long_series: [output, output_monthly, consumption, durables, nondurables, services, investment,
                  housing, government, prices, productivity, payrolls, hours, unemployment, utilization]
  # In bundled mode the US series would be simulated, and run only if your own config names them.
  # role: headline series are drawn; they and the counted ones judge the paper's claims.
  # null in place of a series switches it off.
  series:
    output: {input: rtdsm/ROUTPUTQvQd, transform: annualized, role: headline}
    consumption: {input: rtdsm/RCONQvQd, transform: annualized, role: headline}
    investment: {input: rtdsm/rinvbfQvQd, transform: annualized, role: headline}
    prices: {input: rtdsm/pMvQd, transform: annualized, role: headline}
    productivity: {input: alfred/OPHNFB, transform: annualized, role: headline, optional: true}
    payrolls: {input: rtdsm/employMvMd, transform: growth, role: headline}
    unemployment: {input: alfred/UNRATE, transform: level, units: percentage points, role: headline, optional: true}
    nominal_output: {input: alfred/GDP, transform: annualized, role: counted, optional: true}
    durables: {input: rtdsm/RCONDQvQd, transform: annualized, role: counted, optional: true}
    nondurables: {input: rtdsm/RCONNDQvQd, transform: annualized, role: counted, optional: true}
    services: {input: rtdsm/RCONSQvQd, transform: annualized, role: counted, optional: true}
    housing: {input: rtdsm/rinvresidQvQd, transform: annualized, role: counted, optional: true}
    government: {input: rtdsm/RGQvQd, transform: annualized, role: counted, optional: true}
    hours: {input: rtdsm/hMvMd, transform: growth, role: counted, optional: true}
    utilization: {input: rtdsm/cutMvMd, transform: level, units: percentage points, role: counted, optional: true}
    population: {input: rtdsm/popMvMd, transform: growth, optional: true}
    inventories: {input: rtdsm/rinvchiQvQd, transform: level, remove_benchmarks: true, optional: true}
    consumer_prices: {input: alfred/PCEPI, transform: growth, optional: true}
    output_monthly: {input: rtdsm/routputMvQd, transform: annualized, optional: true}
    productivity_quarterly: {input: rtdsm/OPHQvQd, transform: annualized, optional: true}
    unemployment_quarterly: {input: rtdsm/rucQvMd, transform: level, optional: true}
    uk_gdp: {input: uk/gdp, transform: annualized, role: headline, optional: true}
    uk_cpi: {input: uk/cpi, transform: annualized, role: headline, optional: true}
    uk_unemployment: {input: uk/unemployment, transform: level, units: percentage points, role: headline, optional: true}
    uk_wages: {input: uk/wages, transform: annualized, role: headline, optional: true}

welfare:
  calibration:  # Table 4.3
    beta: 0.99
    sigma: 2
    tau: 0.371
    alpha: 0.700
    scale: 0.153
    delta: 0.011
    rho: 0.966
    sigma_eps: 0.0081
    mu: 0.0049
    sigma_r: 0.0074
  unpredictable_sigma_r: 0.0064  # the economy without predictable revisions
  targets: {interest_rate: 0.04, investment_to_capital: 0.04, capital_to_output: 3.55, hours: 0.33}
  grid: {order: 8, quadrature: 5, width: 5}  # width in standard deviations of productivity
  sample: [1965Q1, 2000Q4]
  vintage: 2004-05-27  # the paper's date
  leave_out: [2020Q1, 2021Q4]  # of the calibrations to date
  revision_vintages: 12
  benchmarks: [1976Q1, 1981Q1, 1986Q1, 1992Q1, 1996Q1, 1999Q4, 2004Q1, 2009Q3, 2013Q3, 2018Q3, 2023Q4]
  cycles:  # Table 4.5
    samples: {quick: 4000, full: 100000}
    quarters: 144
    jobs: {quick: 1, full: 4}
  paths: {quick: 4000, full: 40000}  # of the welfare simulation on common random numbers
  sensitivity:
    draws: {quick: 200, full: 5000}
    jobs: {quick: 1, full: 2}
  lasting_years: [3, 5, 10]  # until a figure is true, in the model of lasting revisions
  central_bank:  # Galí (2008)
    {beta: 0.99, sigma: 1, kappa: 0.1275, omega: 3, omega_pi: 141.2, phi_pi: 1.5, phi_x: 0.125}
  flat_phillips_curve: {kappa: 0.021, omega_pi: 858}  # a second calibration, with stickier prices
  dollars:  # billions a year
    consumption: 7000
    budgets: {BEA: 0.078, Census Bureau: 0.662, BLS: 0.512}

labor:
  # One value, or one for each model: divisible, indivisible, and the same two with α = 0.
  parameters:
    baseline:  # Table 1a
      delta: 0.021
      theta: [0.339, 0.339, 0.344, 0.344]
      gamma: [2.99, 0.00285, 3.92, 0.00374]
      growth: 0.004
      sigma_lambda: 0.018
      g_bar: [186.0, 186.0, 190.8, 190.8]
      rho: 0.96
      sigma_mu: [0.020, 0.020, 0.021, 0.021]
    aligned:  # what Table 1b changes
      gamma: [3.92, 0.00353, 5.15, 0.00463]
      sigma_lambda: 0.012
      g_bar: [144.9, 144.9, 148.9, 148.9]
      rho: 0.98
      sigma_mu: 0.016
    baseline_with_error: {sigma_lambda: 0.014, sigma_mu: 0.017, rho: 0.98, sigma_v: 0.0087}
    aligned_with_error: {sigma_lambda: [0.010, 0.010, 0.011, 0.011], sigma_mu: 0.014, sigma_v: 0.0041}
  simulation: {samples: 1000, quarters: 113}
  sample: [1955Q4, 1983Q4]  # of the federal statistics; the paper's 113 observations
  leave_out: [2020Q1, 2021Q4]
  vintage: 1990-01-01  # of the productivity index that joins the authors' data
  depreciation: {capital: 0.017, durables: 0.05}  # a quarter, for the perpetual inventories
  control_draws: {quick: 30, full: 1000}  # samples from economies in which the claims are false
  j_test:
    draws: {quick: 50, full: 2000}
    jobs: {quick: 1, full: 2}

forecasters:
  blue_chip: panels/blue_chip  # the one panel that is scored against the paper
  spf: true  # false leaves it out, if there is another panel; it is too short before 2015
  bank_of_england: true  # its forecasts of UK GDP, which come with firstprint
  imf: [USA]  # countries whose IMF panel a live run downloads
  countries: {}  # of panels that are not about the US, as in {panels/ifo: DE}
  sample: [1982-07, 2005-06]  # of that panel's main fit; other panels use all their surveys
  leave_out: [2020Q1, 2021Q4]  # the pandemic's revisions would swamp the rest
  split_year: 2005
  starts: {quick: 20, full: 200}
  bootstrap:
    draws: {quick: 50, full: 5000}
    jobs: {quick: 1, full: 4}
  persistence:
    draws: {quick: 40, full: 1000}  # resamples behind the interval of the direct share
    samples: {quick: 3, full: 40}  # of simulated forecasts, for each economy and shape of panel
    usual_shapes: {quick: false, full: true}  # also simulate the usual panels that the data lack
  # Comprehensive revisions: the first vintage on or after each date.
  benchmarks: [1985-12-20, 1991-12-04, 1996-01-01, 1999-10-28, 2003-12-10, 2009-07-31, 2013-07-31, 2018-07-27, 2023-09-28]
  comparison:
    vintage: 2006-11-29  # the paper's date
    sample: [1967Q1, 2005Q4]
    mean_shifts: [1974, 1996]
    campbell_krane_start: 1984Q1
    lags: {Beveridge-Nelson: 2, unobserved components: 2, Blanchard-Quah: 3, Campbell-Krane: 2}
  printed:  # Table 2, and Table 3's shares of measurement error
    transitory_level: [0.50, 0.47, 0.44, 0.28, 0.05, -0.16, -0.22, -0.15, -0.06, 0.00]
    permanent_level: [0.50, 0.63, 0.63, 0.65, 0.69, 0.72, 0.71, 0.67, 0.63, 0.63]
    var_u: 0.36
    var_e: 0.87
    var_w: 0.01
    cov_ew: 0.04
    measurement_shares: [0.00, 0.08, 0.15, 0.16, 0.14, 0.13, 0.13, 0.15, 0.15, 0.15]

beliefs:
  objective: {discount: 0.9936, weight: 1, inflation_target: 2, unemployment_target: 1}
  zeta2: 59
  presample: [1948-01, 1959-12]  # gives the initial belief
  start: {certain: 1960-03, uncertain: 1960-07}  # first month forecast
  end: 1995-12
  vintage: 2004-02-29  # of the data that the model without data uncertainty sees
  horizon: 72  # f: months until unemployment is final
  other_horizons: [12, 36]
  revision_sample: [1960-02, 2000-12]
  greenbook_start: 1970Q1
  path_draws: {quick: 30, full: 400}  # behind the bands
  # auto: at full effort, or if your config changes `sampler`, `gradient` or `metropolis`.
  estimate: auto
  prior_check: {quick: false, full: true}  # also estimate with the prior's scale halved and doubled
  from_printed: {quick: false, full: true}  # also run the paper's sampler from its estimates
  summits:  # with the chains: climbs for each step from one of the paper's models to the other
    linear: {climbs: {quick: 8, full: 256}, iterations: {quick: 40, full: 2000}}
    extended: {climbs: {quick: 8, full: 32}, iterations: {quick: 10, full: 1000}}
  sampler: gradient  # or metropolis, the paper's
  gradient:  # docs/beliefs-sampler.md explains each key
    certain: &linear
      pilot_chains: {quick: 0, full: 192}  # about one in twenty finds the heaviest mode
      chains: {quick: 4, full: 8}
      starts: 4
      climb_iterations: 400
      warmup: {quick: 140, full: 420}
      pilot_group: 32
      round_length: 200
      effective_size: 800
      length: {quick: 100, full: 3000}
      most_doublings: 6
      rungs: 7
      cooling: 0.8
      proposals: {quick: 10000, full: 160000}
    certain_checks:
      <<: *linear
      pilot_chains: {quick: 0, full: 64}
      starts: {quick: 4, full: 8}
    modified:  # takes what it does not set from certain_checks
      rungs: 3
      most_doublings: {quick: 6, full: 8}  # long trajectories cross between its two close modes
      thinning: {quick: 1, full: 6}
    half_prior:  # takes what it does not set from certain
      most_doublings: {quick: 6, full: 8}  # short trajectories mix slowly in its narrow mode
    uncertain: &extended
      pilot_chains: {quick: 0, full: 24}
      chains: {quick: 4, full: 8}
      starts: {quick: 3, full: 4}
      climb_iterations: {quick: 100, full: 200}
      warmup: {quick: 20, full: 168}
      pilot_group: 8
      round_length: 150
      effective_size: 800
      length: {quick: 20, full: 4500}
      most_doublings: {quick: 4, full: 2}
      rungs: 4
      cooling: 0.8
      proposals: {quick: 2000, full: 64000}
      surrogate_moves: {quick: 4, full: 48}
    uncertain_checks:
      <<: *extended
      pilot_chains: {quick: 0, full: 16}
    placebo:  # takes what it does not set from uncertain_checks
      pilot_chains: {quick: 0, full: 48}  # about one in sixteen finds its second mode
      nearest_regions: true  # or its broad main mode would swallow modes that no pilot chain found
      length: {quick: 20, full: 6000}
      patience: 1500  # one element of V is slow, and would run to any cap
  metropolis:  # full effort has the paper's lengths
    certain: &paper_certain
      chains: 1
      pilot: {quick: 2000, full: 20000}
      burn_in: {quick: 2500, full: 25000}
      length: {quick: 10000, full: 100000}
    certain_checks: *paper_certain
    uncertain: &paper_uncertain
      chains: 2
      pilot: {quick: 1000, full: 20000}
      burn_in: {quick: 1000, full: 50000}
      length: {quick: 4000, full: 400000}
    uncertain_checks: *paper_uncertain
  printed:  # Tables 1, 2 and A.1: upper triangles of standard deviations and correlations
    certain:
      zeta1: 4.24
      V: [0.2871, -0.9517, 0.1860, 0.9708, -0.1256, -0.2835,
          0.2844, 0.002, -0.9976, 0.2953, 0.47,
          0.1723, 0.0426, 0.9442, 0.8187,
          0.1769, -0.256, -0.4346,
          0.2274, 0.8712,
          5.0817]
      P: [0.3273, 0.9875, 0.9187, -0.9953, -0.6626, -0.9959,
          0.4412, 0.9237, -0.9978, -0.6624, -0.9972,
          0.0748, -0.9182, -0.9134, -0.9191,
          0.7743, 0.6545, 0.9996,
          0.0424, 0.6515,
          0.3111]
    uncertain:
      zeta1: 2.23
      V: [0.0192, 0.1749, -0.523, 0.5294, 0.3461, -0.8742,
          0.0227, -0.2719, -0.69, 0.329, -0.1155,
          0.0478, -0.1357, -0.9727, 0.2646,
          0.0242, -0.0012, -0.3808,
          0.0436, -0.0682,
          0.1953]
      P: [1.573, -0.2426, -0.3637, -0.2986, -0.4698, 0.3426,
          0.4379, -0.6326, -0.8529, 0.6846, -0.1535,
          0.7839, 0.8357, -0.5750, 0.0095,
          0.4790, -0.4403, -0.0264,
          0.5759, -0.5757,
          0.2482]
