-- One stage of a resampler. Rates are relative to the input's, and masks.c says what it must do.
local fir = require("kernels.fir.fir")
local host = require("host") ---@type Host
local search = require("planner.search")

---@class Step
---@field up integer
---@field down integer
---@field sharp? boolean

local stage = {}

local DESIGNS = { "kaiser", "equiripple", "half-band" } -- in the order of C's stage_method
local FEWER = 0.97 -- a later design must save 3% of the products, since lengths are estimates
local LEEWAY = 1.6 -- how many times longer than estimated the taps may turn out
local HIGHEST_STOP = 0.49 -- cycles a sample; above this a sharp stage has next to no stopband
local MOST_PHASES = 2048 -- past this a table of taps costs more than interpolating them

--- A stage with these taps, if it has few enough phases.
---@param resampler Description
---@param step Step
---@param rate number
---@param taps {count: integer, zeros: integer, options: string}
---@return Problem?
function stage.with_taps(resampler, step, rate, taps)
  if math.max(step.up, step.down) > MOST_PHASES then
    return nil
  end
  local filter ---@type Problem? planned only for chains that can be completed
  return search.single_rule("stage", step.up, function(_, offer)
    filter = filter or fir.problem({
      count = taps.count,
      zeros = taps.zeros,
      up = step.up,
      down = step.down,
      block = resampler.block * rate,
      latency = 0,
      complex_samples = resampler.samples == "complex",
      complex_taps = false,
      baked = true,
      symmetric = true,
      channels = 1,
      leeway = LEEWAY,
    })
    offer(0, "down=" .. step.down .. taps.options, filter, 1)
  end)
end

local known = {} ---@type table<string, Problem>

--- A stage that takes `rate`, with the design that gives the fewest products.
---@param resampler Description
---@param step Step
---@param rate number
---@param follows_sharp? boolean
---@return Problem?
function stage.designed(resampler, step, rate, follows_sharp)
  local up, down, sharp, best = step.up, step.down, step.sharp, nil
  for i, design in ipairs(DESIGNS) do
    local peak = sharp and design == "equiripple" and up > 1 and up <= host.most_counted_images
    local count = host.stage_length(i - 1, up, down, rate, sharp, follows_sharp, peak)
    local zeros = count and design == "half-band" and count // 2 or 0
    if count and (not best or count - zeros < FEWER * (best.count - best.zeros)) then
      local options = (sharp and " sharp=yes" or "") .. (peak and " reject=peak" or "")
      best = { count = count, zeros = zeros, options = " design=" .. design .. options }
    end
  end
  if not best or sharp and host.stopband() > HIGHEST_STOP * rate * up then
    return nil
  end
  local key = ("%d %d %d %.12g%s"):format(up, down, best.count, rate, best.options)
  known[key] = known[key] or stage.with_taps(resampler, step, rate, best)
  return known[key]
end

return stage
