-- Transforms of any rank: one sweep for each axis, on one thread or several.
local dft = require("kernels.dft.dft")
local factor = require("kernels.dft.factor")
local host = require("host") ---@type Host
local real_to_real = require("kernels.transform.real_to_real")
local search = require("planner.search")

local SWEEP_RULES = { (require("kernels.transform.sweep")) }
local THREAD_START = 12000 -- cycles to wake the other threads and wait for them, for each sweep
local THREAD_WASTE = 1.2 -- the work of all threads over that of one, for uneven shares and the bus
local TWIDDLE = 4 -- cycles for a vector's product with a twiddle
-- Rows that are transformed while in the cache: fewer gain nothing, and more need two passes.
local LEAST_ROWS, MOST_ROWS = 4, 64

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
    out_of_place = transform.place == "out" and axis == transform[transform.size] and axis.out == 2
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

--- The sweeps of all axes, in order.
---@param transform Description
---@return Problem
local function axes_of(transform)
  local rank, parts, repeats = transform.size, {}, 1
  for i = 1, rank do
    for _, loop in ipairs(transform[i]) do
      repeats = repeats * (loop.rule == "within" and loop.size or 1)
    end
    parts[2 * i - 1], parts[2 * i] = sweep_of(transform, transform[i], repeats), repeats
  end
  return search.single_rule(rank > 1 and "axes" or "", rank, function(_, offer)
    offer(0, "", table.unpack(parts))
  end)
end

---@param node Description
---@param changes table
---@return Description
local function changed(node, changes)
  for key, value in pairs(node) do
    changes[key] = changes[key] or value
  end
  return changes
end

--- The transform with its first axis split in two (the rule `fold`), as sweep.c does it. Only
--- sizes matter here, and which strides are contiguous.
---@param transform Description of rank 2, with no batch between its elements
---@param a integer
---@return Problem
local function with_factored_axis(transform, a)
  local first, rows, b = transform[1], transform[2], transform[1].size // a
  local columns, within = first[#first], { rule = "within", size = b }
  local axes = changed(transform, {
    size = 3,
    changed(first, { size = b, [#first] = changed(columns, { size = columns.size * a }) }),
    { rule = "fft", size = a, ["in"] = first["in"], out = first.out, within, columns },
    changed(rows, { changed(rows[1], { size = a }) }),
  })
  local twiddles, sweeps = first.size * columns.size * TWIDDLE / host.widest, axes_of(axes)
  return search.single_rule("fold", a, function(_, offer)
    offer(twiddles, "", sweeps, 1)
  end)
end

--- The factors worth splitting it by: the plane is beyond the cache, but that many rows are not.
---@param transform Description
---@return integer[]
local function first_axis_factors(transform)
  local first, rows, factors = transform[1], transform[2], {}
  local applies = transform.size == 2 and transform.place == "out" and first.rule == "fft"
    and (rows.rule == "fft" or transform.direction == "forward")
    and #rows == 1 and #first > 0 and first[#first].rule == "each" and not host.algorithm
  local row_bytes = applies and 2 * first[#first].size * host.scalar_bytes or 0
  if 2 * row_bytes * first.size > host.l2_bytes then
    for _, a in ipairs(factor.divisors(first.size)) do
      local fits = a <= MOST_ROWS and 2 * a * row_bytes <= host.l2_bytes
      if fits and math.min(a, first.size // a) >= LEAST_ROWS then
        factors[#factors + 1] = a
      end
    end
  end
  return factors
end

---@param transform Description
---@return Problem?
---@return string? refusal
return function(transform)
  local rank = transform.size
  for i = 1, rank do
    local axis = transform[i]
    local refusal = dft.refusal((real_to_real.core(axis.rule, axis.size)))
    if refusal then
      return nil, refusal
    end
  end
  local choices = { axes_of(transform) }
  for _, a in ipairs(first_axis_factors(transform)) do
    choices[#choices + 1] = with_factored_axis(transform, a)
  end
  local serial = search.any_of(choices)
  if host.threads == 1 then
    return serial
  end
  local shared = search.single_rule("threads", host.threads, function(_, offer)
    offer(THREAD_START * (rank + 1), "", serial, THREAD_WASTE / host.threads)
  end)
  return search.any_of({ serial, shared })
end
