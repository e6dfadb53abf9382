* Holds: no frame comes out of turn.
prop safe = [stray!]_{} ff
* Holds: what is put is followed by a delivery.
prop live = AG [put?] min X = <->tt /\ [-get!]X
* Holds: the same, in LTL.
ltl eventually = G (put? => F get!)
