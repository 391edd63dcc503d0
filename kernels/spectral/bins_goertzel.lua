-- Goertzel's recursion, with the frequencies or else the samples across the lanes.
local host = require("host") ---@type Host
local model = require("planner.model")
local spectral = require("kernels.spectral.spectral")

local PASSES = 2 -- the recursion, and the sum of its runs
local PER_SCALAR = 2 -- cycles: a load and three multiply-adds
local SUM_OF_LANES = 80 -- cycles, most of them latency

---@type BinsRule
return {
  name = "goertzel",
  algorithm = "goertzel",
  any_frequency = true,
  tables_per_bin = true,
  expand = function(bins, offer)
    local scalars = bins.length * (bins.samples == "real" and 1 or 2)
    offer(spectral.vectors_of(bins.count) * (PASSES * model.PASS + PER_SCALAR * scalars), "")
    if host.widest > 1 then
      local each = SUM_OF_LANES + PER_SCALAR * spectral.vectors_of(scalars)
      offer(bins.count * each, "across=samples")
    end
  end,
}
