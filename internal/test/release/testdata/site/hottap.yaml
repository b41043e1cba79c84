# The simulator's hot-tap machine.
name: TBL-0664
motors:
  count: 2
  displacement: 50.9 cm3/rev
  pressure: 150 kgf/cm2
  flow: 81 L/min
  efficiency: 100%
worm: {ratio: 50, rating: 1000 N*m}
chains:
  - &ansi40
    driver: 31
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
cone:
  large_diameter: 44.5 mm
  small_diameter: 32 mm
  length: 54 mm
  taper: 0.12
  friction: 0.15
  yield: 3600 kgf/cm2
  screw_diameter: 11.3 mm
  screw_yield: 7500 kgf/cm2
keys:
  shaft_diameter: 55.9 mm
  width: 10.5 mm
  height: 8 mm
  length: 19 mm
  fit: sliding-steel
  duty: light-shock
pin: {diameter: 13 mm}
cutter:
  teeth: 18
  depth: 13 mm
  width: 10.7 mm
  feed: 0.25 mm
  cutting_force: 2200 N/mm2
