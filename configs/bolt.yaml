# Four preloaded bolts under a load that swings with each stroke.
# Every key is described in docs/reference/design-files.md.
size: M10 x 1.5                 # M10 alone is the coarse thread; M10 x 1.25 is a fine one
class: 5.8                      # ISO 898-1 property class, stamped on the head
bolts: 4
grip: 50 mm                     # thickness of the clamped steel; or state stiffness_factor (C)
load:                           # on the whole joint; positive pulls it apart
  min: 5425.21 N
  max: 9092.16 N

# These are optional, and shown at their defaults for this bolt.
# endurance_limit: 133.5 MPa    # Se
# stress_concentration: 6.33    # Kf
# preload: 75%                  # of the proof load
# nut_factor: 0.21              # K in T = K Fi d
# torque_share: 50%             # of the wrench torque that twists the shank
# required: {fatigue: 1.5, yield: 1, separation: 1, thread_shear: 1, torsion: 1}
