"""Policy regimes: the sign test and switching rules of Thams (2006), and a switching primary balance."""

from estimation.regimes.estimate import estimate
from estimation.regimes.fit import RegimesFit
from estimation.regimes.options import RegimesOptions
from estimation.registry import Model

MODEL = Model(options=RegimesOptions, fit=RegimesFit, estimate=estimate)
