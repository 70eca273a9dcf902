# 5 fF on the output of chain.def, in the unit of chain.lib.
set_load 0.005 [all_outputs]
