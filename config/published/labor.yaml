# Christiano and Eichenbaum (1990), Discussion Paper 24. The format is in docs/scorecard.md.
# A p-value printed as 0 is entered as 0.000.
Table 1a:
  columns: [divisible, indivisible, "divisible, g", "indivisible, g"]
  rows:
    "δ": 0.0210(0.0003) 0.0210(0.0003) 0.0210(0.0003) 0.0210(0.0003)
    "θ": 0.339(0.006) 0.339(0.006) 0.344(0.006) 0.344(0.006)
    "γ": 2.99(0.03) 0.00285(0.00003) 3.92(0.05) 0.00374(0.00005)
    "λ": 0.0040(0.0015) 0.0040(0.0015) 0.0040(0.0015) 0.0040(0.0015)
    "σ_λ": 0.018(0.001) 0.018(0.001) 0.018(0.001) 0.018(0.001)
    "ḡ": 186.0(10.74) 186.0(10.74) 190.8(7.09) 190.8(7.09)
    "ρ": 0.96(0.028) 0.96(0.028) 0.96(0.029) 0.96(0.029)
    "σ_μ": 0.020(0.001) 0.020(0.001) 0.021(0.001) 0.021(0.001)
  notes: &estimates
    - &federal
      inputs: substitute data
      text: Ours is on today's federal statistics, with substitutes for capital, hours and government investment.
    - &errors
      columns: "*(s.e.)"
      text: >-
        The paper does not give the weights of its damped estimator, or the quarters that each
        condition uses. Ours are Bartlett's at 6 lags.
    - &dating
      text: The paper does not say which quarters each condition uses.
Table 1b:
  columns: [divisible, indivisible, "divisible, g", "indivisible, g"]
  rows:
    "δ": 0.0210(0.0003) 0.0210(0.0003) 0.0210(0.0003) 0.0210(0.0003)
    "θ": 0.339(0.006) 0.339(0.006) 0.344(0.006) 0.344(0.006)
    "γ": 3.92(0.03) 0.00353(0.00003) 5.15(0.05) 0.00463(0.00005)
    "λ": 0.0040(0.0015) 0.0040(0.0015) 0.0040(0.0015) 0.0040(0.0015)
    "σ_λ": 0.012(0.0008) 0.012(0.0008) 0.012(0.0008) 0.012(0.0008)
    "ḡ": 144.9(22.30) 144.9(22.30) 148.9(19.65) 148.9(19.65)
    "ρ": 0.98(0.03) 0.98(0.03) 0.98(0.03) 0.98(0.03)
    "σ_μ": 0.016(0.001) 0.016(0.001) 0.016(0.001) 0.016(0.001)
  notes: *estimates
"Section 4.2, baseline":
  columns: [divisible, indivisible, "divisible, g", "indivisible, g"]
  rows:
    "σ_λ": 0.014(0.001) 0.014(0.001) 0.014(0.001) 0.014(0.001)
    "σ_μ": 0.017(0.001) 0.017(0.001) 0.017(0.001) 0.017(0.001)
    "ρ": 0.98(0.03) 0.98(0.03) 0.98(0.03) 0.98(0.03)
    "σ_v": 0.0087(0.0009) 0.0087(0.0009) 0.0087(0.0009) 0.0087(0.0009)
  notes: *estimates
"Section 4.2, aligned":
  columns: [divisible, indivisible, "divisible, g", "indivisible, g"]
  rows:
    "σ_λ": 0.010(0.001) 0.010(0.001) 0.011(0.001) 0.011(0.001)
    "σ_μ": 0.014(0.001) 0.014(0.001) 0.014(0.001) 0.014(0.001)
    "ρ": 0.98(0.03) 0.98(0.03) 0.98(0.03) 0.98(0.03)
    "σ_v": 0.0041(0.0006) 0.0041(0.0006) 0.0041(0.0006) 0.0041(0.0006)
  notes: *estimates
