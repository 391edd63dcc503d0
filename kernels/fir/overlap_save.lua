-- Overlap-save: each span of input overlaps the last by the taps' reach.
local host = require("host") ---@type Host
local spectra = require("kernels.fir.spectra")

local WEIGHTING = 4 -- cycles for a vector, on both sides of a right-angle convolution

---@type FftRule
return {
  name = "overlap-save",
  needs = "spectra of at most 2^27 bins in all",
  plan = spectra.plan,
  hop = function(fir, n)
    local paired = fir.up * fir.down == 2 and fir.baked and spectra.is_real(fir)
    local span, overlap = paired and n or spectra.span(fir, n), spectra.overlap(fir)
    if span <= overlap * fir.leeway then
      return nil
    elseif paired or fir.up * fir.down == 1 then
      local cycles = span > n and WEIGHTING * n / host.widest or 0
      return { periods = span - overlap, transforms = 1, fused = true, cycles = cycles }
    end
    return spectra.unfused(fir, n, span - overlap, 1)
  end,
}
