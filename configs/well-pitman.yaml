# A well whose pitman joint is rated on every stroke. The joint is an
# illustration, not the maker's: measure your own. See docs/methods/bolts.md.
unit:
  model: M-320D-253-144         # the catalog gives the linkage and the structural unbalance
  dimensions: {R: 41.75 in}
  counterbalance_moment: 900000 in*lbf
speed: 12 spm
pump: {depth: 7500 ft, plunger: 1-1/4 in}
rods:
  - {diameter: 1 in, length: 1560 ft, grade: D}
  - {diameter: 7/8 in, length: 1770 ft, grade: D}
  - {diameter: 3/4 in, length: 4170 ft, grade: D}
fluid: {specific_gravity: 1.0}
pitman_joint:                   # takes the keys of a bolt file, with load_share in place of load
  size: M24
  class: 8.8
  bolts: 4
  grip: 120 mm
  preload: 65%
  load_share: 50%               # each of the two pitmans has a joint like this
  required: {fatigue: 1.5}      # the limit of the bolt_fatigue alarm
