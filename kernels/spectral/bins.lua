-- Chosen bins: Goertzel's recursion, an FFT that is pruned of outputs or of inputs, or a full one.
local dft = require("kernels.dft.dft")
local factor = require("kernels.dft.factor")
local dft_cost = require("kernels.dft.cost")
local host = require("host") ---@type Host
local model = require("planner.model")
local parts = require("kernels.spectral.parts")
local vectors = require("kernels.dft.vectors")

local MOST_TONES = 65536 -- each has tables of its own
local MOST_UNROLLED_BINS = 64
local SUM_OF_LANES = 80 -- cycles, most of them latency
local LONGEST_COLUMN = 1024 -- with one in each lane, longer ones leave the caches

--- A DFT in each lane.
---@param n integer
---@param unrolled boolean
---@return Problem
local function in_lanes(n, unrolled)
  local setting = dft.setting({}, { width = host.widest, unrolled = unrolled })
  return vectors.over(setting, setting[n])
end

---@param count integer
---@return integer
local function groups_of(count)
  return (count + host.widest - 1) // host.widest
end

--- Picking bins out of a whole spectrum.
---@param bins Description
---@return number
local function gathering(bins)
  return bins.lie == "apart" and 4 * bins.count * model.GATHER or 0
end

---@type table<string, fun(bins: Description, offer: Offer)>
local RULES = {
  goertzel = function(bins, offer)
    local scalars = bins.length * (bins.samples == "real" and 1 or 2)
    offer(groups_of(bins.count) * (2 * model.PASS + 2 * scalars), "")
    if host.widest > 1 then
      offer(bins.count * (SUM_OF_LANES + 2 * groups_of(scalars)), "across=samples")
    end
  end,

  pruned = function(bins, offer)
    local lanes = parts.pass(bins.count * host.widest, 8 + 2 * math.log(host.widest, 2))
    for _, p in ipairs(factor.divisors(bins.size)) do
      if p <= math.min(LONGEST_COLUMN, 16 * bins.count + 16) then
        local groups = groups_of(math.min(bins.size // p, bins.length))
        local unrolled = p <= dft_cost.LARGEST_CODELET and bins.count <= MOST_UNROLLED_BINS
        -- Unrolled, it computes only the bins that are used, and nothing with zeros.
        local share = not unrolled and 1
          or (bins.samples == "real" and 0.6 or 1) * math.min(1, 0.5 + bins.count / p)
        local terms = groups * (bins.count * (unrolled and 3.5 or 5) + p / 2)
        offer(lanes + terms, "", in_lanes(p, unrolled), groups * share)
      end
    end
  end,

  padded = function(bins, offer)
    for _, p in ipairs(factor.divisors(bins.size)) do
      if p >= bins.length and p <= math.min(4 * bins.length, bins.size // 2) then
        local groups = groups_of(bins.size // p)
        local bytes = 2 * bins.size * host.scalar_bytes
        local cost = groups * (2 * bins.length + 2 * p) + model.traffic(2 * bytes, 2 * bytes)
        offer(cost + gathering(bins), "", in_lanes(p, false), groups)
      end
    end
  end,

  full = function(bins, offer)
    local whole = parts.dft(bins.size, { real = bins.samples == "real", unforced = true })
    offer(gathering(bins), "", whole, 1)
  end,
}

local FORCED = { goertzel = { "goertzel" }, pruned = { "pruned", "padded" }, full = { "full" } }

---@param bins Description
---@return Problem?
---@return string? refusal
return function(bins)
  local between = bins.lie == "between"
  local names = between and FORCED.goertzel or { "full", "pruned", "padded", "goertzel" }
  if host.algorithm then
    names = FORCED[host.algorithm]
    if not names then
      return nil, "the algorithms for chosen bins are goertzel, pruned and full"
    elseif between and host.algorithm ~= "goertzel" then
      return nil, host.algorithm .. " needs frequencies that are whole bins; use goertzel"
    end
  end
  local rules = {}
  for _, name in ipairs(names) do
    if bins.count <= MOST_TONES or name == "full" or name == "padded" then
      rules[#rules + 1] = {
        name = name,
        expand = function(_, offer)
          RULES[name](bins, offer)
        end,
      }
    end
  end
  return { size = bins.count, rules = rules }
end
