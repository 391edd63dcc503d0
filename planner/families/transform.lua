-- Transforms of any rank: one sweep for each axis, on one thread or several.
local dft = require("dft")
local host = require("host") ---@type Host
local real_to_real = require("real_to_real")
local search = require("search")

local SWEEP_RULES = { (require("sweep")) }
local THREAD_START = 12000 -- cycles to wake the other threads and wait for them, for each sweep

---@param transform Description
---@param axis Description
---@param repeats integer
---@return Sweep
local function sweep_of(transform, axis, repeats)
  local length, real = real_to_real.core(axis.rule, axis.size)
  local inverse = transform.direction == "inverse"
  local complex = (transform.split or axis.rule ~= "fft" and axis.rule ~= "rfft") and 1 or 2
  local units = { real and not inverse and 1 or complex, real and inverse and 1 or complex }
  ---@param strides Description
  ---@return boolean[]
  local function contiguous(strides)
    return { math.abs(strides["in"]) <= units[1], math.abs(strides.out) <= units[2] }
  end
  local sweep = {
    rules = SWEEP_RULES,
    length = length,
    real = real,
    contiguous = contiguous(axis),
    count = 1,
    repeats = repeats,
    first = axis == transform[transform.size],
    apart = transform.place == "out" and axis == transform[transform.size] and axis.out == 2
      and units[2] == 2,
    ---@param setting Setting
    ---@return Problem
    transform = function(setting)
      return real_to_real.problem(axis.rule, axis.size, setting)
    end,
  }
  for _, loop in ipairs(axis) do
    if loop.rule == "each" then
      sweep.loop = { count = loop.size, contiguous = contiguous(loop) }
      sweep.count = sweep.count * loop.size
    end
  end
  return sweep
end

---@param transform Description
---@return Problem?
---@return string? refusal
return function(transform)
  local rank, parts, repeats = transform.size, {}, 1
  for i = 1, rank do
    local refusal = dft.refusal((real_to_real.core(transform[i].rule, transform[i].size)))
    if refusal then
      return nil, refusal
    end
    for _, loop in ipairs(transform[i]) do
      repeats = repeats * (loop.rule == "within" and loop.size or 1)
    end
    parts[2 * i - 1], parts[2 * i] = sweep_of(transform, transform[i], repeats), repeats
  end
  local serial = search.single_rule(rank > 1 and "axes" or "", rank, function(_, offer)
    offer(0, "", table.unpack(parts))
  end)
  if host.threads == 1 then
    return serial
  end
  local shared = search.single_rule("threads", host.threads, function(_, offer)
    offer(THREAD_START * (rank + 1), "", serial, 1.2 / host.threads)
  end)
  return search.single_rule("", 0, function(_, offer)
    offer(0, "", serial, 1)
    offer(0, "", shared, 1)
  end)
end
