* Holds: the count is right.
prop safe = [wrong!]_{} ff
* Holds: every run comes to it.
prop live = min X = <->tt /\ [-counted!]X
* Holds: the same, in LTL.
ltl eventually = F counted!
