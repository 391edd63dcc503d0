-- An FFT that is pruned of its outputs: DFTs of columns, and a sum over those for each bin.
local dft_cost = require("kernels.dft.cost")
local factor = require("kernels.dft.factor")
local host = require("host") ---@type Host
local spectral = require("kernels.spectral.spectral")

local LONGEST_COLUMN = 1024 -- with one in each lane, longer ones leave the caches
local POINTS_PER_BIN = 16 -- in a longer column, nearly all bins go unused
local MOST_UNROLLED_BINS = 64 -- each has code of its own
local PER_POINT = 0.5 -- cycles, to load a column
local PER_TERM, PER_UNROLLED_TERM = 5, 3.5 -- cycles; unrolled, the bin needs no lookup or load

-- Adding the lanes: a load, a complex product and a sum, after a transposition in rounds.
local LANE_OPERATIONS, SHUFFLES_PER_ROUND = 8, 2

-- Unrolled, a column computes nothing with zeros, and only the bins that are used. These shares of
-- its arithmetic remain: for real samples, and in the first stages, which all bins need.
local REAL_SHARE, COMMON_SHARE = 0.6, 0.5

---@type BinsRule
return {
  name = "pruned",
  algorithm = "pruned",
  tables_per_bin = true,
  expand = function(bins, offer)
    local operations = LANE_OPERATIONS + SHUFFLES_PER_ROUND * math.log(host.widest, 2)
    local lanes = spectral.pass(bins.count * host.widest, operations)
    for _, p in ipairs(factor.divisors(bins.size)) do
      if p <= math.min(LONGEST_COLUMN, POINTS_PER_BIN * (bins.count + 1)) then
        local groups = spectral.vectors_of(math.min(bins.size // p, bins.length))
        local unrolled = p <= dft_cost.LARGEST_CODELET and bins.count <= MOST_UNROLLED_BINS
        local share = not unrolled and 1
          or (bins.samples == "real" and REAL_SHARE or 1)
            * math.min(1, COMMON_SHARE + bins.count / p)
        local terms = bins.count * (unrolled and PER_UNROLLED_TERM or PER_TERM) + PER_POINT * p
        offer(lanes + groups * terms, "", spectral.dft_in_lanes(p, unrolled), groups * share)
      end
    end
  end,
}
