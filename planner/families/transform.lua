-- Transforms of any rank: one sweep for each axis. A sweep runs its transforms one at a time, with
-- the lanes free, or a vector of them at a time.
local dft = require("dft")
local host = require("host") ---@type Host
local model = require("model")
local real_to_real = require("real_to_real")
local vectors = require("vectors")

local THREAD_START = 12000 -- cycles to wake the other threads and wait for them, for each sweep

---@class Sweep: Problem
---@field axis Description
---@field length integer of its DFT
---@field real boolean
---@field contiguous boolean[] for the input and the output: along the axis
---@field loop? {count: integer, contiguous: boolean[]} the innermost
---@field loop_count integer transforms in one sweep
---@field apart boolean

---@param sweep Sweep
---@param offer Offer
local function offer_one_at_a_time(sweep, offer)
  local n, points = sweep.length, sweep.real and sweep.length // 2 + 1 or sweep.length
  local base = { free = true, real = sweep.real, apart = sweep.apart, algorithm = dft.forced(n) }
  local cost = ((sweep.contiguous[1] and 0 or points) + (sweep.contiguous[2] and 0 or points)) * 2 * model.GATHER
  for _, setting in ipairs(vectors.settings(base, math.sqrt(points))) do
    for _, unrolled in ipairs(vectors.may_unroll(setting, points) and { true, false } or { false }) do
      local chosen = dft.setting(setting, { unrolled = unrolled })
      offer(cost * sweep.loop_count, "", vectors.over(chosen, real_to_real.problem(sweep.axis.rule, sweep.axis.size, chosen)), sweep.loop_count)
    end
  end
end

--- Moving one element's vectors, when each lane has a transform of its own.
---@param sweep Sweep
---@param setting Setting
---@param side integer
---@return number
local function crossing_cost(sweep, setting, side)
  if sweep.loop.contiguous[side] then
    return model.interleaving(setting)
  end
  local whole = sweep.contiguous[side] and sweep.length <= model.LARGEST_CODELET * (sweep.real and 2 or 1)
  return whole and model.transposition(setting) * math.max(1, setting.lanes / sweep.length) or setting.lanes * 2 * model.GATHER
end

---@param sweep Sweep
---@param offer Offer
local function offer_across(sweep, offer)
  local n, count = sweep.length, sweep.loop.count
  local points = sweep.real and n // 2 + 1 or n
  local bytes = 2 * points * host.scalar_bytes * count
  local far = sweep.loop.contiguous[1] and sweep.loop.contiguous[2] and 2 * bytes > host.l2_bytes
  for _, setting in ipairs(vectors.settings({ real = sweep.real, algorithm = dft.forced(n) }, count)) do
    local groups = (count + setting.lanes - 1) // setting.lanes * (sweep.loop_count // count)
    local moves = points * (crossing_cost(sweep, setting, 1) + crossing_cost(sweep, setting, 2))
    -- Only a codelet sees a whole row at once, as transposing needs.
    if not (sweep.loop.contiguous[1] and sweep.loop.contiguous[2]) and n <= model.LARGEST_CODELET * (sweep.real and 2 or 1) then
      setting = dft.setting(setting, { algorithm = dft.forced(n) or "codelet" })
    end
    local line = math.max(1, 128 // setting.element_bytes)
    for _, wide in ipairs(far and { line, 2 * line, 4 * line } or { 1 }) do
      local chosen = dft.setting(setting, { wide = wide })
      local stall = far and points * 4 / wide or 0
      local options = " across=yes" .. (wide > 1 and " wide=" .. wide or "") .. (far and " prefetch=yes" or "")
      offer(groups * (moves + stall), "", vectors.over(chosen, real_to_real.problem(sweep.axis.rule, sweep.axis.size, chosen), options), groups)
    end
  end
end

---@type Rule
local SWEEP = {
  name = "",
  ---@param sweep Sweep
  ---@param offer Offer
  expand = function(sweep, offer)
    if sweep.loop then
      offer_across(sweep, offer)
    end
    if not sweep.loop or sweep.contiguous[1] or sweep.contiguous[2] or sweep.loop.count < host.widest then
      offer_one_at_a_time(sweep, offer)
    end
  end,
}

---@param transform Description
---@param axis Description
---@return Sweep
local function sweep_of(transform, axis)
  local length, real = real_to_real.core(axis.rule, axis.size)
  local inverse = transform.direction == "inverse"
  local complex = (transform.split or axis.rule ~= "fft" and axis.rule ~= "rfft") and 1 or 2
  local units = { real and not inverse and 1 or complex, real and inverse and 1 or complex }
  ---@param strides Description
  ---@return boolean[]
  local function contiguous(strides)
    return { math.abs(strides["in"]) <= units[1], math.abs(strides.out) <= units[2] }
  end
  local sweep = { rules = { SWEEP }, axis = axis, length = length, real = real, contiguous = contiguous(axis), loop_count = 1 }
  sweep.apart = transform.place == "out" and axis == transform[transform.size] and not transform.split and axis.out == units[2]
    and not (real and inverse)
  for _, loop in ipairs(axis) do
    if loop.rule == "each" then
      sweep.loop = { count = loop.size, contiguous = contiguous(loop) }
      sweep.loop_count = sweep.loop_count * loop.size
    end
  end
  return sweep
end

---@param name string
---@param size integer
---@param expand fun(problem: Problem, offer: Offer)
---@return Problem
local function single_rule(name, size, expand)
  return { size = size, rules = { { name = name, expand = expand } } }
end

---@param transform Description
---@return Problem?
---@return string? refusal
return function(transform)
  local parts, repeats = {}, 1
  for i = 1, transform.size do
    local refusal = dft.refusal((real_to_real.core(transform[i].rule, transform[i].size)))
    if refusal then
      return nil, refusal
    end
    for _, loop in ipairs(transform[i]) do
      repeats = repeats * (loop.rule == "within" and loop.size or 1)
    end
    parts[2 * i - 1], parts[2 * i] = sweep_of(transform, transform[i]), repeats
  end
  local serial = single_rule(transform.size > 1 and "axes" or "", transform.size, function(_, offer)
    offer(0, "", table.unpack(parts))
  end)
  if host.threads == 1 then
    return serial
  end
  local shared = single_rule("threads", host.threads, function(_, offer)
    offer(THREAD_START * (transform.size + 1), "", serial, 1.2 / host.threads)
  end)
  return single_rule("", 0, function(_, offer)
    offer(0, "", serial, 1)
    offer(0, "", shared, 1)
  end)
end