Table 2:
  columns: [divisible, indivisible, "divisible, g", "indivisible, g"]
  rows:
    "k̄": 11113.4 11062.75 11614.36 11569.25
    "r_k": 0.95 0.94 0.95 0.94
    "ḡ": 186.0 186.0 190.8 190.8
    "d_k": 0.0 0.0 -0.0020 0.0020
    "e_k": -0.95 -0.94 -0.95 -0.94
    "λ": 0.0040 0.0040 0.0040 0.0040
    "n": 315.52 314.08 314.91 313.68
    "r_n": -0.30 -0.49 -0.38 -0.59
    "d_n": 0.0 0.0 0.15 0.23
    "e_n": 0.30 0.49 0.38 0.59
  identities: &echoes
    - rows: ḡ|λ
      inputs: published parameters
      text: It is an input from Table 1a, echoed back.
    - rows: e_k|e_n
      text: By the form of the solution it is minus r_k or r_n.
    - rows: d_k|d_n
      columns: divisible|indivisible
      text: With α = 1 it is zero by construction.
"Footnotes 8, 16 and 18":
  columns: ["divisible, g; γ = 5.15", "indivisible, g; γ = 0.0046", "indivisible, g; ρ = 0.98"]
  rows:
    "k̄": 9820.22 9874.80 .
    "r_k": 0.95 0.94 .
    "ḡ": 190.81 190.81 .
    "d_k": -0.0017 0.0023 .
    "e_k": -0.95 -0.94 .
    "λ": 0.0040 0.0040 .
    "n": 266.26 267.74 .
    "r_n": -0.42 -0.61 .
    "d_n": 0.20 0.28 .
    "e_n": 0.42 0.61 .
    "HP correlation": . 0.684 0.644
    "HP σ_n/σ(y/n)": . 1.436 1.396
  identities: *echoes
Table 3:
  columns: [divisible, indivisible, "divisible, g", "indivisible, g", US data]
  rows:
    "c/y": 0.56(0.012) 0.56(0.012) 0.56(0.010) 0.56(0.010) 0.55(0.003)
    "g/y": 0.177(0.007) 0.178(0.007) 0.176(0.006) 0.177(0.006) 0.177(0.003)
    "dk/y": 0.260(0.009) 0.260(0.010) 0.264(0.009) 0.264(0.009) 0.269(0.002)
    "k'/y": 10.54(0.268) 10.54(0.260) 10.68(0.307) 10.68(0.293) 10.62(0.09)
    "n": 315.60(3.01) 314.24(4.09) 315.19(4.47) 314.12(5.74) 320.2(1.51)
    "growth of c": 0.0040(0.0017) 0.0040(0.0016) 0.0040(0.0016) 0.0040(0.0016) 0.0045(0.0007)
    "growth of y": 0.0040(0.0017) 0.0040(0.0017) 0.0040(0.0017) 0.0040(0.0017) 0.0040(0.0014)
    "growth of k": 0.0040(0.0015) 0.0040(0.0016) 0.0040(0.0015) 0.0040(0.0016) 0.0047(0.0005)
    "growth of g": 0.0040(0.0019) 0.0040(0.0019) 0.0040(0.0019) 0.0040(0.0019) 0.0023(0.0017)
    "growth of n": 0.1e-4(0.0002) 0.2e-4(0.0003) 0.1e-4(0.0003) 0.1e-4(0.0005) 0.0002(0.0013)
  notes: &moments
    - *federal
    - {<<: *errors, columns: US data (s.e.)}
    - {<<: *dating, columns: US data}
    - text: >-
        The paper does not say how its samples start, or whether its identities are linearized.
        Ours start in the stationary distribution and use the exact identities.
  identities:
    - rows: growth of c|growth of y|growth of k|growth of g
      columns: divisible|indivisible|*, g
      text: The model grows at the rate λ, which is an input.
