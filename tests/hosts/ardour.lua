-- Run by tests/hosts/ardour, with a folder for the project. Ardour's dummy driver feeds a sine to every track.
local folder = arg[1]
local RATE = 48000
local PLUGINS = { "urn:verdigris:mono", "urn:verdigris:stereo" } -- by channels
local SAVED = { Drive = 8.5, Tone = 2, Level = 9, Calibration = -3, Quality = 2, Diodes = 1, Bass = 2, Mix = 80 }

local passed, failed = 0, 0

local function check(holds, format, ...)
  print((holds and "ok      " or "FAILED  ") .. format:format(...))
  if holds then passed = passed + 1 else failed = failed + 1 end
end

local function use_dummy_driver()
  -- The plain "Sine Wave" device picks a new pitch at each start.
  AudioEngine:set_backend("None (Dummy)", "", ""):set_device_name("Sine Wave 1K, 1/3 Oct")
end

local function add_track(session, name, channels)
  local order, mode = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
  local track = session:new_audio_track(channels, channels, nil, 1, name, order, mode, true):front()
  track:monitoring_control():set_value(ARDOUR.MonitorChoice.MonitorInput, PBD.GroupControlDisposition.NoGroup)
  return track
end

-- In dBFS, on the last channel, once the meter has had time to fall.
local function peak(track)
  sleep(3)
  return track:peak_meter():meter_level(track:n_outputs():n_audio() - 1, ARDOUR.MeterType.MeterPeak)
end

-- Ardour numbers a plugin's controls from 0, without its audio ports.
local function control(insert, label)
  local plugin, number = insert:plugin(0), 0
  for port = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_label(port) == label then return number end
    if plugin:parameter_is_control(port) then number = number + 1 end
  end
  error("there is no control " .. label)
end

local function get(insert, label)
  return (ARDOUR.LuaAPI.get_plugin_insert_param(insert, control(insert, label)))
end

-- Returns the peak with the SAVED controls.
local function play(session, uri, channels)
  local track = add_track(session, "guitar" .. channels, channels)
  local dry = peak(track)
  local processor = ARDOUR.LuaAPI.new_plugin(session, uri, ARDOUR.PluginType.LV2, "")
  assert(not processor:isnil() and track:add_processor_by_index(processor, 0, nil, true) == 0, uri .. " did not load")
  local insert = processor:to_insert()
  for label, value in pairs(SAVED) do
    ARDOUR.LuaAPI.set_plugin_insert_param(insert, control(insert, label), value)
  end

  local wet = peak(track)
  check(wet > dry + 1, "%s lifts the sine from %.1f to %.1f dBFS", uri, dry, wet)
  local latency = track:signal_latency()
  check(latency > 0 and latency == get(insert, "Latency"), "its track has its latency, %d frames", latency)

  insert:enable(false)
  check(math.abs(peak(track) - dry) < 0.1, "bypassed, it passes the dry level")
  check(insert:active() and get(insert, "Enabled") == 0, "Ardour bypasses it through its own port")
  check(track:signal_latency() == latency, "bypass leaves the latency alone")
  return wet
end

local function reopened(session, uri, channels, wet)
  local track = session:route_by_name("guitar" .. channels)
  local insert = track:nth_plugin(0):to_insert()
  check(get(insert, "Enabled") == 0, "%s reopens bypassed", uri)
  for label, value in pairs(SAVED) do
    check(get(insert, label) == value, "%s is still %g", label, value)
  end
  insert:enable(true)
  local again = peak(track)
  check(math.abs(again - wet) < 0.1, "switched on, it is at %.1f dBFS, and was at %.1f", again, wet)

  local plugin = insert:plugin(0)
  plugin:load_preset(plugin:preset_by_label("Warm Fuzz"))
  sleep(0.5)
  check(get(insert, "Mix") == 100 and get(insert, "Calibration") == SAVED.Calibration, "a preset moves the knobs")
  check(get(insert, "Diodes") == 3, "a preset throws the switches: Diodes is %g, for Germanium", get(insert, "Diodes"))
end

use_dummy_driver()
local session = assert(create_session(folder, "project", RATE))
local levels = {}
for channels, uri in ipairs(PLUGINS) do levels[channels] = play(session, uri, channels) end
assert(session:save_state("", false, false, false, false, false) == 0)
close_session()

use_dummy_driver()
session = assert(load_session(folder, "project"))
for channels, uri in ipairs(PLUGINS) do reopened(session, uri, channels, levels[channels]) end
close_session()

print(("%d passed, %d failed"):format(passed, failed))
assert(failed == 0, "Ardour's checks failed")
