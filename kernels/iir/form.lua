-- What the forms of a cascade share. Their costs are cycles for one call.
local host = require("host") ---@type Host
local search = require("planner.search")

---@class IirRule
---@field expand fun(iir: Description, offer: fun(choice: Problem))

--- A form with its options, which runs one group of sections in a pass.
---@class Pass
---@field reals integer independent numbers in a frame
---@field width integer
---@field frames integer the plan's size
---@field group integer sections
---@field hop? integer frames in a hop, if they are more
---@field chains? integer
---@field scan? integer

--- The cycles and the operations of one pass over `frames`.
---@alias PassCost fun(pass: Pass, frames: integer): number, number

local form = {}

form.LATENCY = 4 -- cycles of a fused multiply-add
form.FRAMES = { 4, 8, 16, 32 } -- to offer: more hide the state's loads and stores, but take code
local DECODED_OPERATIONS = 1200 -- a longer loop leaves the cache of decoded instructions
local DECODING = 1.2 -- and is this much slower

--- Whether lanes are left over for time. Forms that use them are long, straight-line code.
---@param iir Description
---@return boolean
function form.has_spare_lanes(iir)
  return host.widest > 1 and iir.reals <= host.max_block_reals and not host.small_code
end

--- Sizes that cut `count` sections into equal groups of at most each limit.
---@param count integer
---@param limits integer[]
---@return integer[]
function form.group_sizes(count, limits)
  local sizes = {}
  for _, limit in ipairs(limits) do
    local size = math.ceil(count / math.ceil(count / limit))
    sizes[#sizes + 1] = size ~= sizes[#sizes] and size or nil
  end
  return sizes
end

--- A form under its vectors node.
---@param name string
---@param options string besides `group`, each after a space
---@param iir Description
---@param pass Pass
---@param hop_cost PassCost
---@param frame_cost PassCost for the frames that are left over
---@return Problem
function form.choice(name, options, iir, pass, hop_cost, frame_cost)
  local passes, hop = math.ceil(iir.size / pass.group), pass.hop or pass.frames
  local cycles, operations = hop_cost(pass, pass.frames)
  cycles = cycles * (passes * operations > DECODED_OPERATIONS and DECODING or 1)
  local cost = iir.block // hop * cycles + iir.block % hop * frame_cost(pass, 1)
  cost = (cost + cycles) * passes * (iir.planar and iir.channels or 1) -- code must be fetched too
  return search.vectors(pass.width, function(_, offer)
    offer(0, "", search.leaf(name, pass.frames, cost, "group=" .. pass.group .. options), 1)
  end)
end

return form