Table 4a:
  columns: [divisible, indivisible, "divisible, g", "indivisible, g", US data]
  rows:
    "σ_c/σ_y": 0.57(0.085) 0.53(0.076) 0.49(0.049) 0.46(0.05) 0.44(0.027)
    "σ_dk/σ_y": 2.33(0.16) 2.45(0.17) 2.11(0.16) 2.24(0.17) 2.24(0.062)
    "σ_n/σ_y": 0.36(0.004) 0.50(0.006) 0.46(0.02) 0.62(0.03) 0.86(0.060)
    "σ_n/σ(y/n)": 0.54(0.01) 0.96(0.03) 0.79(0.07) 1.36(0.14) 1.21(0.11)
    "σ_g/σ_y": 1.76(0.24) 1.55(0.21) 1.66(0.20) 1.44(0.16) 1.15(0.23)
    "σ_y": 0.020(0.0026) 0.023(0.003) 0.021(0.003) 0.025(0.003) 0.019(0.001)
    "corr(y/n, n)": 0.95(0.014) 0.92(0.022) 0.81(0.058) 0.73(0.074) -0.20(0.11)
  notes: *moments
Table 4b:
  columns: [divisible, indivisible, "divisible, g", "indivisible, g", US data]
  rows:
    "σ_c/σ_y": 0.55(0.049) 0.51(0.05) 0.47(0.04) 0.44(0.04) 0.46(0.039)
    "σ_dk/σ_y": 2.35(0.15) 2.48(0.17) 2.12(0.14) 2.26(0.15) 1.93(0.095)
    "σ_n/σ_y": 0.36(0.003) 0.51(0.004) 0.46(0.013) 0.62(0.014) 1.30(0.14)
    "σ_n/σ(y/n)": 0.55(0.010) 1.00(0.025) 0.80(0.039) 1.41(0.083) 0.98(0.05)
    "σ_g/σ_y": 1.76(0.12) 1.54(0.10) 1.66(0.10) 1.43(0.08) 1.29(0.13)
    "σ_y": 0.016(0.001) 0.018(0.001) 0.017(0.001) 0.019(0.001) 0.011(0.001)
    "corr(y/n, n)": 0.97(0.016) 0.95(0.023) 0.84(0.030) 0.77(0.040) -0.71(0.07)
  notes: *moments
Table 5:
  columns: [corr, ratio, t of corr, t of ratio, J, p]
  rows:
    "HP: US data": -0.20(0.11) 1.21(0.11) . . . .
    "HP: divisible": 0.951(0.11) 0.543(0.11) 10.56 5.87 168.84 0.000
    "HP: indivisible": 0.915(0.11) 0.959(0.11) 10.23 2.13 119.29 0.000
    "HP: divisible, g": 0.818(0.14) 0.785(0.12) 7.10 3.67 62.18 0.000
    "HP: indivisible, g": 0.737(0.15) 1.348(0.12) 6.17 1.16 41.46 0.000
    "differences: US data": -0.71(0.07) 0.98(0.05) . . . .
    "differences: divisible": 0.960(0.07) 0.548(0.05) 25.18 8.11 1004.33 0.000
    "differences: indivisible": 0.940(0.07) 0.985(0.05) 24.94 0.12 712.54 0.000
    "differences: divisible, g": 0.826(0.11) 0.791(0.05) 13.97 3.63 202.32 0.000
    "differences: indivisible, g": 0.759(0.12) 1.386(0.06) 12.08 7.14 261.60 0.000
  notes: &tests
    - *federal
    - inputs: later vintage
      text: The authors' productivity index is not in their file; ours is its successor as of 1990.
    - {<<: *errors, columns: "*(s.e.)|t of*|J|p"}
    - {<<: *dating, inputs: original data}
  tests: &critical
    - {columns: t of*, critical: 1.96}
    - {columns: J, critical: 5.99}
    - {columns: p, critical: 0.05}
Table 6:
  columns: [corr, ratio, t of corr, t of ratio, J, p]
  rows:
    "HP: US data": 0.16(0.08) 1.64(0.16) . . . .
    "HP: divisible": 0.946(0.08) 0.605(0.16) 9.43 6.45 131.35 0.000
    "HP: indivisible": 0.915(0.08) 0.959(0.16) 9.02 4.23 100.53 0.000
    "HP: divisible, g": 0.659(0.22) 0.951(0.18) 2.30 3.75 14.55 0.0007
    "HP: indivisible, g": 0.575(0.22) 1.437(0.19) 1.84 1.07 3.48 0.176
    "differences: US data": 0.21(0.07) 1.27(0.13) . . . .
    "differences: divisible": 0.958(0.07) 0.612(0.12) 10.50 5.28 139.24 0.000
    "differences: indivisible": 0.940(0.07) 0.985(0.12) 10.25 2.30 111.12 0.000
    "differences: divisible, g": 0.668(0.21) 0.960(0.15) 2.25 2.14 6.40 0.041
    "differences: indivisible, g": 0.593(0.22) 1.476(0.15) 1.79 1.35 9.91 0.007
  notes: *tests
  tests: *critical
