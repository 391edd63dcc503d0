-- An FFT that is pruned of its inputs: a short DFT of the turned samples in each lane.
local factor = require("kernels.dft.factor")
local host = require("host") ---@type Host
local model = require("planner.model")
local spectral = require("kernels.spectral.spectral")

local MOST_PADDING = 4 -- times the samples: past it, the short DFT works mostly on zeros
local PER_SAMPLE, PER_BIN = 2, 2 -- cycles: a product with a twiddle factor; an interleaving store

---@type BinsRule
return {
  name = "padded",
  algorithm = "pruned",
  expand = function(bins, offer, picking)
    local bytes = 2 * (2 * bins.size * host.scalar_bytes) -- the spectrum and its twiddle factors
    for _, p in ipairs(factor.divisors(bins.size)) do
      if p >= bins.length and p <= math.min(MOST_PADDING * bins.length, bins.size // 2) then
        local groups = spectral.vectors_of(bins.size // p)
        local cost = groups * (PER_SAMPLE * bins.length + PER_BIN * p) + model.traffic(bytes, bytes)
        offer(cost + picking, "", spectral.dft_in_lanes(p, false), groups)
      end
    end
  end,
}
