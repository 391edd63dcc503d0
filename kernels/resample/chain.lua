-- Resamplers: halvings, then a core that has the sharp stage, then doublings or an interpolation.
-- Rates are relative to the input's.
local fir = require("kernels.fir.fir")
local host = require("host") ---@type Host
local search = require("planner.search")
local stage = require("kernels.resample.stage")

local MOST_OCTAVES = host.most_stages - 2 -- of halvings and doublings, beside a core's two stages
local DEPTHS = 4 -- numbers of octaves to try, from the deepest up
local WIDEST_BAND = 0.3 -- cycles a sample; past this a doubling costs less than the longer taps
local GATHERING = 12 -- the runtime's cycles to line up one output's window
local TRANSPOSING = 4 -- cycles for a vector of the windows, beside the products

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

--- The cycles that interpolation takes for a block, from a signal at this rate.
---@param resampler Description
---@param rate number
---@return number?
local function interpolation_cost(resampler, rate)
  local points, degree = host.interpolator_points(rate), host.interpolator_degree(rate)
  if not points or host.stopband() / rate > WIDEST_BAND then
    return nil
  end
  local scalars = points * (resampler.samples == "complex" and 2 or 1)
  local each = GATHERING + scalars * (degree / 2 + TRANSPOSING) / host.widest
  return resampler.block * resampler.size / resampler.down * each
end

--- The chain of these steps, if every one of them can be designed.
---@param resampler Description
---@param steps Step[]
---@param interpolates boolean
---@return Problem?
local function chain_of(resampler, steps, interpolates)
  local parts, rate, sharpened = {}, 1, false
  for i, step in ipairs(steps) do
    parts[2 * i - 1] = stage.designed(resampler, step, rate, sharpened)
    parts[2 * i] = resampler.channels
    if not parts[2 * i - 1] then
      return nil
    end
    rate, sharpened = rate * step.up / step.down, sharpened or step.sharp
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
  for count = math.max(1, deepest - DEPTHS + 1), deepest do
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
  local up, down, edge = resampler.size, resampler.down, host.stopband()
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
  local taps = { count = (resampler.points or 1) * step.up, zeros = 0, options = "" }
  local only = not resampler.variation and stage.with_taps(resampler, step, 1, taps)
  if only then
    chains[#chains + 1] = search.single_rule("chain", 1, function(_, offer)
      offer(0, "", only, resampler.channels)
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
  return search.any_of(chains)
end
