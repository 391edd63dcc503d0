-- Any ratio as a product with a banded matrix, whose vectors of taps each serve several rows.
local form = require("kernels.fir.form")
local host = require("host") ---@type Host
local model = require("planner.model")

local CHUNK = host.small_code and 64 or 400 -- products in one pass
local MOST_ENTRIES = 1 << 28

--- Periods to a row that leave few lanes idle.
---@param fir Fir
---@param lanes integer
---@return integer[]
local function period_counts(fir, lanes)
  local counts, best = {}, 0
  for periods = 1, lanes do
    local outputs = periods * fir.up
    local use = outputs / ((outputs + lanes - 1) // lanes * lanes)
    if use > 1.02 * best and (periods == 1 or outputs <= 4096) then
      counts[#counts + 1], best = periods, use
    end
  end
  return counts
end

---@param fir Fir
---@param periods integer
---@param offer fun(cost: number, size: integer, options: string)
local function offer_periods(fir, periods, offer)
  local lanes, parts = form.lanes(fir), fir.complex_taps and 2 or 1
  local vectors = (periods * fir.up + lanes - 1) // lanes
  local columns = (fir.count + (math.min(lanes, periods * fir.up) - 1) * fir.down) // fir.up + 2
  local bytes = vectors * columns * parts * host.widest * host.scalar_bytes
  local most = columns * periods * fir.up < MOST_ENTRIES // 2 and (host.registers - 3) // parts or 0
  for rows = most, 1, -1 do
    local chunk = math.min(256, CHUNK // (rows * parts))
    local chunks = (columns + chunk - 1) // chunk
    local column = math.max(4, rows * form.product(fir) / 2, 0.56 * (rows + parts))
    local vector = columns * column + (chunks + 1) * rows + 20
    local hop = vectors * vector + model.traffic(bytes, bytes) / 2
    local hops, overhead, wait = form.hops(fir, rows * periods)
    local options = (periods > 1 and " periods=" .. periods or "") .. " chunk=" .. chunk .. wait
    offer(hops * hop + overhead, rows, options)
  end
end

---@param fir Fir
---@return Problem[]
return function(fir)
  return {
    form.leaf("banded", fir, "", function(offer)
      for _, periods in ipairs(period_counts(fir, form.lanes(fir))) do
        offer_periods(fir, periods, offer)
      end
    end),
  }
end
