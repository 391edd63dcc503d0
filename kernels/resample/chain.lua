-- Resamplers: halvings, then a core that has the sharp stage, then doublings or an interpolation.
-- Rates are relative to the input's. See kernels/resample/chain.c for what each stage must do.
local fir = require("kernels.fir.fir")
local host = require("host") ---@type Host
local search = require("planner.search")

local FINE = 1e15
local MOST_OCTAVES = 14 -- of halvings and doublings together
local MOST_TAPS = 1 << 20
local MOST_PHASES = 2048 -- past this a table of taps costs more than interpolating them

---@class Step
---@field up integer
---@field down integer
---@field sharp? boolean

---@param a integer
---@param b integer
---@return integer
local function gcd(a, b)
  return b == 0 and a or gcd(b, a % b)
end

---@param up integer
---@param down integer
---@param sharp? boolean
---@return Step
local function step_of(up, down, sharp)
  return { up = up // gcd(up, down), down = down // gcd(up, down), sharp = sharp }
end

--- About the length that design/multirate.c finds. Edges are in cycles a sample.
---@param design string
---@param pass number
---@param stop number
---@param decibels number
---@param sharp? boolean
---@return number
local function length_of(design, pass, stop, decibels, sharp)
  local kaiser = math.max(decibels - 7.95, 13) / 14.36
  local equiripple = ((decibels + (sharp and 66 or 92)) / 2 - 13) / 14.6 / (stop - pass)
  local spread = math.floor(0.25 / stop + 1e-9)
  if design == "half-band" then
    return (kaiser - 0.5) / (2 * stop - 0.5) + 1
  elseif design == "kaiser" or equiripple / math.max(1, spread) > 1500 then
    return kaiser / (stop - pass) + 1
  end
  return equiripple + (spread > 1 and equiripple > 600 and kaiser / (1 / spread - stop - pass) or 0)
end

---@param resampler Description
---@param step Step
---@param options string
---@param taps {count: integer, zeros: integer}
---@param rate number
---@return Problem
local function new_stage(resampler, step, options, taps, rate)
  local filter = fir.problem({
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
    leeway = 1.6,
  })
  return search.single_rule("stage", step.up, function(_, offer)
    offer(0, "down=" .. step.down .. options, filter, 1)
  end)
end

local stages = {} ---@type table<string, Problem>

--- A stage that takes `rate`, with the design that gives the fewest products.
---@param resampler Description
---@param step Step
---@param rate number
---@param limited boolean the sharp stage came before
---@return Problem?
local function stage_of(resampler, step, rate, limited)
  local pass, edge = resampler.pass / FINE, resampler.stop / FINE
  local high, out = rate * step.up, rate * step.up / step.down
  local lower = math.min(rate, out)
  local stop = step.sharp and edge or math.min((limited and rate or lower) - edge, 0.47 * high)
  if lower < (2 - 1e-10) * edge or stop > 0.49 * high or stop < edge * (1 - 1e-10) then
    return nil
  end
  local decibels = resampler.millidecibels / 1000 + (step.sharp and 3.5 or 15)
  local halves = not step.sharp and step.up * step.down == 2
  local design, count, zeros = nil, MOST_TAPS, 0
  for _, name in ipairs({ "kaiser", "equiripple", halves and "half-band" or nil }) do
    local length = math.ceil(length_of(name, pass / high, stop / high, decibels, step.sharp))
    local vanishing = name == "half-band" and length // 2 or 0
    local applies = name ~= "half-band" or stop > 0.26 * high
    if applies and length - vanishing < 0.97 * (count - zeros) then
      design, count, zeros = name, length, vanishing
    end
  end
  if not design or math.max(step.up, step.down) > MOST_PHASES then
    return nil
  end
  local options = " design=" .. design .. (step.sharp and " sharp=yes" or "")
  if step.sharp and design == "equiripple" and step.up > 1 and step.up <= 8 then
    options = options .. " reject=peak"
  end
  local key = table.concat({ step.up, step.down, options, count, math.floor(rate * 1e12) }, " ")
  local taps = { count = count, zeros = zeros }
  stages[key] = stages[key] or new_stage(resampler, step, options, taps, rate)
  return stages[key]
end

--- The cycles that interpolation takes for a block, from a signal at this rate.
---@param resampler Description
---@param rate number
---@return number?
local function interpolation_cost(resampler, rate)
  local points, degree = resampler.points, resampler.points
  if not points then
    local band = resampler.stop / FINE / rate
    local decibels = math.max(92, resampler.millidecibels / 1000 + 3.5)
    points = (1.06 * decibels - 5) / (14.36 * (1 - 2 * band)) + 2
    degree = decibels / (9 - 12 * math.log(band, 10))
    if band > 0.3 then
      return nil
    end
  end
  local scalars = points * (resampler.samples == "complex" and 2 or 1)
  local each = 12 + scalars * (degree / 2 + 4) / host.widest
  return resampler.block * resampler.size / resampler.down * each
end

--- The chain of these steps, if every one of them can be designed.
---@param resampler Description
---@param steps Step[]
---@param interpolates boolean
---@return Problem?
local function chain_of(resampler, steps, interpolates)
  local parts, rate, limited = {}, 1, false
  for i, step in ipairs(steps) do
    parts[2 * i - 1], parts[2 * i] = stage_of(resampler, step, rate, limited), resampler.channels
    if not parts[2 * i - 1] then
      return nil
    end
    rate, limited = rate * step.up / step.down, limited or step.sharp
  end
  local cost = not interpolates and 0 or interpolation_cost(resampler, rate)
  return cost and search.single_rule("chain", #steps, function(_, offer)
    offer(cost * resampler.channels, interpolates and "interpolate=yes" or "", table.unpack(parts))
  end)
end

---@param halvings integer
---@param core Step[]
---@param doublings integer
---@return Step[]
local function around(halvings, core, doublings)
  local steps = {}
  for i = 1, halvings + #core + doublings do
    steps[i] = i <= halvings and step_of(1, 2) or core[i - halvings] or step_of(2, 1)
  end
  return steps
end

--- The few deepest numbers of octaves that leave a rate above the band, and none.
---@param rate number
---@param edge number
---@param most integer
---@return integer[]
local function octave_counts(rate, edge, most)
  local deepest = math.min(most, math.floor(math.log(rate / (2 * edge), 2) + 1e-9))
  local counts = { 0 }
  for count = math.max(1, deepest - 3), deepest do
    counts[#counts + 1] = count
  end
  return counts
end

--- The ways to change the rate by up / down around a sharp stage that suits an FFT.
---@param up integer
---@param down integer
---@return Step[][]
local function cores_for(up, down)
  local cores = { { step_of(up, down, true) } }
  if up ~= 2 * down and 2 * up ~= down and up ~= down then
    cores[2] = { step_of(2, 1, true), step_of(up, 2 * down) }
    cores[3] = { step_of(2 * up, down), step_of(1, 2, true) }
    cores[4] = { step_of(1, 1, true), step_of(up, down) }
  end
  return cores
end

--- The cores that can come before an interpolation.
local OVERSAMPLING = {
  { step_of(1, 1, true) },
  { step_of(2, 1, true) },
  { step_of(2, 1, true), step_of(2, 1) },
}

---@param resampler Description
---@return Problem[]
local function chains_for(resampler)
  local up, down, edge = resampler.size, resampler.down, resampler.stop / FINE
  local rational, interpolated = {}, {}
  local doublings = octave_counts(up / down, edge, MOST_OCTAVES // 2)
  for _, a in ipairs(octave_counts(1, edge, MOST_OCTAVES - doublings[#doublings])) do
    local rises = resampler.variation and {} or octave_counts(up / down, edge, MOST_OCTAVES - a)
    for _, b in ipairs(rises) do
      for _, core in ipairs(cores_for(up << a, down << b)) do
        rational[#rational + 1] = chain_of(resampler, around(a, core, b), false)
      end
    end
    for _, core in ipairs(OVERSAMPLING) do
      interpolated[#interpolated + 1] = chain_of(resampler, around(a, core, 0), true)
    end
  end
  return table.move(interpolated, 1, #interpolated, #rational + 1, rational)
end

--- A polynomial is evaluated for each output, or, where the phases are few, is a stage's taps. A
--- copy is a stage of one tap.
---@param resampler Description
---@return Problem[]
local function unfiltered(resampler)
  local step = step_of(resampler.size, resampler.down)
  local chains = { resampler.points and chain_of(resampler, {}, true) or nil }
  if not resampler.variation and math.max(step.up, step.down) <= MOST_PHASES then
    local taps = { count = (resampler.points or 1) * step.up, zeros = 0 }
    local stage = new_stage(resampler, step, "", taps, 1)
    chains[#chains + 1] = search.single_rule("chain", 1, function(_, offer)
      offer(0, "", stage, resampler.channels)
    end)
  end
  return chains
end

---@param resampler Description
---@return Problem?
---@return string? refusal
return function(resampler)
  if fir.refusal() then
    return nil, fir.refusal()
  end
  local chains = (resampler.pass and chains_for or unfiltered)(resampler)
  if #chains == 0 then
    return nil, "the filter would be too long; move the passband further from the stopband"
  end
  return search.single_rule("", 0, function(_, offer)
    for _, chain in ipairs(chains) do
      offer(0, "", chain, 1)
    end
  end)
end
