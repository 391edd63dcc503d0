-- What the forms of a FIR filter share. Their costs are cycles for one block of one channel.
local host = require("host") ---@type Host
local search = require("planner.search")

--- One filter with a change of rate: see kernels/fir/fir.h.
---@class Fir
---@field count integer taps
---@field zeros integer taps that vanish from straight-line code
---@field up integer
---@field down integer
---@field reach integer periods by which an input can come before an output that it reaches
---@field block number input frames in a call
---@field latency integer frames that may be held back
---@field complex_samples boolean
---@field complex_taps boolean
---@field baked boolean
---@field symmetric boolean
---@field channels integer that are interleaved
---@field leeway number how many times longer the taps may turn out

---@alias LeafOffer fun(cost: number, size: integer, options: string)

local form = {}

local CALL = 150 -- the runtime's own work in each call
local SPLIT_CHANNEL = 1.5 -- moving one sample between a frame and its channel's buffer
local COPY_RATE = 24 -- bytes a cycle, into the runtime's buffer
local DECODED_INSTRUCTIONS = 1100 -- a longer loop leaves the cache of decoded instructions
local DECODING_SCALE = 4000 -- and takes twice as long once it has this many more
local WORTH_TIMING = 1.5 -- times the cheapest plan so far

--- Samples in a vector.
---@param fir Fir
---@return integer
function form.lanes(fir)
  return fir.complex_samples and math.max(1, host.widest // 2) or host.widest
end

--- Instructions for one product of a vector with a tap.
---@param fir Fir
---@return integer
function form.product(fir)
  local vectors = fir.complex_samples and host.widest == 1 and 2 or 1
  return vectors * (host.fuses and 1 or 2) * (fir.complex_taps and 2 or 1)
end

--- How much slower a loop of this many instructions is, for leaving the processor's caches.
---@param instructions number
---@return number
function form.decoding(instructions)
  return 1 + math.max(0, instructions - DECODED_INSTRUCTIONS) / DECODING_SCALE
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
  local copied = 2 * math.min(fir.block, fir.reach * fir.down) + math.min(fir.block, frames)
  if not waits and hops % 1 > 0 then
    hops, copied = math.ceil(hops), copied + frames + periods * fir.up / 2
  end
  local moved = fir.channels > 1 and not together and fir.block * (1 + fir.up / fir.down) or 0
  local cycles = CALL + SPLIT_CHANNEL * moved + copied * bytes / COPY_RATE
  return hops, cycles, waits and " wait=yes" or ""
end

--- A form with no sub-plan, under its vectors node.
---@param name string
---@param fir Fir
---@param options string of the vectors node, each after a space
---@param expand fun(offer: LeafOffer)
---@return Problem
---@return number? cost
function form.leaf(name, fir, options, expand)
  local layout = fir.complex_samples and host.widest > 1 and "layout=packed" or "layout=split"
  local problem = search.vectors(host.widest, function(_, offer)
    local bound = math.huge
    expand(function(cost, size, own)
      if cost < WORTH_TIMING * bound then
        bound = math.min(bound, cost)
        local step = search.leaf(name, size, cost, own:sub(2))
        offer(0, layout .. options, step, 1)
      end
    end)
  end)
  return problem, search.best(problem) and problem.best.cost or nil
end

return form