Table 7A:
  columns: [corr, ratio, t of corr, t of ratio, J, p]
  rows:
    "HP: US data": -0.20(0.11) 1.21(0.11) . . . .
    "HP: divisible": -0.145(0.11) 0.766(0.11) 0.48 4.13 22.62 0.000
    "HP: indivisible": 0.010(0.11) 0.978(0.11) 1.86 2.06 16.11 0.0003
    "HP: divisible, g": -0.098(0.12) 0.907(0.11) 0.86 2.68 10.14 0.0064
    "HP: indivisible, g": -0.015(0.12) 1.225(0.13) 1.46 0.12 2.20 0.335
    "differences: US data": -0.71(0.07) 0.98(0.05) . . . .
    "differences: divisible": -0.638(0.05) 0.897(0.05) 1.39 1.59 15.61 0.0024
    "differences: indivisible": -0.544(0.06) 0.996(0.05) 2.69 0.34 17.15 0.0002
    "differences: divisible, g": -0.596(0.05) 0.959(0.05) 2.10 0.40 11.07 0.0039
    "differences: indivisible, g": -0.508(0.06) 1.113(0.06) 3.19 2.39 10.15 0.0055
  notes:
    - rows: "differences: divisible"
      columns: p
      text: The printed J of 15.61 has a p-value of 0.0004, not the printed 0.0024.
    - *federal
    - {<<: *errors, columns: "*(s.e.)|t of*|J|p"}
    - {<<: *dating, inputs: original data}
  tests: *critical
Table 7B:
  columns: [corr, ratio, t of corr, t of ratio, J, p]
  rows:
    "HP: US data": 0.16(0.08) 1.64(0.16) . . . .
    "HP: divisible": 0.326(0.21) 0.709(0.15) 0.80 6.30 45.70 0.000
    "HP: indivisible": 0.429(0.19) 0.969(0.16) 1.43 4.21 28.90 0.000
    "HP: divisible, g": 0.238(0.21) 0.986(0.17) 0.36 3.80 14.55 0.0007
    "HP: indivisible, g": 0.232(0.21) 1.365(0.19) 0.33 1.40 2.09 0.35
    "differences: US data": 0.21(0.07) 1.27(0.13) . . . .
    "differences: divisible": -0.254(0.22) 0.830(0.11) 2.11 4.10 18.22 0.0001
    "differences: indivisible": -0.132(0.23) 0.993(0.12) 1.47 2.24 5.17 0.075
    "differences: divisible, g": -0.222(0.21) 0.996(0.12) 2.06 2.26 6.82 0.033
    "differences: indivisible, g": -0.162(0.20) 1.249(0.16) 1.80 0.14 4.13 0.127
  notes: *tests
  tests: *critical
Section 4.2:
  rows:
    error's share in the sd of household hours' growth, %: 80
    error's share in the sd of establishment hours' growth, %: 58
    mean of household hours: 320.4
    mean of establishment hours: 257.7
    household hours, share of the endowment: 0.23
    establishment hours, share of the endowment: 0.19
    "Table 7A: least correlation of the two gaps": 0.4
    "Table 7A: greatest": 0.8
    "footnote 15: correlation of the two gaps": -0.51
    "footnote 15: correlation of the model's moments": -0.95
    "footnote 15: gap in corr": 0.4
    "footnote 15: gap in ratio": 0.2
  notes:
    - rows: error's share*
      text: The paper does not say how it computes this share. Ours is √2·σ_v over the standard deviation.
    - {<<: *errors, columns: "*", rows: "Table 7A*|footnote*"}
    - *dating
