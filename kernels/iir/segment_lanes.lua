-- A segment of time in each lane, and a scan across the lanes for their states.
local channel_lanes = require("kernels.iir.channel_lanes")
local form = require("kernels.iir.form")
local host = require("host") ---@type Host

local SCANS = { 4, 3, 2, 1 } -- sections in one scan, whose work grows with their square
local SECTION = 6 -- operations for a sample: four to filter it, and two to add the ringing
local SECTION_REGISTERS = 4 -- the states that a segment ends and starts in
local STALLS = 1.2 -- the phases of a hop wait for each other

---@type PassCost
local function cost(pass, frames)
  local rounds, scan = math.log(pass.width, 2), pass.scan
  local shuffles = 2 * frames * rounds * pass.reals
  local scanning = (rounds + 1) * 2 * scan * (scan + 2)
  local operations = pass.reals * (SECTION * frames * scan + scanning)
  local waits = form.LATENCY * (2 * frames + (rounds + 1) * (1 + scan))
  local spills = math.max(0, (frames + SECTION_REGISTERS * scan) * pass.reals - host.registers)
  local scans = math.ceil(pass.group / scan)
  local cycles = scans * (math.max(operations / 2, waits) + spills)
  return STALLS * (cycles + shuffles), scans * operations + shuffles
end

---@type IirRule
return {
  expand = function(iir, offer)
    local reals, width = iir.reals, host.widest
    local group = form.group_sizes(iir.size, { host.max_group })[1]
    for _, scan in ipairs(form.has_spare_lanes(iir) and form.group_sizes(group, SCANS) or {}) do
      for _, frames in ipairs(form.FRAMES) do
        local pass = { reals = reals, width = width, frames = frames, group = group }
        pass.scan, pass.hop = scan, frames * width
        if frames * reals % width == 0 and frames * reals <= 2 * host.registers then
          offer(form.choice("segment-lanes", " scan=" .. scan, iir, pass, cost, channel_lanes.cost))
        end
      end
    end
  end,
}
