# A wish: what a well should lift, and from where. This proposes the rest:
#   rigfloor design well configs/well-wish.yaml --save proposal.yaml
# State a unit, speed, plunger or rods too, and the proposal keeps them.
# Every key is described in docs/reference/well-file.md.
production: 240 bbl/day
pump:
  depth: 7500 ft
  efficiency: 100%              # the share of the pump's displacement that reaches the tank
fluid: {specific_gravity: 1.0}
rod_grade: D                    # or C, K
service_factor: 1.0             # less in salt water or hydrogen sulphide
drive:                          # for the sheave and belts
  speed: 500 rpm                # of the prime mover
  gear_ratio: 30.12
  unit_sheave: 24.6 in
  centres: 138 in
  belt_power: 8.7 hp
