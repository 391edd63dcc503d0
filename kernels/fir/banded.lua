-- Any ratio as a product with a banded matrix, whose vectors of taps each serve several rows.
local form = require("kernels.fir.form")
local host = require("host") ---@type Host
local model = require("planner.model")

local CHUNK = host.small_code and 64 or 400 -- products in one pass
local MOST_ENTRIES = host.banded_most_entries // 2 -- since the columns are only estimated here
local MOST_ROW_OUTPUTS = 4096 -- the matrix grows with them
local FULLER = 1.02 -- how much better a longer row must fill the lanes
local WORKING_REGISTERS = 3 -- for a sample and the parts of a tap
local LATENCY = 4 -- cycles of a multiply-add, for which the next column waits
local LOAD = 0.56 -- cycles for a sample or a vector of taps
local VECTOR = 20 -- cycles to start and end the loop over one vector's chunks

--- Periods to a row that leave few lanes idle.
---@param fir Fir
---@param lanes integer
---@return integer[]
local function period_counts(fir, lanes)
  local counts, best = {}, 0
  for periods = 1, lanes do
    local outputs = periods * fir.up
    local use = outputs / ((outputs + lanes - 1) // lanes * lanes)
    if use > FULLER * best and (periods == 1 or outputs <= MOST_ROW_OUTPUTS) then
      counts[#counts + 1], best = periods, use
    end
  end
  return counts
end

---@param fir Fir
---@param periods integer
---@param offer LeafOffer
local function offer_periods(fir, periods, offer)
  local lanes, parts = form.lanes(fir), fir.complex_taps and 2 or 1
  local vectors = (periods * fir.up + lanes - 1) // lanes
  local columns = (fir.count + (math.min(lanes, periods * fir.up) - 1) * fir.down) // fir.up + 2
  local bytes = vectors * columns * parts * host.widest * host.scalar_bytes
  local fits = columns * periods * fir.up < MOST_ENTRIES
  for rows = fits and (host.registers - WORKING_REGISTERS) // parts or 0, 1, -1 do
    local chunk = math.min(host.banded_most_chunk, CHUNK // (rows * parts))
    local chunks = (columns + chunk - 1) // chunk
    local column = math.max(LATENCY, rows * form.product(fir) / 2, LOAD * (rows + parts))
    local vector = columns * column + (chunks + 1) * rows + VECTOR
    local hop = vectors * vector + model.traffic(bytes, bytes) / 2
    local hops, overhead, wait = form.hops(fir, rows * periods)
    local options = (periods > 1 and " periods=" .. periods or "") .. " chunk=" .. chunk .. wait
    offer(hops * hop + overhead, rows, options)
  end
end

---@type FirRule
return {
  name = "banded",
  needs = "a matrix of at most 2^27 entries",
  plan = function(rule, fir)
    return form.leaf(rule.name, fir, "", function(offer)
      for _, periods in ipairs(period_counts(fir, form.lanes(fir))) do
        offer_periods(fir, periods, offer)
      end
    end)
  end,
}
