# Well 5910: a Mark II unit lifting water from 7,500 ft.
# Every key is described in docs/reference/well-file.md.
unit:
  model: M-320D-253-144         # gives the ratings, and the dimensions unless they are stated
  geometry: mark2               # or conventional, reverse-mark, air
  dimensions: {A: 312 in, C: 258 in, I: 186 in, K: 244.69 in, P: 182.37 in, R: 41.75 in}
  phase_angle: 23 deg
  structural_unbalance: -4300 lbf
  rotation: counterclockwise    # seen with the well on the right
  counterbalance_moment: 1000000 in*lbf  # or counterbalance_effect, a force
speed: 12 spm
pump: {depth: 7500 ft, plunger: 1-1/4 in}
rods:                           # top to bottom; steel needs no weight or modulus
  - {diameter: 1 in, length: 1560 ft, grade: D}
  - {diameter: 7/8 in, length: 1770 ft, grade: D}
  - {diameter: 3/4 in, length: 4170 ft, grade: D, weight: 1.634 lb/ft}
fluid: {specific_gravity: 1.0}
# The rest serves only the calculation sheet.
counterweight_chart: M-320D-256-120   # this unit has none, so read its nearest relative's
drive:
  power: 40 hp
  speed: 500 rpm
  gear_ratio: 30.12
  unit_sheave: 24.6 in
  motor_sheave: 20 in
  centres: 138 in
  belt_power: 8.7 hp
