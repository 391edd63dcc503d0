-- Overlap-add: each hop's convolution leaves a tail, which the next one adds.
local host = require("host") ---@type Host
local spectra = require("kernels.fir.spectra")

local ADDING = 7 -- cycles for a vector of points, in the passes that add the tail and copy the rest

---@type FftRule
return {
  name = "overlap-add",
  needs = "fixed taps, no change of rate, and a latency of at least their length",
  plan = spectra.plan,
  hop = function(fir, n)
    local tail = spectra.overlap(fir)
    local periods, cycles = spectra.span(fir, n) - tail, ADDING * n / host.widest
    if fir.up * fir.down > 1 or not fir.baked or periods < tail or periods - 1 > fir.latency then
      return nil
    end
    return { periods = periods, transforms = 1, fused = true, cycles = cycles, waits = true }
  end,
}
