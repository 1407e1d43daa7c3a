"""The wording of the rows and columns that code looks up. Code uses the names alone."""

COV_EW = "cov(e, w)"
GROWTH_BEFORE = "growth before"
WEAK_SURVEYS = "surveys in weak periods"
TRANSITORY_LEVEL = "transitory, level"
ACTIVITY_P = "sum of CFNAI, p"
