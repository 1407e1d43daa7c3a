# Krane (2006), Federal Reserve Bank of Chicago WP 2006-19. The format is in docs/scorecard.md.
Table 1:
  columns: [mean, RMSE, a, b, p]
  rows:
    "0": 0.33(0.23) 1.53 0.38(0.49) 0.97(0.17) 0.37
    "1": 0.20(0.28) 1.85 0.93(1.18) 0.71(0.43) 0.70
    "2": 0.17(0.29) 1.95 2.11(1.64) 0.30(0.57) 0.43
    "3": 0.28(0.28) 1.86 1.12(1.28) 0.69(0.42) 0.58
    "4": 0.38(0.26) 1.70 0.65(1.61) 0.90(0.52) 0.37
  notes: &blue_chip
    - inputs: none
      text: It needs the proprietary Blue Chip forecasts; these data cannot replace them.
    - text: >-
        The paper leaves open how it smooths, starts its search and draws its bootstrap.
  tests:
    - {columns: p, critical: 0.05}
Table 2:
  columns: ["transitory, growth", "transitory, level", "permanent, growth", "permanent, level", value]
  rows:
    "0": 1.00 0.50 1.00 0.50 .
    "1": -0.06(0.27) 0.47(0.13) 0.27(0.17) 0.63(0.08) .
    "2": -0.06(0.26) 0.44(0.17) -0.00(0.15) 0.63(0.11) .
    "3": -0.33(0.16) 0.28(0.22) 0.04(0.12) 0.65(0.15) .
    "4": -0.46(0.21) 0.05(0.27) 0.08(0.15) 0.69(0.20) .
    "5": -0.41(0.20) -0.16(0.30) 0.07(0.15) 0.72(0.26) .
    "6": -0.11(0.15) -0.22(0.26) -0.02(0.09) 0.71(0.27) .
    "7": 0.13(0.23) -0.15(0.16) -0.09(0.11) 0.67(0.25) .
    "8": 0.18(0.20) -0.06(0.07) -0.06(0.09) 0.63(0.23) .
    "9": 0.13 0.00 0.00 0.63(0.23) .
    σ_u²: . . . . 0.36
    σ_e²: . . . . 0.87
    σ_w²: . . . . 0.01
    θ_lr: . . . . 0.04(0.03)
    permanent share: . . . . 0.7  # from the text
  notes: *blue_chip
  identities:
    - rows: "0"
      text: The first response is fixed by the normalization.
    - rows: "9"
      columns: transitory, level|permanent, growth
      text: The model sets it to zero.
Table 3:
  columns: [variance, u, e, w, "cov(e, w)", v]
  rows:
    "0": 0.33 0.27 0.66 0.01 0.05 0.00
    "1": 0.53 0.15 0.66 0.02 0.08 0.08
    "2": 0.58 0.12 0.58 0.05 0.11 0.15
    "3": 0.63 0.04 0.58 0.07 0.14 0.16
    "4": 0.70 0.00 0.58 0.11 0.17 0.14
    "5": 0.78 0.01 0.54 0.13 0.18 0.13
    "6": 0.83 0.02 0.49 0.17 0.19 0.13
    "7": 0.83 0.01 0.42 0.22 0.20 0.15
    "8": 0.85 0.00 0.37 0.26 0.21 0.15
    "9": 0.93 0.00 0.34 0.30 0.22 0.15
  notes: *blue_chip
  identities:
    - columns: v
      inputs: published parameters
      text: Table 2 omits these variances, so the printed share is an input, echoed back.
    - rows: "0"
      columns: v
      text: The model has no measurement error at k = 0.
    - rows: "9"
      columns: u
      text: The model ends the transitory response at zero.
Table 4:
  columns: [total, "total, threshold", u, "u, threshold", e, "e, threshold"]
  rows:
    lagged error: -0.07 -0.03 -0.16 -0.17 -0.04 0.04
    lagged error, p: 0.48 0.72 0.19 0.17 0.84 0.84
    sum of CFNAI: 0.42 0.11 0.68 0.81 0.45 -0.29
    sum of CFNAI, p: 0.00 0.42 0.00 0.01 0.03 0.24
    CFNAI below −0.5: . 0.52 . -0.22 . 1.26
    CFNAI below −0.5, p: . 0.03 . 0.48 . 0.02
    R²: 0.37 0.43 0.41 0.43 0.23 0.33
  notes: *blue_chip
  tests:
    - {rows: "*, p", critical: 0.05}
Table 5:
  columns: [total, transitory, permanent]
  rows:
    Beveridge-Nelson: 1.65 0.12 1.53
    unobserved components: 1.41 0.91 0.65
    Blanchard-Quah: 1.71 1.19 0.29
    Campbell-Krane: 1.52 1.33 0.56
    Beveridge-Nelson, with CFNAI: 1.03 0.00 1.03
    unobserved components, with CFNAI: 0.99 0.00 0.99
    Blanchard-Quah, with CFNAI: 0.64 0.42 0.46
    Campbell-Krane, with CFNAI: 0.77 0.60 0.37
    forecasters: 0.57 0.31 0.46
  notes:
    - rows: Campbell*
      text: >-
        Ours is an unrestricted VAR on substitute series; the original has zero restrictions that the
        paper does not list.
    - rows: Blanchard-Quah
      columns: total
      text: The printed total exceeds the sum of its printed parts, which no correlation allows.
    - rows: "*with CFNAI"
      text: >-
        Equation 17 is misprinted, so the formula behind the table is uncertain, and our CFNAI is
        today's vintage.
    - text: Equation 17 is misprinted, so the formula behind the table is uncertain.
Section 5.2:
  columns: [AIC, BIC]
  rows: {Beveridge-Nelson: 2 2, unobserved components: 2 2, Blanchard-Quah: 3 3}
  notes:
    - text: The paper names one lag length for both criteria, and not the range that it searched.
Sections 2 to 5:
  rows:
    surveys: 46
    parameters: 29
    variance of the k = 0 revision: 1.31
    sd of actual growth: 2
    sum of the transitory level responses: 1.15
    values of e beyond 0.75: 17
    values of e beyond 1: 10
    values of u beyond 0.75: 10
    values of u beyond 1: 3
    fall in σ_e² without the four shocks: 0.3  # "about one-third"
    serial correlation of the k = 0 revision: 0.37
    its adjusted R²: 0.14
    u is serially uncorrelated: 1
    e is serially uncorrelated: 1
    surveys in weak periods: 7
    R² of u on the CFNAI: 0.4
    R² of e on the threshold alone: 0.23
    e on a positive threshold: -0.32
    its p: 0.21
    correlation with Blanchard-Quah's revision: 0.10
    correlation with Campbell-Krane's revision: 0.12
  notes: *blue_chip
  identities:
    - rows: surveys|parameters
      text: It is the size of the sample or of the model, which is an input.
Appendix 3:
  columns: [1992–2005]
  rows:
    variance of own views: 0.16
    variance of the consensus: 0.28
    sd of an individual: 0.66
    sd of the consensus: 0.55
    excess of the individual, %: 20
