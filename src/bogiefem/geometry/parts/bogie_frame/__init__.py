"""A welded H frame of a motor bogie. x points forwards, y to the left and z up.

The origin lies midway between the transoms' axes. Plates are fused where they meet, as by welds
of full penetration without beads.
"""
