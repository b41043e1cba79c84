# The simulator's well, with the options that add fields to a stroke. It is out
# of balance by more than its weights can cure, so that all advice is given.
unit:
  model: M-320D-253-144
  dimensions: {R: 41.75 in}
  counterbalance_moment: 800000 in*lbf
  counterweights: {weight: 10000 lbf, position: 60 in, innermost: 40 in, outermost: 65 in}
speed: 12 spm
pump: {depth: 7500 ft, plunger: 1-1/4 in}
rods:
  - {diameter: 1 in, length: 1560 ft, grade: D}
  - {diameter: 7/8 in, length: 1770 ft, grade: D}
  - {diameter: 3/4 in, length: 4170 ft, grade: D}
fluid: {specific_gravity: 1.0}
tubing: {pressure: 100 psi}
pitman_joint: {size: M24, class: 8.8, bolts: 4, grip: 120 mm, preload: 65%, load_share: 50%}
