# Aruoba (2004), "Data Uncertainty in General Equilibrium". The format is in docs/scorecard.md.
Section 3:
  columns: [holds]
  rows:
    "Claim 1: hours rise less in the bad state": 1
    "Claim 1: hours fall less in the good state": 1
    "Claim 2: doubt lowers the variance of hours": 1
    "Claim 2: doubt raises the variance of consumption": 1
    "Claim 3: good news feels worse under doubt": 1
    "Claim 3: bad news feels better under doubt": 1
    "Proposition 1: doubt costs in both true states": 1
Table 4.3:  # σ is chosen, not derived; the shock parameters are under section 4.3.2
  rows: {β: 0.99, τ: 0.371, α: 0.700, s: 0.153, δ: 0.011}
Section 4.3.1:
  rows: {steady-state capital: 1.00, steady-state hours: 0.33, risk aversion: 1.37}
Section 4.3.2:
  rows:
    constant: 0.0725(0.0463)
    trend: 0.0002(0.0001)
    ρ: 0.966(0.023)
    R²: 0.999
    σ_ε: 0.0081
    trend growth, % a year: 2.1
    μ: 0.0049
    σ_r: 0.0074
    normality stands at 5%: 1
    forecast R²: 0.14
    unpredictable σ_r: 0.0064
  notes:
    - rows: constant
      text: The constant depends on the units of output, hours and capital, which the paper does not give.
    - rows: forecast R²|unpredictable σ_r
      text: >-
        The paper does not list its regressors. Its own figures disagree: an R² of 0.14 would leave
        0.0069 of a σ_r of 0.0074, not 0.0064.
    - rows: normality*
      text: The paper does not name its test. Ours is Jarque-Bera.
    - text: Capital is our perpetual inventory, and hours are a later vintage.
Section 4.5.1:
  columns: [holds]
  rows:
    the consumption rule is flatter: 1
    the hours rule is steeper: 1
    the investment rule is steeper: 1
    after good news, consumption is lower: 1
    after good news, hours are higher: 1
    the gap is larger at low σ_r: 1
  notes:
    - text: >-
        The agent is certainty equivalent to first order, so the rules of the two economies differ
        only in their second-order terms.
Table 4.5:
  columns: [volatility, relative, persistence, t−4, t−1, t, t+1, t+4]
  rows:
    "revisions: y": 1.56 1.00 0.66 0.07 0.66 1.00 0.66 0.07
    "revisions: c": 0.54 0.34 0.48 -0.05 0.49 0.91 0.59 0.18
    "revisions: i": 7.54 4.77 0.69 0.11 0.68 0.98 0.64 0.03
    "revisions: h": 0.87 0.55 0.44 0.10 0.56 0.92 0.52 0.00
    "revisions: W": 0.83 0.52 0.68 0.03 0.65 0.91 0.69 0.13
    "revisions: R": 0.03 0.02 0.66 0.16 0.68 0.98 0.59 -0.04
    "benchmark: y": 1.46 1.00 0.70 0.08 0.70 1.00 0.70 0.08
    "benchmark: c": 0.55 0.38 0.71 -0.01 0.65 0.99 0.73 0.18
    "benchmark: i": 6.42 4.41 0.69 0.12 0.71 0.99 0.67 0.03
    "benchmark: h": 0.62 0.42 0.69 0.13 0.71 1.00 0.66 0.01
    "benchmark: W": 0.84 0.58 0.70 0.04 0.68 1.00 0.71 0.12
    "benchmark: R": 0.03 0.02 0.69 0.16 0.72 0.99 0.64 -0.03
    "US: y": 1.61(0.13) 1.00 0.86(0.08) 0.23(0.08) 0.87(0.08) 1.00 0.87(0.08) 0.23(0.08)
    "US: c": 0.99(0.08) 0.63 0.88(0.08) 0.44(0.08) 0.88(0.08) 0.87(0.08) 0.72(0.08) 0.08(0.08)
    "US: i": 6.04(0.50) 3.82 0.85(0.08) 0.32(0.08) 0.82(0.08) 0.92(0.08) 0.77(0.08) 0.04(0.08)
    "US: h": 1.30(0.11) 0.82 0.94(0.08) -0.08(0.08) 0.62(0.08) 0.82(0.08) 0.90(0.08) 0.63(0.08)
    "US: W": 0.69(0.06) 0.44 0.91(0.08) 0.36(0.08) 0.66(0.08) 0.66(0.08) 0.56(0.08) 0.09(0.08)
    "US: R": 1.05(0.09) 0.66 0.92(0.08) 0.57(0.08) 0.32(0.08) 0.14(0.08) -0.09(0.08) -0.63(0.08)
  notes:
    - rows: "revisions: *"
      text: >-
        Ours is for the filtering agent of section 4.1.3. The table of other agents shows how near
        each comes to the printed rows.
    - rows: "benchmark: *"
      text: The paper does not say how it starts a sample or defines a correlation.
    - rows: "US: R"
      text: Our return to capital is a substitute; the paper's follows Cooley and Prescott and is not given in detail.
    - rows: "US: *"
      text: The paper does not give its vintages or how it deflates and adds components.
  identities:
    - rows: "*: y"
      columns: relative|t
      text: Output compared with itself gives one.
    - rows: "US: *"
      columns: persistence (s.e.)|t* (s.e.)
      text: It is one over the root of the sample's length, which is an input.
