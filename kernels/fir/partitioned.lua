-- Partitioned convolution: a short hop, and a product for each part of the taps.
local host = require("host") ---@type Host
local spectra = require("kernels.fir.spectra")

local SECOND_STAGE = 200 -- the runtime's cycles in each hop
local KEEPING_RATE = 8 -- bytes a cycle, of the spectra that go from one stage to the other

---@type FftRule
return {
  name = "partitioned",
  needs = "at least `up` taps",
  plan = spectra.plan,
  hop = function(fir, n)
    local periods, bytes = spectra.span(fir, n) // 2, 2 * n * fir.down * host.scalar_bytes
    local applies = fir.count >= fir.up and n % 2 == 0
    local hop = applies and spectra.unfused(fir, n, periods, fir.reach // periods + 1) or nil
    if hop then
      hop.anchored, hop.cycles = true, hop.cycles + SECOND_STAGE + bytes / KEEPING_RATE
    end
    return hop
  end,
}
