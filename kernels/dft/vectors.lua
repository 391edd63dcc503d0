-- The `vectors` node that heads a plan: the width and layout of the vectors, and whether the plan
-- is unrolled into one codelet.
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local search = require("planner.search")

local vectors = {}

local UNROLLED_DATA = 1.5 -- times the registers; past this, loops cost less than the spills
-- A narrower vector is worth trying for fewer elements than this many times its width.
local PACKED_FILL, SPLIT_FILL = 1.5, 2

--- The target's vectors, widest first, as changes to a setting.
---@type {width: integer, packed: boolean}[]
local LAYOUTS = {}
do
  local width = host.widest
  while width >= host.narrowest do
    for _, packed in ipairs(width > 1 and { true, false } or { false }) do
      LAYOUTS[#LAYOUTS + 1] = { width = width, packed = packed }
    end
    width = width // 2
  end
end

vectors.UNROLLED = { unrolled = true }

--- The settings worth trying where `count` elements can go across the lanes.
---@param base table fields that they all have
---@param count number
---@return Setting[]
function vectors.settings(base, count)
  local settings, widest = {}, dft.setting(base, LAYOUTS[1])
  for i = 1, #LAYOUTS do
    local width, packed = LAYOUTS[i].width, LAYOUTS[i].packed
    if width == host.widest or count < (packed and PACKED_FILL or SPLIT_FILL) * width then
      settings[#settings + 1] = dft.derived(widest, LAYOUTS[i])
    end
  end
  return settings
end

--- Whether a plan over this many complex numbers may be unrolled.
---@param setting Setting
---@param n number
---@return boolean
function vectors.may_unroll(setting, n)
  return not host.small_code and setting.width > 1
    and dft.vectors_for(setting, n) * setting.vectors <= UNROLLED_DATA * host.registers
end

--- A problem whose plan is a `vectors` node over a plan for `inner`.
---@param setting Setting
---@param inner Problem
---@param options? string more options, each after a space
---@return Problem
function vectors.over(setting, inner, options)
  local text = (setting.packed and "layout=packed" or "layout=split")
    .. (setting.unrolled and " unroll=yes" or "")
    .. (options or "")
  return search.vectors(setting.width, function(_, offer)
    offer(0, text, inner, 1)
  end)
end

return vectors