Section 4.5.2:
  rows:
    output, section 4.5.2: 7
    output, section 5: 8
    hours, section 4.5.2: 40
    hours, section 5: 25
    benchmark against data: 9
    every variable rises: 1
  notes:
    - rows: "*section*"
      text: The paper's two sections give different figures.
Table 4.6.1:
  columns: [loss]
  rows: {steady state: 0.47, ex ante: 0.47, Rawlsian: 0.43}
  notes: &headline
    - text: The table of three methods checks our loss from the steady state in two independent ways.
Table 4.6.2:
  columns: [loss]
  rows: {benchmark: 0.00, calibrated revisions: 0.47, no predictability: 0.39, no announcements: 0.50}
  notes: *headline
  identities:
    - rows: benchmark
      text: Losses are measured from the benchmark, so its own is zero.
Table 4.6.3:
  columns: [calibrated, lower, upper]
  rows:
    σ_ε: 0.0081 0.0070 0.0095
    σ_A: 0.0301 0.0261 0.0357
    σ_r: 0.0074 0.0064 0.0087
    ρ: 0.966 0.936 0.980
  notes:
    - rows: σ_A
      columns: calibrated
      shown: true
      text: The printed ρ and σ_ε give σ_A = 0.0313, not 0.0301.
    - text: Ours is the range at the corners of the intervals. The paper does not say how it found its own.
  identities:
    - rows: σ_ε|σ_r|ρ
      columns: calibrated
      text: It is an input from Table 4.3, echoed back.
Section 4.6.2:
  rows: {median: 0.47}
  notes: *headline
Table 4.6.4:
  columns: [percent, billion dollars, times the budgets]
  rows:
    cost of data uncertainty: 0.47 32.8 .
    cost of predictability: 0.08 5.1 4
    value of announcements: 0.03 2.3 2
  notes: *headline
Section 4.6.3:
  rows:
    loss from the steady state, %: 0.62
    cost of data uncertainty, billion dollars: 33
    cost of predictability, billion dollars: 5
    share of the loss due to predictability: 0.25
    the three budgets, billion dollars: 1.3
    share of states in which Proposition 2 holds: 1.000
  notes:
    - rows: loss from*
      text: The text's 0.62 also disagrees with the 0.47 of Table 4.6.1.
    - rows: share of the loss*
      text: The text says about a quarter, but the paper's own figures give 5.1 / 32.8 = 0.16.
    - rows: cost*
      text: It is computed from the losses of Table 4.6.2.
  identities:
    - rows: the three budgets*
      text: It is the sum of three inputs.
