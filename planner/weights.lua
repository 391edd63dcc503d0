-- The cycles that every family's cost model shares. bench/model fits them: by least squares of the
-- logarithm of the modelled time against that of the measured one, over the candidates of patient
-- searches with AVX-512 and AVX2, with each problem's mean taken out.
return {
  pass = 6.8, -- starting a loop and draining it
  gather = 0.95, -- one complex number, moved alone
  second_level = 0.51, -- a line to or from the second-level cache
  memory = 12, -- more, for a line from beyond that
}
