unit:
  model: M-320D-253-144
  dimensions: {R: 41.75 in}
  counterbalance_effect: 15000 lbf
  gearbox_rating: 36 kN*m
  structure_rating: 112 kN
speed: 12 spm
pump: {depth: 1500 m, plunger: 38 mm}
rods: [{diameter: 22 mm, length: 1500 m, modulus: 205 GPa, weight: 3.3 kg/m}]
fluid: {specific_gravity: 0.9, level: 1200 m}
tubing: {pressure: 5 bar, anchored: false, area: 11 cm2}
pump_card: {damping: 0.1, harmonics: 20}
damping_factor: 0.1
pitman_joint:
  size: M24
  class: 8.8
  bolts: 4
  load_share: 0.5
  stiffness_factor: 0.25
  stress_concentration: 3
  nut_factor: 0.2
  torque_share: 50%
  required: {yield: 1.1, separation: 1.2, thread_shear: 1.5, torsion: 1.1}
