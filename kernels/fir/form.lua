-- What the forms of a FIR filter share. Their costs are cycles for one block of one channel.
local host = require("host") ---@type Host
local search = require("planner.search")

--- One filter with a change of rate: see kernels/fir/fir.h.
---@class Fir
---@field count integer taps
---@field zeros integer taps that vanish from straight-line code
---@field up integer
---@field down integer
---@field block number input frames in a call
---@field latency integer frames that may be held back
---@field complex_samples boolean
---@field complex_taps boolean
---@field baked boolean
---@field symmetric boolean
---@field channels integer that are interleaved
---@field leeway number how many times longer the taps may turn out

local form = {}

local CALL = 150 -- the runtime's own work in each call
local SPLIT_CHANNEL = 1.5 -- moving one sample between a frame and its channel's buffer

--- The periods by which an input can come before an output that it reaches.
---@param fir Fir
---@return integer
function form.reach(fir)
  return (fir.count - 1 + (fir.down - 1) * fir.up) // (fir.up * fir.down)
end

--- Scalars in a vector, and samples.
---@param fir Fir
---@return integer
function form.lanes(fir)
  return fir.complex_samples and math.max(1, host.widest // 2) or host.widest
end

--- Instructions for one product of a vector with a tap.
---@param fir Fir
---@return integer
function form.product(fir)
  local scalar = host.isa == "portable"
  local each = scalar and (fir.complex_samples and 4 or 2) or 1
  return fir.complex_taps and 2 * each or each
end

--- How much slower a loop of this many instructions is, for leaving the processor's caches.
---@param instructions number
---@return number
function form.decoding(instructions)
  return 1 + math.max(0, instructions - 1100) / 4000
end

--- How many hops of `periods` a block takes, what the runtime adds to them, and the option that
--- lets the stage wait for whole hops.
---@param fir Fir
---@param periods number
---@param together? boolean the stage takes all channels itself
---@return number hops
---@return number cycles
---@return string option
function form.hops(fir, periods, together)
  local frames = periods * fir.down
  local hops = fir.block / frames
  local waits = frames - 1 <= fir.latency and hops % 1 > 0
  local bytes = host.scalar_bytes * (fir.complex_samples and 2 or 1)
  local copied = 2 * math.min(fir.block, form.reach(fir) * fir.down) + math.min(fir.block, frames)
  if not waits and hops % 1 > 0 then
    hops, copied = math.ceil(hops), copied + frames + periods * fir.up / 2
  end
  local moved = fir.channels > 1 and not together and fir.block * (1 + fir.up / fir.down) or 0
  return hops, CALL + SPLIT_CHANNEL * moved + copied * bytes / 24, waits and " wait=yes" or ""
end

--- A form with no sub-plan, under its vectors node. `expand` offers the size and the options.
---@param name string
---@param fir Fir
---@param options string of the vectors node, each after a space
---@param expand fun(offer: fun(cost: number, size: integer, options: string))
---@return Problem
function form.leaf(name, fir, options, expand)
  local layout = fir.complex_samples and host.widest > 1 and "layout=packed" or "layout=split"
  return search.vectors(host.widest, function(_, offer)
    local bound = math.huge
    expand(function(cost, size, own)
      if cost < 1.5 * bound then
        bound = math.min(bound, cost)
        local step = search.leaf(name, size, cost, own:sub(2))
        offer(0, layout .. options, step, 1)
      end
    end)
  end)
end

return form
