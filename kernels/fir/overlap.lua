-- The FFT forms. A rough cost picks a few lengths, and only their transforms are planned.
local form = require("kernels.fir.form")
local host = require("host") ---@type Host
local model = require("planner.model")
local search = require("planner.search")
local vectors = require("kernels.dft.vectors")

local LENGTHS = { estimate = 2, measure = 3, varied = 6, patient = 6 }
local MOST_POINTS = 1 << 27

--- One hop of a form at one length.
---@class Hop
---@field periods integer that it advances by
---@field transforms number
---@field fused boolean a transform is a whole convolution
---@field cycles number besides the transforms
---@field anchored? boolean a padded hop does not move the next one
---@field waits? boolean it must wait for whole hops

---@param fir Fir
---@return boolean
local function is_real(fir)
  return not fir.complex_samples and not fir.complex_taps
end

--- The periods of a span that the taps take up.
---@param fir Fir
---@return integer
local function overlap(fir)
  return (form.reach(fir) + host.widest - 1) // host.widest * host.widest
end

--- A hop whose phases and parts each have a spectrum.
---@param fir Fir
---@param n integer
---@param periods integer
---@param parts integer
---@return Hop?
local function unfused(fir, n, periods, parts)
  local rows, span = fir.up * fir.down * parts, is_real(fir) and 2 * n or n
  if rows > MOST_POINTS // n then
    return nil
  end
  local bytes = 4 * rows * n * host.scalar_bytes
  local strided = (fir.down > 1 and fir.down * span or 0) + (fir.up > 1 and fir.up * periods or 0)
  local products = (3.5 * rows + 4 * (fir.up + fir.down)) * n / host.widest + 20 * rows
  local cycles = products + model.traffic(bytes, bytes) + 1.2 * strided + 100
  return { periods = periods, transforms = fir.up + fir.down, fused = false, cycles = cycles }
end

---@type table<string, fun(fir: Fir, n: integer): Hop?>
local HOPS = {
  ["overlap-save"] = function(fir, n)
    local paired = fir.up * fir.down == 2 and fir.baked and is_real(fir)
    local folded = is_real(fir) and not paired
    local span = folded and 2 * n or n
    if span <= overlap(fir) * fir.leeway then
      return nil
    elseif paired or fir.up * fir.down == 1 then
      local cycles = folded and 4 * n / host.widest or 0
      return { periods = span - overlap(fir), transforms = 1, fused = true, cycles = cycles }
    end
    return unfused(fir, n, span - overlap(fir), 1)
  end,

  ["overlap-add"] = function(fir, n)
    local span = is_real(fir) and 2 * n or n
    if fir.up * fir.down > 1 or not fir.baked or span < 2 * overlap(fir) then
      return nil
    end
    local periods, cycles = span - overlap(fir), 7 * n / host.widest
    return { periods = periods, transforms = 1, fused = true, cycles = cycles, waits = true }
  end,

  ["partitioned"] = function(fir, n)
    local periods = is_real(fir) and n or n // 2
    local parts = form.reach(fir) // periods + 1
    local hop = fir.count >= fir.up and n % 2 == 0 and unfused(fir, n, periods, parts) or nil
    if hop then
      hop.anchored, hop.cycles = true, hop.cycles + 200 + fir.down * n * host.scalar_bytes / 4
    end
    return hop
  end,
}

---@param name string
---@param fir Fir
---@param n integer
---@return table? choice
local function choice_at(name, fir, n)
  local hop = HOPS[name](fir, n)
  if not hop or hop.periods * math.max(fir.up, fir.down) >= 1 << 30 then
    return nil
  end
  local hops, overhead, wait = form.hops(fir, hop.periods)
  if hop.waits and hop.periods * fir.down - 1 > fir.latency then
    return nil
  end
  if hop.anchored and wait == "" and fir.block % (hop.periods * fir.down) > 0 then
    hops = fir.block / (hop.periods * fir.down) + 1
  end
  local transforms, cycles = hops * hop.transforms, hops * hop.cycles + overhead
  local each = (n * math.log(n, 2) * 2 / host.widest + 40) * (n & (n - 1) == 0 and 1 or 1.1)
  local bytes = 2 * n * host.scalar_bytes
  each = (each + 3 * model.traffic(bytes, 4 * bytes)) * (hop.fused and 2 or 1)
  local options = hop.waits and "" or wait:sub(2)
  return {
    n = n,
    hop = hop,
    transforms = transforms,
    cycles = cycles,
    options = options,
    cost = transforms * each + cycles,
  }
end

---@param name string
---@param fir Fir
---@return table[] cheapest first
local function choices_for(name, fir)
  local choices = {}
  local most = math.min(MOST_POINTS, 64 * form.reach(fir) + 1024)
  for _, odd in ipairs({ 1, 3, 5, 9 }) do
    local n = odd == 1 and 2 or odd * host.widest * 8
    while n <= most do
      choices[#choices + 1] = choice_at(name, fir, n)
      n = 2 * n
    end
  end
  table.sort(choices, function(a, b)
    return a.cost < b.cost
  end)
  return choices
end

--- The forms, unless they are sure to cost far more than `rival`.
---@param fir Fir
---@param names string[]
---@param rival number
---@return Problem[]
return function(fir, names, rival)
  local problems = {}
  for _, name in ipairs(names) do
    local choices, offers = choices_for(name, fir), {}
    for rank = 1, math.min(#choices, LENGTHS[host.effort]) do
      local choice = choices[rank]
      rival = math.min(rival, choice.cost)
      local base = { free = true, convolves = choice.hop.fused }
      local settings = vectors.settings(base, math.sqrt(choice.n))
      for _, setting in ipairs(choice.cost < 1.6 * rival and settings or {}) do
        local step = search.single_rule(name, choice.n, function(_, offer)
          offer(choice.cycles, choice.options, setting[choice.n], choice.transforms)
        end)
        -- Packed vectors would have to interleave real samples.
        local interleaves = setting.packed and not fir.complex_samples
        local shuffles = interleaves and 6 * choice.n / setting.lanes or 0
        offers[#offers + 1] = { shuffles * choice.transforms, "", vectors.over(setting, step), 1 }
      end
    end
    problems[#problems + 1] = search.single_rule("", 0, function(_, offer)
      for _, each in ipairs(offers) do
        offer(table.unpack(each))
      end
    end)
  end
  return problems
end
