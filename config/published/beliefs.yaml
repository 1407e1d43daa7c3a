# Pruitt (2008). The format is in docs/scorecard.md.
Section 2:
  columns: [holds]
  rows: {equation 2.1: 1, equation 2.2: 1, equation 2.3: 1, equation 2.4: 1, equation 2.5: 1}
Table 1:
  columns: [π, π(−1), u(−1), π(−2), u(−2), constant, median, 2.5%, 97.5%]
  rows:
    ζ_1: . . . . . . 4.24 3.96 4.47
    "π": 0.2871 -0.9517 0.1860 0.9708 -0.1256 -0.2835 . . .
    "π(−1)": . 0.2844 0.002 -0.9976 0.2953 0.47 . . .
    "u(−1)": . . 0.1723 0.0426 0.9442 0.8187 . . .
    "π(−2)": . . . 0.1769 -0.256 -0.4346 . . .
    "u(−2)": . . . . 0.2274 0.8712 . . .
    "constant": . . . . . 5.0817 . . .
  notes:
    - rows: ζ_1
      text: Our PCE prices and unemployment are a later vintage.
    - &first
      text: The likelihood barely identifies the scale of V and P(1|0).
Table 2:
  columns: [π, π(−1), u(−1), π(−2), u(−2), constant, median, 2.5%, 97.5%]
  rows:
    ζ_1: . . . . . . 2.23 2.21 2.25
    "π": 0.0192 0.1749 -0.523 0.5294 0.3461 -0.8742 . . .
    "π(−1)": . 0.0227 -0.2719 -0.69 0.329 -0.1155 . . .
    "u(−1)": . . 0.0478 -0.1357 -0.9727 0.2646 . . .
    "π(−2)": . . . 0.0242 -0.0012 -0.3808 . . .
    "u(−2)": . . . . 0.0436 -0.0682 . . .
    "constant": . . . . . 0.1953 . . .
  notes:
    - &second
      text: The paper's initial state is not printed, and our prices are a later vintage.
Table A.1:
  columns: [π, π(−1), u(−1), π(−2), u(−2), constant]
  rows:
    "without: π": 0.3273 0.9875 0.9187 -0.9953 -0.6626 -0.9959
    "without: π(−1)": . 0.4412 0.9237 -0.9978 -0.6624 -0.9972
    "without: u(−1)": . . 0.0748 -0.9182 -0.9134 -0.9191
    "without: π(−2)": . . . 0.7743 0.6545 0.9996
    "without: u(−2)": . . . . 0.0424 0.6515
    "without: constant": . . . . . 0.3111
    "with: π": 1.573 -0.2426 -0.3637 -0.2986 -0.4698 0.3426
    "with: π(−1)": . 0.4379 -0.6326 -0.8529 0.6846 -0.1535
    "with: u(−1)": . . 0.7839 0.8357 -0.5750 0.0095
    "with: π(−2)": . . . 0.4790 -0.4403 -0.0264
    "with: u(−2)": . . . . 0.5759 -0.5757
    "with: constant": . . . . . 0.2482
  notes:
    - {<<: *first, rows: "without: *"}
    - *second
Section 4:
  columns: [without data uncertainty, with data uncertainty]
  rows:
    unemployment RMSE: 3.3 0.24
    "|S1| on errors": 2.5044 0.4858
    band-pass correlation: -0.14 -0.75
    fall in the trade-off, 1980-84, %: . 98
  notes:
    - rows: fall*|band*
      text: >-
        The paper does not define the trade-off or name its filter. Ours are the sum of the
        coefficients on inflation, and Christiano and Fitzgerald's.
    - &start
      text: >-
        The paper's initial beliefs are not printed, and paths depend on them. Ours are the presample
        regression in both models.
  tests:
    - {rows: "*S1*", critical: 1.96}
Sections 4.3 and 5:
  rows:
    shocks to inflation's coefficients, times smaller: 8
    shocks to unemployment's coefficients, times smaller: 5
    shock to the constant, times smaller: 20
    data error over the shocks to unemployment's coefficients: 3
    greatest bias, %: 146
    sd of the control shock, without: 0.2
    sd of the control shock, with: 0.4
  notes:
    - rows: "*bias*"
      text: The paper does not give the formula behind Figure 6.
Footnote 25 and text:
  rows:
    ζ_ε: 45.273
    variance of the second revision: 0.0007
    variance of the third revision: 0.0004
    variance of the final revision: 0.0121
    sd of the final revision: 0.11
    sd of random-walk errors: 0.1819
    ζ_2 from random-walk errors: 54.9753
    highest inflation, 1980-84: 14.4
    lowest inflation, 1980-84: 2.2
    fall in inflation, 1980-84, %: 80
    quarters compared with the Greenbook: 104
  notes:
    - rows: "*inflation*"
      text: Ours is the unadjusted CPI over twelve months. The paper does not say which series this quote is from.
    - text: The paper does not give the sample.
  identities:
    - rows: quarters compared*
      text: It is the length of the sample, which is an input.
Appendix A.IV:  # "about one-half" and "about one-third"
  columns: [ζ_1 relative to the main fit]
  rows: {current-vintage CPI: 0.5, preliminary data: 0.3}
Claims in words:
  columns: [holds]
  rows:
    "without: S1 rejects equal accuracy": 1
    "with: S1 does not reject it": 1
    "without: forecasts are too low on average": 1
    "without: over a dozen explosive months in 1972-74": 1
    "with: fewer explosive months": 1
    the bias is always above 10%: 1
    the modified likelihood forecasts unemployment better: 1
    the modified likelihood fits inflation worse: 1
    f = 36 forecasts nearer to the main f than to no uncertainty: 1
    f = 12 forecasts worse than the main f: 1
    Raftery-Lewis asks for under 350,000 draws: 1
  notes:
    - inputs: none
      text: This run has no chains at that horizon.
    - rows: the bias*
      text: The paper does not give the formula behind Figure 6.
Footnote 31:
  rows: {log posterior of the reproduced model: 555.0586, log posterior that they report: 564.92, their ζ_2: 59.7108}
  notes:
    - inputs: none
      text: It is for the whole model of Sargent, Williams and Zha, which the paper does not state.
