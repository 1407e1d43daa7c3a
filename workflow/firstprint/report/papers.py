"""The papers that the studies rebuild, as the list of references prints them."""

ARUOBA = (
    "Aruoba, S. Borağan (2004). Data Uncertainty in General Equilibrium. Working paper, University "
    "of Pennsylvania."
)
CHRISTIANO_EICHENBAUM = (
    "Christiano, Lawrence J., and Martin Eichenbaum (1990). Current Real Business Cycle Theories "
    "and Aggregate Labor Market Fluctuations. Discussion Paper 24, Federal Reserve Bank of "
    "Minneapolis."
)
KRANE = (
    "Krane, Spencer D. (2006). How Professional Forecasters View Shocks to GDP. Working Paper "
    "2006-19, Federal Reserve Bank of Chicago."
)
PRUITT = (
    "Pruitt, Seth (2008). Uncertainty Over Models and Data: The Rise and Fall of American "
    "Inflation. International Finance Discussion Paper 962, Board of Governors of the Federal "
    "Reserve System."
)
