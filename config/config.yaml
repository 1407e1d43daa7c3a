# The defaults. A file passed with --config holds only what it changes; see README.md here.
# Any value may be split by effort, as {quick: ..., full: ...}.
version: 1
data: bundled  # bundled, live, or a snapshot folder
effort: quick
seed: 1990
studies: [revisions, welfare]
frozen_at: null  # a date: use only the vintages and surveys that existed then

live:
  snapshot: snapshot
  fred_url: https://api.stlouisfed.org/fred
  philadelphia_url: https://www.philadelphiafed.org/-/media/FRBP/Assets/Surveys-And-Data
  timeout_seconds: 60
  attempts: 6
  backoff_seconds: 2  # doubles with each attempt
  requests_per_second: 2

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
  refits: {quick: 2, full: 12}  # of each model, as its out-of-sample test moves through time
  transform: growth  # for a series that sets none, such as an unlisted file in the snapshot
  # role: headline series are drawn; they and the counted ones judge the paper's claims.
  series:
    output: {input: rtdsm/ROUTPUTQvQd, transform: annualized, role: headline}
    consumption: {input: rtdsm/RCONQvQd, transform: annualized, role: headline}
    investment: {input: rtdsm/rinvbfQvQd, transform: annualized, role: headline}
    prices: {input: rtdsm/pMvQd, transform: annualized, role: headline}
    productivity: {input: alfred/OPHNFB, transform: annualized, role: headline}
    payrolls: {input: rtdsm/employMvMd, transform: growth, role: headline}
    unemployment: {input: alfred/UNRATE, transform: level, role: headline}
    nominal_output: {input: alfred/GDP, transform: annualized, role: counted, optional: true}
    durables: {input: rtdsm/RCONDQvQd, transform: annualized, role: counted, optional: true}
    nondurables: {input: rtdsm/RCONNDQvQd, transform: annualized, role: counted, optional: true}
    services: {input: rtdsm/RCONSQvQd, transform: annualized, role: counted, optional: true}
    housing: {input: rtdsm/rinvresidQvQd, transform: annualized, role: counted, optional: true}
    government: {input: rtdsm/RGQvQd, transform: annualized, role: counted, optional: true}
    hours: {input: rtdsm/hMvMd, transform: growth, role: counted, optional: true}
    utilization: {input: rtdsm/cutMvMd, transform: level, role: counted, optional: true}
    population: {input: rtdsm/popMvMd, transform: growth, optional: true}
    inventories: {input: rtdsm/rinvchiQvQd, transform: level, remove_benchmarks: true, optional: true}
    consumer_prices: {input: alfred/PCEPI, transform: growth, optional: true}
    output_monthly: {input: rtdsm/routputMvQd, transform: annualized, optional: true}
    productivity_quarterly: {input: rtdsm/OPHQvQd, transform: annualized, optional: true}
    unemployment_quarterly: {input: rtdsm/rucQvMd, transform: level, optional: true}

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
  leave_out: [2020Q1, 2021Q4]  # of the calibration to date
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
  dollars:  # billions a year
    consumption: 7000
    budgets: {BEA: 0.078, Census Bureau: 0.662, BLS: 0.512}
