# The TBL-0664 hot-tap machine with its 20 in cutter. See docs/guides/hot-tap.md.
#   rigfloor design hottap configs/hottap-tbl-0664.yaml --units metric
name: TBL-0664

motors:
  count: 2
  displacement: 50.9 cm3/rev    # each
  pressure: 150 kgf/cm2         # the relief valve's setting
  flow: 81 L/min                # to both together
  efficiency: 100%              # overstates the torque, which is the safe side for the parts
  # idle_pressure: 10 bar       # measure it, with the cutter turning free, before you trust live torque

worm: {ratio: 50}               # add the maker's output `rating` to have it checked

chains:                         # from the worm to the spindle
  - &ansi40
    driver: 31                  # teeth
    driven: 21
    pitch: 12.7 mm
    centres: 200 mm
    incline: 0 deg
    breaking_load: 13920 N
    weight: 6.13 N/m
    factors: {shock: 1.2, centres: 1.25, slope: 1, adjustment: 1.2, lubrication: 0.8, duty: 1}
  - <<: *ansi40
    driver: 22
    driven: 32

cone:                           # carries the torque until it slips
  large_diameter: 44.5 mm
  small_diameter: 32 mm
  length: 54 mm
  taper: 0.12                   # tangent of the half angle
  friction: 0.15
  yield: 3600 kgf/cm2
  screw_diameter: 11.3 mm       # at the root of the thread
  screw_yield: 7500 kgf/cm2

keys:                           # the connector's two, which then share it with the pin
  shaft_diameter: 55.9 mm
  width: 10.5 mm
  height: 8 mm
  length: 19 mm
  fit: sliding-steel
  duty: light-shock

pin: {diameter: 13 mm}

cutter:
  teeth: 18
  depth: 13 mm                  # ap
  width: 10.7 mm                # ae
  feed: 0.25 mm                 # a tooth
  cutting_force: 2200 N/mm2     # Kc of the pipe's steel
