-- A cascade of second-order sections, whose lanes hold channels, segments of time, or a block of
-- time and the sections' state. Costs are for one call.
local host = require("host") ---@type Host
local search = require("planner.search")

local LATENCY = 4 -- cycles of a fused multiply-add
local FORWARDING = 10 -- cycles from storing the state to having it in every lane
local SEGMENT_STALLS = 1.2 -- the phases of a hop wait for each other
local MOST_BLOCK_REALS = 8
local DECODED_OPERATIONS = 1200 -- a longer loop leaves the cache of decoded instructions

---@class Form
---@field reals integer independent numbers in a frame
---@field width integer
---@field frames integer in a hop; for segments, in each lane
---@field group integer sections in a pass
---@field chains? integer
---@field scan? integer

--- One pass over `frames`.
---@param form Form
---@param frames integer
---@return number cycles
---@return number operations
local function channel_pass(form, frames)
  local steps = frames * form.group
  local operations = steps * (host.isa == "portable" and 7 or 4) + frames + 4 * form.group
  local spills = frames * math.max(0, 3 * form.group + 2 - host.registers)
  local cycles = math.max(operations / 2 + spills / 2, 2 * LATENCY * frames) + LATENCY
  return math.ceil(form.reals / form.width) * cycles, operations
end

---@param form Form
---@param frames integer
---@return number cycles
---@return number operations
local function block_pass(form, frames)
  local order, chains = 2 * form.group, form.chains
  local outputs, states = math.ceil(frames / form.width), math.ceil(order / form.width)
  local products = frames * ((outputs + 1) / 2 + states) + order * (outputs + (states + 1) / 2)
  local sums = form.reals * (outputs + states) * chains
  local operations = form.reals * products + sums
  local loads = products + form.reals * (frames + order)
  local interleaving = form.reals > 2 and 2 * frames or 0
  local spills = math.max(1, (sums + form.reals + 2) / host.registers)
  local work = math.max(operations / math.min(2, 2 * sums / LATENCY / 2), loads / 1.6) * spills
  local recurrence = FORWARDING + LATENCY * (order / chains + math.log(chains, 2))
  return math.max(work + interleaving, recurrence) + LATENCY, operations
end

---@param form Form
---@param frames integer
---@return number cycles
---@return number operations
local function segment_pass(form, frames)
  local rounds, scan = math.log(form.width, 2), form.scan
  local shuffles = 2 * frames * rounds * form.reals
  local scanning = (rounds + 1) * 2 * scan * (scan + 2)
  local operations = form.reals * (6 * frames * scan + scanning)
  local waits = LATENCY * (2 * frames + (rounds + 1) * (1 + scan))
  local spills = math.max(0, (frames + 4 * scan) * form.reals - host.registers)
  local scans = math.ceil(form.group / scan)
  local cycles = scans * (math.max(operations / 2, waits) + spills)
  return SEGMENT_STALLS * (cycles + shuffles), scans * operations + shuffles
end

--- Sizes that cut `count` sections into equal groups of at most each limit.
---@param count integer
---@param limits integer[]
---@return integer[]
local function group_sizes(count, limits)
  local sizes = {}
  for _, limit in ipairs(limits) do
    local size = math.ceil(count / math.ceil(count / limit))
    sizes[#sizes + 1] = size ~= sizes[#sizes] and size or nil
  end
  return sizes
end

---@param iir Description
---@param form Form
---@param offer Offer
local function offer_form(iir, form, offer)
  local name, pass, single = "channel-lanes", channel_pass, channel_pass
  local options, hop = "group=" .. form.group, form.frames
  if form.chains then
    name, pass, single = "block-lanes", block_pass, block_pass
    options = options .. " chains=" .. form.chains
  elseif form.scan then
    name, pass, hop = "segment-lanes", segment_pass, hop * form.width
    options = options .. " scan=" .. form.scan
  end
  local passes = math.ceil(iir.size / form.group)
  local cycles, operations = pass(form, form.frames)
  cycles = cycles * (passes * operations > DECODED_OPERATIONS and 1.2 or 1)
  local cost = iir.block // hop * cycles + iir.block % hop * single(form, 1)
  cost = (cost + cycles) * passes * (iir.planar and iir.channels or 1) -- code must be fetched too
  offer(0, "", search.vectors(form.width, function(_, offer_vectors)
    offer_vectors(0, "", search.leaf(name, form.frames, cost, options), 1)
  end), 1)
end

---@param iir Description
---@return Problem
return function(iir)
  local reals = iir.reals
  return search.single_rule("", 0, function(_, offer)
    local width = host.widest
    while width > host.narrowest and width >= 2 * reals do
      width = width // 2
    end
    for _, group in ipairs(group_sizes(iir.size, { host.registers // 3, host.registers // 6 })) do
      for _, frames in ipairs(host.small_code and { 2 } or { 4, 8, 16, 32 }) do
        offer_form(iir, { reals = reals, width = width, frames = frames, group = group }, offer)
      end
    end
    width = host.widest
    if width == 1 or reals > MOST_BLOCK_REALS or host.small_code then
      return
    end
    local section_group = group_sizes(iir.size, { 16 })[1]
    for _, scan in ipairs(group_sizes(section_group, { 4, 3, 2, 1 })) do
      for _, frames in ipairs({ 4, 8, 16, 32 }) do
        local form = { reals = reals, width = width, frames = frames, scan = scan }
        form.group = section_group
        if frames * reals % width == 0 and frames * reals <= 2 * host.registers then
          offer_form(iir, form, offer)
        end
      end
    end
    for _, group in ipairs(group_sizes(iir.size, { 2 * width, width, width // 2 })) do
      for _, frames in ipairs({ width, 2 * width, 4 * width }) do
        for _, chains in ipairs({ 1, 2, 4 }) do
          local form = { reals = reals, width = width, frames = frames, chains = chains }
          form.group = math.min(group, 16)
          offer_form(iir, form, offer)
        end
      end
    end
  end)
end
